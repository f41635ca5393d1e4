import {
  AreaframeError,
  countOf,
  formatNumber,
  isUnmapped,
  listOf,
  quote,
  suggestNames,
} from "@areaframe/base";
import { type ErrorMatrix, errorMatrix } from "@areaframe/core/map-accuracy";
import { compareLabels } from "@areaframe/core/sampling";
import { joinIdentifiers, type Labels, type Table } from "@areaframe/tables";
import type { JobContext } from "../../framework/context.ts";
import type { Options } from "../../framework/job.ts";
import { usageError } from "../../framework/usage.ts";
import { isCountTable, unlistedHectares } from "../../shared/count-cells.ts";
import { checkRepeats, requireComplete, sizesIn, sumsBy } from "../../shared/frame-rows.ts";
import { subtotalsWithin, warnOfSubtotalRows } from "../../shared/subtotals.ts";
import type { estimateMapAccuracy } from "./jobs.ts";

export type MapAccuracyOptions = Options<typeof estimateMapAccuracy.options>;

export interface LabelledMatrix {
  sampleFile: string;
  frameFile: string;
  classes: string[];
  /** The name of each class that has one, by its code. */
  classNames: Map<string, string>;
  matrix: ErrorMatrix;
  unit: string;
  /** The frame's `nodata` and `outside`, unless points were drawn in them. */
  unmapped: { class: string; area: number }[];
}

const hectaresPerAcre = 0.40468564224;

/** The matrix grows with the square of this. No legend is so long: such a column holds something else. */
const mostClasses = 1000;

/** A legend names none of `count`'s own classes, so with its names as the classes those keep their codes. */
function classesIn(frame: Table, column: string): Labels {
  if (!isCountTable(frame) || column.toLowerCase() !== "classname") {
    requireComplete(frame, [column], []);
    return frame.labels(column);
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

async function readAreas(
  options: MapAccuracyOptions,
  context: JobContext,
): Promise<{
  file: string;
  names: string[];
  classNames: Map<string, string>;
  areas: number[];
  unit: string;
}> {
  const frame = await context.table("frame");
  const {
    frameSize = "hectares",
    frameClass = frame.has("class") || !frame.has(options.map) ? "class" : options.map,
  } = options;
  for (const [option, column] of [
    ["frameClass", frameClass],
    ["frameSize", frameSize],
  ]) {
    if (!frame.has(column))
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
  checkRepeats(frame, classes, [frameSize], "class", context.warn);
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
    areas: options.unit === "acres" ? areas.map((area) => area / hectaresPerAcre) : areas,
    unit: options.unit ?? (isHectares ? "hectares" : frameSize),
  };
}

/** Counts the points into a matrix that has every class of the frame and of both the sample's columns. */
export async function readMatrix(options: MapAccuracyOptions, context: JobContext): Promise<LabelledMatrix> {
  if (options.map.toLowerCase() === options.reference.toLowerCase()) {
    throw usageError("reference", "names the same column as --map. Name the column of true classes.");
  }
  const sample = await context.table("sample", [options.map, options.reference]);
  const file = sample.name;
  if (sample.rowCount === 0) throw new AreaframeError("input", `${file} has no points.`, { file });
  const frame = await readAreas(options, context);
  const [map, reference] = [options.map, options.reference].map((column) => {
    const { names, codes } = sample.labels(column);
    const { indices } = joinIdentifiers({ file, names }, frame, context.warn);
    return { codes, names: names.map((name, i) => frame.names[indices[i]] ?? name) };
  });
  const areaOf = new Map(frame.names.map((name, i) => [name, frame.areas[i]]));
  if (!map.names.some((name) => areaOf.get(name))) {
    const message = `${file} has the map classes ${listOf(map.names)}, and ${frame.file} gives none of them an area: its classes are ${listOf(frame.names)}. Use the same labels in both, or name other columns with --map or --frame-class.`;
    throw new AreaframeError("input", message, { file, column: options.map });
  }
  const unmapped = frame.names
    .filter((name) => isUnmapped(name) && areaOf.get(name) && !map.names.includes(name))
    .map((name) => ({ class: name, area: areaOf.get(name) ?? 0 }));
  for (const { class: name } of unmapped) areaOf.delete(name);
  const mapped = frame.names.filter((name) => areaOf.get(name) || (areaOf.has(name) && !isUnmapped(name)));
  const classes = [...new Set([...mapped, ...map.names, ...reference.names])].sort(compareLabels);
  if (classes.length > mostClasses) {
    const message = `${file} and ${frame.file} hold ${countOf(classes.length, "class", "classes")}, and the most is ${formatNumber(mostClasses)}. Check that --map, --reference and --frame-class name columns of classes.`;
    throw new AreaframeError("input", message, { file });
  }
  context.spend(
    classes.length * (classes.length + Math.min(sample.rowCount, classes.length ** 2)),
    "Merge some classes.",
  );
  const positions = new Map(classes.map((name, k) => [name, k]));
  const [rows, columns] = [map, reference].map(({ names, codes }) =>
    codes.map((code) => positions.get(names[code]) ?? 0),
  );
  const matrix = errorMatrix(
    classes.map((name) => areaOf.get(name) ?? 0),
    rows,
    columns,
  );
  return {
    sampleFile: file,
    frameFile: frame.file,
    classes,
    classNames: frame.classNames,
    matrix,
    unit: frame.unit,
    unmapped,
  };
}
