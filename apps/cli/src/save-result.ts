/** Where a result may be saved, and which files that it replaces are kept. The rule is in the runner's saving.ts. */
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { AreaframeError, type InputFile, listOf, quote } from "@areaframe/base";
import { fieldsOf, findJob, hasLayer, isInput, type Job, pathIn, type Run } from "@areaframe/jobs";
import {
  checkWritable,
  type FileToSave,
  formatOfPath,
  isSameFile,
  openFile,
  removeFile,
  removeStale,
  saveFiles,
  sidecarsOf,
  stampOf,
} from "@areaframe/runner";
import { type Rendering, renderers } from "./render.ts";

type Options = Record<string, unknown>;

/** A path, or what standard input gave. */
type Input = string | InputFile;

/** A result's first bytes are its job's name or its header, and so are the same from run to run. */
const openingBytes = 24;

function refusal(path: string, remedy: string): AreaframeError {
  return new AreaframeError("usage", `Cannot save as ${quote(path)}. ${remedy}`, {
    option: "out",
    file: path,
  });
}

function isUsual(format: string): format is keyof typeof renderers {
  return format !== "table" && Object.hasOwn(renderers, format);
}

function formatOf(path: string, { formats = [] }: Job): string {
  const format = formatOfPath(path);
  if (isUsual(format) || formats.includes(format)) return format;
  const own = formats.map((ending) => `.${ending}, `).join("");
  throw refusal(path, `End the name with ${own}.csv, .xlsx, .json, .geojson, .kml or .html.`);
}

async function render(path: string, job: Job, run: Run, options: Options): Promise<Rendering> {
  const format = formatOf(path, job);
  if (isUsual(format)) return renderers[format](run, options);
  if (run.files) return run.files[format]();
  throw refusal(path, `A saved result does not hold it. Run ${job.name} again, with this --out.`);
}

function inputsOf(job: Job, options: Options): { option: string; input: Input }[] {
  return fieldsOf(job)
    .filter(isInput)
    .flatMap((field) =>
      [options[field.name] ?? []].flat().map((input) => ({
        option: field.name,
        input: (typeof input === "string" ? pathIn(field, input) : input) as Input,
      })),
    )
    .filter(({ input }) => typeof input === "string" || input?.bytes instanceof Uint8Array);
}

function openingOf(rendering: Rendering): Uint8Array {
  const [first] = typeof rendering === "string" ? [rendering] : rendering;
  return Buffer.from(first.slice(0, openingBytes));
}

function startsWith(path: string, bytes: Uint8Array): boolean {
  return stampOf(path) !== null && Buffer.compare(openFile(path).read(0, bytes.length), bytes) === 0;
}

