import { AreaframeError, listOf, type Source } from "@areaframe/base";
import { classNamesBeside, legendColumns, namesInStyle } from "@areaframe/geo/raster";
import type { Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import type { Legend } from "./classes.ts";
import { readColorMap } from "./color-map.ts";
import type { MapOptions } from "./options.ts";

/** The names in the legend, if it is a colour map or a style, and so no table. */
async function colorMapNames(context: JobContext): Promise<Map<string, string> | undefined> {
  const path = context.option("legend");
  // Such a path may name a sheet or layer.
  const [source] =
    typeof path === "string" && /\.(xls[xm]|gpkg|zip)#/i.test(path) ? [] : context.sources("legend");
  const entries =
    source &&
    ((await namesInStyle(source, context.readOptions)) ?? readColorMap(source, context.readOptions));
  if (!entries) return undefined;
  // QGIS labels a class with its value until it is given a name.
  const named = entries.filter(([value, label]) => label && Number(label) !== value);
  return new Map(named.map(([value, label]) => [String(value), label]));
}

/** An attribute table calls its names anything, beside numbers and colours. */
function onlyTextColumn(table: Table): string | undefined {
  const isName = (text: string): boolean => !/^([-+\d\s.,]*(e[-+]?\d+)?|#[\da-f]{3,8})$/i.test(text);
  const [only, other] = table.columnNames.filter((column) => table.texts(column).some(isName));
  return other === undefined ? only : undefined;
}

async function readLegendFile(context: JobContext): Promise<Legend> {
  const colors = await colorMapNames(context);
  if (colors) return colors;
  const whole = await context.table("legend");
  const [first, second, third] = whole.columnNames;
  const columns = legendColumns(whole.columnNames);
  const value = columns.value ?? (third === undefined && first !== columns.name ? first : undefined);
  const name = columns.name ?? (third === undefined && second !== value ? second : onlyTextColumn(whole));
  if (value === undefined || name === undefined) {
    const message = `${whole.name} has the columns ${listOf(whole.columnNames, 10)}. A legend needs one called "value" and one called "name".`;
    throw new AreaframeError("input", message, { file: whole.name, option: "legend" });
  }
  const table = context.option("dropMissing") ? whole.withoutMissing([value], context.warn) : whole;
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

/** The names of classes, from `--legend` or else the sidecars of the map's files. It may be empty. */
export function readLegend(
  context: JobContext,
  sources: readonly Source[],
  { legend, band = 1 }: MapOptions,
): Promise<Legend> {
  return legend === undefined
    ? classNamesBeside(sources, band, context.readOptions)
    : readLegendFile(context);
}
