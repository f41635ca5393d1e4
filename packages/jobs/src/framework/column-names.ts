import { AreaframeError, memorySource, type Source } from "@areaframe/base";
import { JobContext } from "./context.ts";
import type { Host } from "./host.ts";
import type { Field } from "./schema/describe.ts";
import { tableFiles } from "./table-input.ts";

const headBytes = 2 ** 20;

/** The first lines of a large file of delimited text, which hold its header. */
function headOf(source: Source): Source | undefined {
  if (source.size <= headBytes || !/\.(csv|tsv|txt)$/i.test(source.name)) return undefined;
  const head = source.read(0, headBytes);
  return memorySource({ name: source.name, bytes: head.subarray(0, head.lastIndexOf(0x0a) + 1) });
}

/** The columns of a table, or the attributes of polygons, as a job with these options would read them. */
export function columnNames(
  input: Pick<Field, "name" | "kind">,
  options: Record<string, unknown>,
  host: Host = {},
): Promise<string[]> {
  const context = new JobContext(options, host);
  return context.whenFetched(async () => {
    await context.fetchInputs([input.name]);
    return namesIn(input, context);
  });
}

async function namesIn(input: Pick<Field, "name" | "kind">, context: JobContext): Promise<string[]> {
  if (input.kind === "table") return tableColumns(input.name, context.each(input.name)[0]);
  const { readZones } = await import("../shared/zones.ts");
  try {
    return (await readZones(context, input.name)).table.columnNames;
  } catch (error) {
    if (!(error instanceof AreaframeError)) throw error;
    // A field sheet may stand for the polygons of its segments.
    return tableColumns(input.name, context).catch(() => Promise.reject(error));
  }
}

async function tableColumns(option: string, context: JobContext): Promise<string[]> {
  const { readTable } = await import("@areaframe/tables");
  const [source] = tableFiles(context, option).sources;
  const head = source && headOf(source);
  // The cut may fall within a quoted cell or a character, and then only the whole file will do.
  const start = head && (await readTable(head, context.readOptions).catch(() => undefined));
  return (start ?? (await context.table(option))).columnNames;
}
