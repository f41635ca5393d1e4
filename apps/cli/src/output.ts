import { printable, type Result } from "@areaframe/base";
import type { Job } from "@areaframe/jobs";
import { type Command, Option } from "commander";
import { checkDestination, renderers, saveResult } from "./render.ts";

export interface OutputOptions {
  format?: "table" | "csv" | "json";
  out?: string[];
}

export function formatOption(): Option {
  return new Option("--format <NAME>", "what to print, by default a table").choices(["table", "csv", "json"]);
}

export function addOutputOptions(command: Command): void {
  const out = new Option(
    "--out <FILE>",
    "save the result as .csv, .json, .geojson, .kml or an .html report; may be repeated",
  );
  command.addOption(formatOption().helpGroup("Output:"));
  command.addOption(out.argParser((path, paths: string[] = []) => [...paths, path]).helpGroup("Output:"));
}

/** Machine formats keep labels as they came, so on a terminal their control characters are spelt out. */
export async function printResult(result: Result, format: OutputOptions["format"] = "table"): Promise<void> {
  const text = await renderers[format](result);
  process.stdout.write(process.stdout.isTTY ? text.split(/\r?\n/).map(printable).join("\n") : text);
}

export function printWarnings({ warnings }: Result): void {
  for (const { message } of warnings) console.error(`warning: ${printable(message)}`);
}

/** Checks where the result is to go before any work is done, and returns the function that sends it there. */
export function planOutput(
  { format, out = [] }: OutputOptions,
  job: Job,
  options: Record<string, unknown>,
): (result: Result) => Promise<void> {
  const paths = out.filter((path) => path !== "-");
  for (const path of paths) checkDestination(path, job, options);
  return async (result) => {
    const kept = await saveResult(paths, result, options);
    if (format || paths.length < Math.max(1, out.length)) await printResult(result, format);
    else console.error(printable(result.details.summary[0]));
    printWarnings(result);
    for (const copy of kept) console.error(`The file that was there is kept as ${printable(copy)}`);
    for (const path of paths) console.error(`Saved ${printable(path)}`);
  };
}
