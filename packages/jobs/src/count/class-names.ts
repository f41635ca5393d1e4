import { AreaframeError, listOf } from "@areaframe/base";
import { classNamesBeside, legendColumns } from "@areaframe/geo/raster";
import type { JobContext } from "../context.ts";
import type { CountingOptions } from "./count-options.ts";

async function readLegend(context: JobContext): Promise<Map<string, string>> {
  const table = await context.table("legend");
  const [first, second, third] = table.columnNames;
  const columns = legendColumns(table.columnNames);
  const value = columns.value ?? (third === undefined && first !== columns.name ? first : undefined);
  const name = columns.name ?? (third === undefined && second !== value ? second : undefined);
  if (value === undefined || name === undefined) {
    const message = `${table.name} has the columns ${listOf(table.columnNames, 10)}. A legend needs one called "value" and one called "name".`;
    throw new AreaframeError("input", message, { file: table.name, option: "legend" });
  }
  const labels = table.optionalLabels(name);
  const names = new Map<string, string>();
  table.numbers(value).forEach((number, row) => {
    const label = labels.names[labels.codes[row]];
    if (label === undefined) return;
    if ((names.get(String(number)) ?? label) !== label)
      throw table.error(row, value, "has two different names. Remove one of its rows.");
    names.set(String(number), label);
  });
  return names;
}

/** The names of classes, by their values as text, from `--legend` or else the raster's sidecar. It may be empty. */
export function readClassNames(
  context: JobContext,
  { legend, band }: CountingOptions,
): Promise<Map<string, string>> {
  if (legend !== undefined) return readLegend(context);
  return classNamesBeside(context.sources("raster"), band ?? 1, context.warn);
}
