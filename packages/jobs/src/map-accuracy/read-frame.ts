import { AreaframeError, formatNumber, isUnmapped, quote, suggestNames } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import { crossingMark, type Labels, type Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { usageError } from "../framework/usage.ts";
import { unitsPerHectare } from "../land/table.ts";
import { unlistedHectares } from "../shared/count-cells.ts";
import { checkRepeats, isCountTable, requireComplete, sizesIn, sumsBy } from "../shared/frame-rows.ts";
import { subtotalsWithin, warnOfSubtotalRows } from "../shared/subtotals.ts";
import type { EstimateOptions } from "./options.ts";

/** The area of each class of a map, or of each stratum. */
export interface MappedAreas {
  file: string;
  names: string[];
  classNames: Map<string, string>;
  areas: number[];
  unit: string;
  pixels?: number[];
  /** Where a raster was counted: the same areas within each county. */
  inCounties?: number[][];
  /** The sum of the areas, each times its weight, within each square of a grid over that raster. */
  inSquares?(weights: readonly number[]): number[];
}

export function inUnit(hectares: ArrayLike<number>, { unit = "hectares" }: EstimateOptions): number[] {
  return Array.from(hectares, (area) => area * unitsPerHectare[unit]);
}

/** The frame's own names for strata of several columns. `count` calls the map's class "class", and a district "zone". */
function strataColumns(frame: Table, stratum: string, map: string): string {
  const parts = stratum.split(",").map((part) => part.trim());
  if (parts.length !== 2 || frame.has(stratum) || !isCountTable(frame)) return stratum;
  const ofMap = parts.findIndex((part) => [map.toLowerCase(), "class"].includes(part.toLowerCase()));
  return ofMap < 0
    ? stratum
    : parts.map((part, i) => (i === ofMap ? "class" : frame.has(part) ? part : "zone")).join();
}

/** Land with no class is in no stratum, whatever its district. */
function withOneUnmapped({ names, codes }: Labels): Labels {
  const renamed = names.map((name) => name.split(crossingMark).find(isUnmapped) ?? name);
  const places = new Map([...new Set(renamed)].map((name, place) => [name, place]));
  return { names: [...places.keys()], codes: codes.map((code) => places.get(renamed[code]) as number) };
}

/** A legend names none of `count`'s own classes, so with its names as the classes those keep their codes. */
function classesIn(frame: Table, column: string): Labels {
  if (!isCountTable(frame) || column.toLowerCase() !== "classname") {
    requireComplete(frame, [column], []);
    const labels = frame.labels(column);
    return frame.columnsIn(column).length > 1 ? withOneUnmapped(labels) : labels;
  }
  const [named, coded] = [frame.optionalLabels(column), frame.labels("class")];
  const known = new Map<string, number>();
  const codes = named.codes.map((code, row) => {
    const name = named.names[code] ?? coded.names[coded.codes[row]];
    if (!known.has(name)) known.set(name, known.size);
    return known.get(name) ?? 0;
  });
  return { names: [...known.keys()], codes };
}

/** The frame's `className`s. A class whose rows disagree, as when several were merged into it, has none. */
function namesIn(frame: Table, classes: Labels): Map<string, string> {
  if (!frame.has("className")) return new Map();
  const { names, codes } = frame.optionalLabels("className");
  const found: number[] = [];
  classes.codes.forEach((k, row) => {
    found[k] = (found[k] ?? codes[row]) === codes[row] ? codes[row] : -1;
  });
  return new Map(
    classes.names.flatMap((code, k) =>
      found[k] >= 0 && names[found[k]] !== code ? [[code, names[found[k]]] as const] : [],
    ),
  );
}

export async function readFrame(options: EstimateOptions, context: JobContext): Promise<MappedAreas> {
  const frame = await context.table("frame");
  const { map = "class", stratum } = options;
  const { frameSize = frame.has("hectares") || !frame.has("pixels") ? "hectares" : "pixels" } = options;
  const frameClass = stratum
    ? (options.frameStratum ?? strataColumns(frame, stratum, map))
    : (options.frameClass ?? (frame.has("class") || !frame.has(map) ? "class" : map));
  for (const [option, column] of [
    [stratum ? "frameStratum" : "frameClass", frameClass],
    ["frameSize", frameSize],
  ]) {
    if (!frame.columnsIn(column).every((name) => frame.has(name)))
      throw usageError(
        option,
        `must name a column of ${frame.name}, which has no ${quote(column)}. ${suggestNames(column, frame.columnNames)}`,
      );
  }
  const isHectares = frameSize.toLowerCase() === "hectares";
  if (options.unit && !isHectares) {
    throw usageError(
      "unit",
      `converts a column named hectares, but --frame-size is ${quote(frameSize)}. Leave it out, and the answer is in that column's unit.`,
    );
  }
  requireComplete(frame, [], [frameSize]);
  const classes = classesIn(frame, frameClass);
  const sizes = sizesIn(frame, frameSize);
  const areas = sumsBy(classes, sizes);
  checkRepeats(frame, classes, [frameSize], stratum ? "stratum" : "class", context.warn);
  warnOfSubtotalRows(frame, subtotalsWithin(classes, sizes), context.warn);
  const unlisted = isCountTable(frame) ? unlistedHectares(frame) : 0;
  if (unlisted > 0) {
    const message = `${frame.name} leaves out the classes of ${formatNumber(unlisted)} ha, where the map may have missed some of every class. Run count without --classes.`;
    throw new AreaframeError("input", message, { file: frame.name });
  }
  return {
    file: frame.name,
    names: classes.names,
    classNames: namesIn(frame, classes),
    areas: inUnit(areas, options),
    pixels: stratum && frame.has("pixels") ? sumsBy(classes, sizesIn(frame, "pixels")) : undefined,
    unit: options.unit ?? (isHectares ? "hectares" : frameSize),
  };
}

/** The same areas, with the classes of each group added up. */
export function grouped(counted: MappedAreas, groupOf: (name: string) => string): MappedAreas {
  const groups = counted.names.map(groupOf);
  const names = [...new Set(groups)];
  if (names.every((name, k) => name === counted.names[k]) && names.length === groups.length) return counted;
  const added = (amounts: number[]): number[] =>
    names.map((name) => sum(amounts.filter((_, k) => groups[k] === name)));
  const { areas, pixels, inCounties } = counted;
  return {
    ...counted,
    names,
    areas: added(areas),
    pixels: pixels && added(pixels),
    inCounties: inCounties?.map(added),
  };
}
