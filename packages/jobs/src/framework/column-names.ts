import { memorySource, type Source } from "@areaframe/base";
import { JobContext } from "./context.ts";
import type { Host } from "./host.ts";
import type { Field } from "./schema/describe.ts";

const headBytes = 2 ** 20;

/** The first lines of a large file of delimited text, which hold its header. */
function headOf(source: Source): Source {
  if (source.size <= headBytes || !/\.(csv|tsv|txt)$/i.test(source.name)) return source;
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

async function namesIn(input: Pick<Field, "name" | "kind">, whole: JobContext): Promise<string[]> {
  const context = input.kind === "table" ? whole.each(input.name)[0] : whole;
  if (input.kind === "polygons") {
    const { readZones } = await import("../shared/zones.ts");
    return (await readZones(context, input.name)).table.columnNames;
  }
  const { readTable } = await import("@areaframe/tables");
  const [source] = context.sources(input.name);
  // The cut may fall within a quoted cell or a character, and then only the whole file will do.
  const head = source && (await readTable(headOf(source), context.readOptions).catch(() => undefined));
  return (head ?? (await context.table(input.name))).columnNames;
}
