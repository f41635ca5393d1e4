import { AreaframeError, flagOf, memorySource, type Result, type RowShape } from "@areaframe/base";
import type { JobContext } from "./context.ts";

const anyRows: RowShape = { name: "unknown", fields: {} };

/**
 * Reads an option made by `field.result`, with the name that messages call it. The rows are checked against `rows`.
 * It may be any job's result, so check its details for what is needed of it.
 */
export async function readSavedResult(
  context: JobContext,
  option: string,
  rows = anyRows,
): Promise<{ name: string; result: Result }> {
  const { parseResult } = await import("@areaframe/tables/write");
  const [file, another] = context.sources(option);
  if (another) throw new AreaframeError("usage", `${flagOf(option)} takes one file.`, { option });
  // As text, an object is checked as a file is, and the caller's own stays untouched.
  const source =
    file ??
    memorySource({ name: option, bytes: new TextEncoder().encode(JSON.stringify(context.option(option))) });
  return { name: source.name, result: parseResult(source, () => rows) };
}
