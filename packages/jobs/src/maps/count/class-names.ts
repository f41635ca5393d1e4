import { AreaframeError, listOf } from "@areaframe/base";
import { classNamesBeside, legendColumns } from "@areaframe/geo/raster";
import type { JobContext } from "../../framework/context.ts";
import type { CountingOptions } from "./options.ts";

async function readLegend(context: JobContext, dropMissing: boolean): Promise<Map<string, string>> {
  const whole = await context.table("legend");
  const [first, second, third] = whole.columnNames;
  const columns = legendColumns(whole.columnNames);
  const value = columns.value ?? (third === undefined && first !== columns.name ? first : undefined);
  const name = columns.name ?? (third === undefined && second !== value ? second : undefined);
  if (value === undefined || name === undefined) {
    const message = `${whole.name} has the columns ${listOf(whole.columnNames, 10)}. A legend needs one called "value" and one called "name".`;
    throw new AreaframeError("input", message, { file: whole.name, option: "legend" });
  }
  const table = dropMissing ? whole.withoutMissing([value], context.warn) : whole;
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
  { legend, band, dropMissing = false }: CountingOptions & { dropMissing?: boolean },
): Promise<Map<string, string>> {
  if (legend !== undefined) return readLegend(context, dropMissing);
  return classNamesBeside(context.sources("raster"), band ?? 1, context.readOptions);
}