/** Whether an input is this file: by any name, with a sheet after it, or through standard input. */
function isFrom(path: string, input: Input): boolean {
  if (typeof input === "string")
    return isSameFile(path, input) || isSameFile(path, input.replace(/#[^/\\]*$/, ""));
  return isSameFile(path, 0) || (input.bytes.length > 0 && startsWith(path, input.bytes));
}

/** What comes through a pipe may have been made from any file. */
function isPiped(input: Input): boolean {
  return typeof input !== "string" || (existsSync(input) && stampOf(input) === null);
}

/** Where a job's design is saved beside these outputs. A result that is saved only as JSON is its own. */
export function designPathOf({ design }: Job, outputs: readonly string[]): string | undefined {
  const paths = outputs.filter((path) => path !== "-");
  if (!design || paths.length === 0) return undefined;
  return paths.every((path) => /\.json$/i.test(path)) ? paths[0] : design.pathOf(paths[0]);
}

/** Refuses a path at which a job's result cannot, or must not, be saved. Call it before the work starts. */
export function checkDestination(path: string, job: Job, options: Options): void {
  const format = formatOf(path, job);
  if ((format === "geojson" || format === "kml") && !hasLayer(job, options)) {
    const remedy =
      "areas" in job.options
        ? "Give the areas' boundaries with --areas."
        : "zones" in job.options
          ? "Give them with --zones."
          : "Save it as .csv, .xlsx, .json or .html.";
    throw refusal(path, `This result has no polygons. ${remedy}`);
  }
  if (!existsSync(dirname(path))) throw refusal(path, `There is no folder ${dirname(path)}. Make it first.`);
  const isTable = format === "csv" || format === "xlsx";
  const inputs = inputsOf(job, options).filter(({ option }) => option !== job.updates || !isTable);
  if (inputs.some(({ input }) => isFrom(path, input))) {
    throw refusal(path, "It is one of this job's inputs, and would be lost. Choose another name.");
  }
  checkWritable(path);
}

/** Refuses, before the work, a workbook that could not hold the rows that a draw asks for. */
export async function checkWorkbooks(paths: readonly string[], job: Job, { n }: Options): Promise<void> {
  const rows = job.kind === "draw" ? Number(n) : Number.NaN;
  if (!(rows > 0) || !paths.some((path) => /\.xlsx$/i.test(path))) return;
  const { checkSheetSize } = await import("@areaframe/tables/workbook");
  checkSheetSize(rows, Math.max(1, Object.keys(job.rows.fields).length));
}

/** The error for outputs that their format cannot hold. What has their names is of another run, and is moved away. */
function leftOut(
  unfit: ReadonlyMap<string, Error>,
  saved: readonly string[],
  kept: string[],
): AreaframeError {
  const [[file, { message }]] = unfit;
  const copies = [...kept, ...[...unfit.keys()].flatMap((path) => removeFile(path) ?? [])];
  const sentences = [
    `${listOf([...unfit.keys()])} could not be saved. ${message}`,
    `Saved ${listOf(saved, saved.length)}.`,
    ...copies.map((copy) => `${describeCopy(copy)}.`),
  ];
  return new AreaframeError("limit", sentences.join(" "), { option: "out", file });
}

/**
 * Saves a result at each path, in the format of its ending: at all of them or at none. Only a format's own limit, such
 * as a sheet's size, does not cost the others, which are saved before the error is thrown.
 * `named` are the paths that the user gave with --out. It returns the copies of the files that had to be kept.
 */
export async function saveResult(
  paths: readonly string[],
  run: Run,
  options: Options,
  named: readonly string[] = [],
): Promise<string[]> {
  const job = findJob(run.result.job);
  const inputs = inputsOf(job, options);
  const unfit = new Map<string, Error>();
  const fileAt = async (path: string): Promise<FileToSave[]> => {
    const format = formatOf(path, job);
    const contents = await render(path, job, run, options).catch((error) => {
      if (format !== "xlsx" || error.code !== "limit") throw error;
      unfit.set(path, error);
    });
    if (contents === undefined) return [];
    // A sheet that `draw` wrote may since have been filled in.
    const isSheet = job.kind === "draw" && format !== "html";
    // All workbooks start alike, whatever job they came from.
    const mayBeInput =
      inputs.some(({ input }) => isPiped(input)) &&
      (format === "xlsx" || !startsWith(path, openingOf(contents)));
    const leave = { isNamed: named.includes(path) && !isSheet && !mayBeInput };
    return [{ path, contents, leave }, ...(await sidecarsOf(path, contents))];
  };
  const files = (await Promise.all([...new Set(paths)].map(fileAt))).flat();
  if (files.length === 0 && unfit.size) throw [...unfit.values()][0];
  const kept = files.length ? await saveFiles(files) : [];
  kept.push(...files.flatMap(({ path, contents }) => removeStale(path, contents)));
  if (unfit.size === 0) return kept;
  throw leftOut(
    unfit,
    files.map(({ path }) => path),
    kept,
  );
}

export function describeCopy(copy: string): string {
  return `The file that was there is kept as ${copy}`;
}
