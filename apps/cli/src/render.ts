/** A result in each format that can be printed or saved. */
import { existsSync, statSync } from "node:fs";
import { dirname, extname } from "node:path";
import { AreaframeError, quote, type Result } from "@areaframe/base";
import { commandOf, fieldsOf, findJob, hasLayer, isInput, type Job, resultLayer } from "@areaframe/jobs";
import { openFile, writeFileAtomically } from "@areaframe/runner";
import type { ResultLayer } from "@areaframe/tables/write";

type Options = Record<string, unknown>;

/** `options` are those that the job ran with, from which its polygons can be read again. */
type Renderer = (result: Result, options: Options) => Promise<string>;

function layerOf(result: Result, options: Options): Promise<ResultLayer> {
  return resultLayer(findJob(result.job), result, options, { open: openFile });
}

export const renderers = {
  table: async (result) => (await import("@areaframe/report/text")).resultToText(result),
  csv: async (result) => (await import("@areaframe/tables/write")).resultToCsv(result),
  json: async (result) => (await import("@areaframe/tables/write")).resultToJson(result),
  html: async (result) =>
    (await import("@areaframe/report/html")).resultToHtml(result, { command: commandOf(result) }),
  geojson: async (result, options) =>
    (await import("@areaframe/tables/write")).layerToGeoJson(await layerOf(result, options)),
  kml: async (result, options) =>
    (await import("@areaframe/tables/write")).layerToKml(await layerOf(result, options)),
} satisfies Record<string, Renderer>;

function formatOf(path: string): Exclude<keyof typeof renderers, "table"> {
  const format = extname(path).slice(1).toLowerCase();
  if (format === "csv" || format === "json" || format === "geojson" || format === "kml" || format === "html")
    return format;
  throw refusal(path, "End the name with .csv, .json, .geojson, .kml or .html.");
}

function refusal(path: string, remedy: string): AreaframeError {
  return new AreaframeError("usage", `Cannot save as ${quote(path)}. ${remedy}`, {
    option: "out",
    file: path,
  });
}

function isSameFile(first: string, second: unknown): boolean {
  if (typeof second !== "string" || !existsSync(first) || !existsSync(second)) return false;
  const [a, b] = [first, second].map((path) => statSync(path, { bigint: true }));
  return a.dev === b.dev && a.ino === b.ino;
}

/** Refuses a path at which a job's result cannot, or must not, be saved. Call it before the work starts. */
export function checkDestination(path: string, job: Job, options: Options): void {
  if (["geojson", "kml"].includes(formatOf(path)) && !hasLayer(job, options)) {
    const remedy =
      "areas" in job.options
        ? "Give the areas' boundaries with --areas."
        : "Save it as .csv, .json or .html.";
    throw refusal(path, `This result has no polygons. ${remedy}`);
  }
  if (!existsSync(dirname(path))) throw refusal(path, `There is no folder ${dirname(path)}. Make it first.`);
  const inputs = fieldsOf(job).filter(
    (field) => isInput(field) && !(field.name === job.updates && formatOf(path) === "csv"),
  );
  if (inputs.some(({ name }) => [options[name]].flat().some((input) => isSameFile(path, input)))) {
    throw refusal(path, "It is one of this job's inputs, and would be lost. Choose another name.");
  }
}

/** Copies a file to the first free name of the form "sheet.replaced-1.csv", and returns that name. */
function keepCopy(path: string, bytes: Uint8Array): string {
  const ending = extname(path);
  for (let number = 1; ; number++) {
    const copy = `${path.slice(0, -ending.length)}.replaced-${number}${ending}`;
    if (existsSync(copy)) continue;
    writeFileAtomically(copy, bytes);
    return copy;
  }
}

/**
 * Saves a result at each path, in the format of its ending. Nothing is written unless all of them render.
 * A sheet that `draw` wrote may since have been filled in, so one that differs is kept; the copies are returned.
 */
export async function saveResult(
  paths: readonly string[],
  result: Result,
  options: Options,
): Promise<string[]> {
  const texts = await Promise.all(paths.map((path) => renderers[formatOf(path)](result, options)));
  const updated = options[findJob(result.job).updates ?? ""];
  return paths.flatMap((path, i) => {
    const isSheet = result.job.startsWith("draw") && formatOf(path) !== "html" && !isSameFile(path, updated);
    const earlier = isSheet && existsSync(path) ? openFile(path).read(0, Infinity) : undefined;
    const differs = earlier?.length && !Buffer.from(texts[i]).equals(earlier);
    const kept = differs ? [keepCopy(path, earlier)] : [];
    writeFileAtomically(path, texts[i]);
    return kept;
  });
}
