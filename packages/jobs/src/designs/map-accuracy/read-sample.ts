import { AreaframeError, countOf, formatNumber, isUnmapped, listOf } from "@areaframe/base";
import { type PointSample, pointSample } from "@areaframe/core/map-accuracy";
import { compareLabels } from "@areaframe/core/sampling";
import { joinIdentifiers } from "@areaframe/tables";
import type { JobContext } from "../../framework/context.ts";
import { usageError } from "../../framework/usage.ts";
import { warnOfIgnoredDesign } from "../../shared/ignored-design.ts";
import type { EstimateOptions } from "./options.ts";
import { readFrame } from "./read-frame.ts";

export interface LabelledMatrix {
  sampleFile: string;
  frameFile: string;
  classes: string[];
  /** The name of each class that has one, by its code. */
  classNames: Map<string, string>;
  matrix: PointSample;
  unit: string;
  /** The frame's `nodata` and `outside`, unless points were drawn in them. */
  unmapped: { class: string; area: number }[];
}

/** The matrix grows with the square of this. No legend is so long: such a column holds something else. */
const mostClasses = 1000;

/** Counts the points into a matrix that has every class of the frame and of both the sample's columns. */
export async function readSample(options: EstimateOptions, context: JobContext): Promise<LabelledMatrix> {
  if (options.map.toLowerCase() === options.reference.toLowerCase()) {
    throw usageError("reference", "names the same column as --map. Name the column of true classes.");
  }
  const sample = await context.table("sample", [options.map, options.reference]);
  const file = sample.name;
  if (sample.rowCount === 0) throw new AreaframeError("input", `${file} has no points.`, { file });
  const frame = await readFrame(options, context);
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
  const matrix = pointSample(
    {
      areas: classes.map((name) => areaOf.get(name) ?? 0),
      classCount: classes.length,
      strataAreClasses: true,
    },
    Array.from(rows, (mapped, row) => ({
      stratum: mapped,
      mapped,
      labels: [{ reference: columns[row], share: 1 }],
    })),
  );
  const remedy = (column: string): string =>
    `If the points were drawn within ${column}, name it with --stratum, and give its areas as --frame.`;
  warnOfIgnoredDesign(
    sample,
    { used: [options.map, options.reference], strata: rows, remedies: { strata: remedy, weights: remedy } },
    context.warn,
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
