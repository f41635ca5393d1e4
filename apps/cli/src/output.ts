import { extname } from "node:path";
import { AreaframeError, printable, type Result } from "@areaframe/base";
import { writeFileAtomically } from "@areaframe/jobs/node";
import { type Command, Option } from "commander";

export interface OutputOptions {
  format?: string;
  out?: string;
}

const renderers: Record<string, (result: Result) => Promise<string>> = {
  table: async (result) => (await import("@areaframe/report/text")).resultToText(result),
  csv: async (result) => (await import("@areaframe/tables/write")).resultToCsv(result),
  json: async (result) => (await import("@areaframe/tables/write")).resultToJson(result),
};

export function addOutputOptions(command: Command): void {
  const format = new Option("--format <NAME>", "what to print (default: table)").choices([
    "table",
    "csv",
    "json",
  ]);
  command.addOption(format.helpGroup("Output:"));
  command.addOption(new Option("--out <FILE>", "save the result: .csv or .json").helpGroup("Output:"));
}

/** Checks where the result is to go before any work is done, and returns the function that sends it there. */
export function planOutput({ format, out }: OutputOptions): (result: Result) => Promise<void> {
  const render = renderers[out ? extname(out).slice(1).toLowerCase() : (format ?? "table")];
  if (!render) throw new AreaframeError("usage", `--out cannot be ${out}. End the name with .csv or .json.`);
  return async (result) => {
    const text = await render(result);
    if (out) writeFileAtomically(out, text);
    else process.stdout.write(text);
    for (const { message } of result.warnings) console.error(`warning: ${printable(message)}`);
  };
}
