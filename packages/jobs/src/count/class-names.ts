import { AreaframeError, listOf } from "@areaframe/base";
import { classNamesBeside, legendColumns } from "@areaframe/geo/raster";
import type { JobContext } from "../framework/context.ts";
import { readColorMap } from "./color-map.ts";
import type { CountingOptions } from "./options.ts";

/** The names in the legend, if it is a colour map and so no table. */
function colorMapNames(context: JobContext): Map<string, string> | undefined {
  const path = context.option("legend");
  // Such a path may name a sheet or layer.
  const [source] =
    typeof path === "string" && /\.(xls[xm]|gpkg|zip)#/i.test(path) ? [] : context.sources("legend");
  const entries = source && readColorMap(source, context.readOptions);
  if (!entries) return undefined;
  // QGIS labels a class with its value until it is given a name.
  const named = entries.filter(([value, label]) => label && Number(label) !== value);
  return new Map(named.map(([value, label]) => [String(value), label]));
}

async function readLegend(context: JobContext, dropMissing: boolean): Promise<Map<string, string>> {
  const colors = colorMapNames(context);
  if (colors) return colors;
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
  { legend, band, dropMissing = false }: Partial<CountingOptions> & { dropMissing?: boolean },
  rasterOption = "raster",
): Promise<Map<string, string>> {
  if (legend !== undefined) return readLegend(context, dropMissing);
  return classNamesBeside(context.sources(rasterOption), band ?? 1, context.readOptions);
}
