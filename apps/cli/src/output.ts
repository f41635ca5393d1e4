import { confidentialIn, printable, type Result } from "@areaframe/base";
import type { Host, Job, Run } from "@areaframe/jobs";
import { type Command, Option } from "commander";
import { print, printWarnings } from "./print.ts";
import { renderers } from "./render.ts";
import { checkDestination, describeCopy, designPathOf, saveResult } from "./save-result.ts";

export interface OutputOptions {
  format?: "table" | "csv" | "json";
  out?: string[];
}

export function formatOption(): Option {
  return new Option("--format <NAME>", "what to print, by default a table").choices(["table", "csv", "json"]);
}

export function addOutputOptions(command: Command, formats: readonly string[] = []): void {
  const out = new Option(
    "--out <FILE>",
    `save the result as ${formats.map((ending) => `.${ending}, `).join("")}.csv, .xlsx, .json, .geojson, .kml or an .html report; may be repeated`,
  );
  command.addOption(formatOption().helpGroup("Output:"));
  command.addOption(out.argParser((path, paths: string[] = []) => [...paths, path]).helpGroup("Output:"));
}

/** The parts of a result that no output will show. A layer's polygons are read again from their file. */
export function partsUnshown(
  { format, out = [] }: OutputOptions,
  job: Job,
): Pick<Host, "skipsOutlines" | "skipsDigests"> {
  const lacks = (endings: RegExp): boolean => format !== "json" && !out.some((path) => endings.test(path));
  return {
    skipsOutlines: lacks(/\.(json|html)$/i),
    skipsDigests: lacks(/\.(json|html|xlsx)$/i) && !designPathOf(job, out),
  };
}

export async function printResult(run: Run, format: OutputOptions["format"] = "table"): Promise<void> {
  const rendering = await renderers[format](run);
  for (const piece of typeof rendering === "string" ? [rendering] : rendering)
    if (!(await print(piece))) return;
}

/** What is said of a result that went only to files. A draw's or a frame's plan is in none of its rows. */
async function briefOf(result: Result, { kind }: Job): Promise<string> {
  if (kind === "measure") return printable(result.details.summary[0]);
  const { briefToText, planToText } = await import("@areaframe/report/text");
  return kind === "estimate" || kind === "evaluate" ? briefToText(result) : planToText(result);
}

/** JSON holds the whole result, and so whatever an option has added that must not be handed on. */
function cautionOn(path: string, result: Result, job: Job): string {
  const added = confidentialIn(result, job).find(({ when }) => when);
  return added && /\.json$/i.test(path) ? `. ${added.what} are in it, so it is confidential.` : "";
}

/**
 * Checks where the result is to go before any work is done, and returns the function that sends it there.
 * `isSource` tells a path from which the result itself was read.
 */
export function planOutput(
  { format, out = [] }: OutputOptions,
  job: Job,
  options: Record<string, unknown>,
  isSource?: (path: string) => boolean,
): (run: Run) => Promise<void> {
  const named = out.filter((path) => path !== "-");
  // A result that is shown again is its own design.
  const design = isSource ? undefined : designPathOf(job, named);
  const paths = [...new Set([...named, ...(design ? [design] : [])])];
  for (const path of paths) checkDestination(path, job, options);
  return async (run) => {
    const { result } = run;
    const { seed } = result.details;
    const notes: string[] = [];
    if (job.kind === "draw" && seed !== undefined && (options.seed ?? options.design) === undefined) {
      notes.push(`Drawn with --seed ${seed}, which repeats this sample.`);
    }
    try {
      const kept = await saveResult(
        paths,
        run,
        options,
        named.filter((path) => !isSource?.(path)),
      );
      notes.push(
        ...kept.map(describeCopy),
        ...paths.map((path) => `Saved ${path}${cautionOn(path, result, job)}`),
      );
      if (design) notes.push("", ...(job.design?.adviceOn(result, named, design) ?? []));
      else if (job.design && !isSource && format !== "json")
        notes.push("No design was saved, and the estimate needs it: draw with --out points.csv.");
      if (job.failed?.(result.details)) process.exitCode = 2;
      if (paths.length && format === "table")
        await print((await import("@areaframe/report/text")).savedToText(result));
      else if (format || named.length < Math.max(1, out.length)) await printResult(run, format);
      else console.error(await briefOf(result, job));
    } finally {
      printWarnings(result.warnings);
      for (const note of notes) console.error(printable(note));
    }
  };
}
