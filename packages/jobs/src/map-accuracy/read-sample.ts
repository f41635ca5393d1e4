import { AreaframeError, compareLabels, countOf, formatNumber, isUnmapped, type Warn } from "@areaframe/base";
import { type Cell, type County, type PointSample, pointSample } from "@areaframe/core/map-accuracy";
import { sum } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import type { NamedDesign } from "../point-design/read-design.ts";
import { type AgreementCounts, agreementOf, usablePoints } from "./agreement.ts";
import { checkColumns, checkExtent, checkMapCoversStrata, warnOfUnusedDesign } from "./check-design.ts";
import { classingOf } from "./class-cells.ts";
import { gatherPoints, type Point } from "./gather-points.ts";
import type { Inputs } from "./inputs.ts";
import { classlessStrata, countsOf, describeDesign, warnOfUnrelatedLabels } from "./join-design.ts";
import { matchClasses } from "./match-classes.ts";
import type { EstimateOptions } from "./options.ts";
import { readColumns, warnOfShares } from "./read-columns.ts";
import type { MappedAreas } from "./read-frame.ts";
import { checkMatches, namesAt, readInputs } from "./read-inputs.ts";
import type { Maps } from "./read-maps.ts";
import { nameOfFiles } from "./read-rows.ts";
import type { DesignUsed, LeftOut } from "./results.ts";

export interface NamedCounty extends County {
  name: string;
  /** Its area in the count of the strata, and the part of that which no stratum covers. */
  counted: number;
  unmapped: number;
}

export interface LabelledSample {
  sampleFile: string;
  frameFile: string;
  classes: string[];
  /** Whether a map is set beside the labels, so that there are accuracies. */
  judgesMap: boolean;
  /** The class that the answer is to lead with, if the options name one. */
  asked?: string;
  /** The name of each class that has one, by its code. */
  classNames: ReadonlyMap<string, string>;
  strata: string[];
  /** The pixels of each stratum, or Infinity where they are not known. */
  pixels: number[];
  sample: PointSample;
  /** The mapped area of each class, where it is known. */
  mapped?: number[];
  unit: string;
  /** The frame's `nodata` and `outside`, unless points were drawn in them. */
  unmapped: { class: string; area: number }[];
  counties?: NamedCounty[];
  districts?: Maps["districts"];
  outlines?: NonNullable<Maps["counties"]>["outlines"];
  agreement?: AgreementCounts;
  leftOut: LeftOut[];
  /** The points that the estimates use, each as a cell of its own. */
  points: { name: string; county?: number; cell: Cell }[];
  drawn?: { design: NamedDesign; used: DesignUsed; classless: string[] };
}

/** The matrix grows with the square of this. No legend is so long: such a column holds something else. */
const mostClasses = 1000;

/** The amounts of a frame or a count, in the order of `names`. */
function aligned(names: readonly string[], source: MappedAreas): (amounts: readonly number[]) => number[] {
  const places = new Map(source.names.map((name, place) => [name, place]));
  return (amounts) => names.map((name) => amounts[places.get(name) ?? -1] ?? 0);
}

/** Every stratum that the frame or a point has. */
function listStrata(
  points: readonly Point[],
  classes: string[],
  { sources, files, strata }: Inputs,
  context: JobContext,
): string[] {
  if (classes.length > mostClasses) {
    const file = nameOfFiles(files);
    const message = `${file} and ${strata.file} hold ${countOf(classes.length, "class", "classes")}, and the most is ${formatNumber(mostClasses)}. Check that --map, --reference and --frame-class name columns of classes.`;
    throw new AreaframeError("input", message, { file });
  }
  const names = sources.strataAreClasses
    ? classes
    : [
        ...new Set([
          ...strata.names.filter((name) => !isUnmapped(name)),
          ...namesAt(points, ({ first }) => first.stratum),
        ]),
      ].sort(compareLabels);
  const cells = Math.min(points.length, names.length * classes.length ** 2);
  context.spend(
    classes.length * (classes.length + cells + 100 * Math.min(names.length, points.length)),
    "Merge some classes.",
  );
  return names;
}

/** What a design shows of the labelled points. In a stratum that is no class, the map's class is not known. */
function withDesign(
  read: Inputs,
  kept: Point[],
  { hasClasses, isOwnMap }: { hasClasses: boolean; isOwnMap: boolean },
  warn: Warn,
): { inputs: Inputs; kept: Point[] } & Pick<LabelledSample, "drawn"> {
  if (!read.drawn) return { inputs: read, kept };
  const used = describeDesign(read.drawn, kept, warn);
  if (hasClasses) warnOfUnrelatedLabels(kept, read.drawn, read.files, warn);
  const classless = hasClasses && isOwnMap ? classlessStrata(kept, read.classNames, warn) : [];
  const points = kept.map((point) =>
    classless.includes(point.first.map as string)
      ? { ...point, first: { ...point.first, map: "nodata" } }
      : point,
  );
  const inputs = classless.length
    ? { ...read, sources: { strataAreClasses: false }, mapped: undefined }
    : read;
  return { inputs, kept: points, drawn: { design: read.drawn.design, used, classless } };
}

/** Reads the points, with every class and stratum of the map, the frame and the sample. */
export async function readSample(options: EstimateOptions, context: JobContext): Promise<LabelledSample> {
  const { warn } = context;
  const read = await readInputs(options, context);
  const { inputs: matched, judgesMap, asked } = matchClasses(readColumns(read, options, warn), options, warn);
  const { files } = matched;
  const sampleFile = nameOfFiles(files);
  const hasClasses = judgesMap && !options.continuous;
  const all = await gatherPoints(files, read.pixelSide, options, warn);
  const { kept: usable, leftOut } = usablePoints(all, sampleFile, warn, read.drawn !== undefined);
  checkMatches(usable, { ...matched, sources: read.sources }, options);
  if (!read.drawn) {
    for (const file of files) checkColumns(file, all, read, options, warn);
    warnOfUnusedDesign(files, warn);
  }
  if (read.sources.counted) checkExtent(all, read, options, warn);
  if (judgesMap && !read.sources.strataAreClasses && read.mapped)
    checkMapCoversStrata(usable, read.strata, read.mapped, warn);
  const { inputs, kept, drawn } = withDesign(
    matched,
    usable,
    { hasClasses, isOwnMap: read.sources.strataAreClasses },
    warn,
  );
  const { sources, strata: frame, mapped, counties } = inputs;

  const { classes, cellOf: classesOf } = classingOf(kept, inputs, options);
  warnOfShares(classes, sampleFile, warn);
  const strata = listStrata(kept, classes, inputs, context);
  const stratumAt = new Map(strata.map((name, place) => [name, place]));
  const counts = drawn ? countsOf(kept) : new Map<Point, number>();
  const cellOf = (point: Point): Cell => ({
    stratum: stratumAt.get(point.first.stratum as string) as number,
    ...classesOf(point),
    count: point.first.count ?? counts.get(point) ?? 1,
  });
  const sampled = new Set(kept.map(({ first }) => first.stratum));
  const isLeftOut = (name: string): boolean => isUnmapped(name) && !sampled.has(name);
  const inStrata = aligned(strata, frame);
  const inClasses = mapped && aligned(classes, mapped);
  const areas = inStrata(frame.areas).map((area, h) => (isLeftOut(strata[h]) ? 0 : area));
  const pixels = frame.pixels
    ? inStrata(frame.pixels).map((count) => count || Infinity)
    : strata.map(() => Infinity);
  const design = { areas, classCount: classes.length, strataAreClasses: sources.strataAreClasses };
  const points = kept.map((point) => ({ name: point.name, county: point.first.county, cell: cellOf(point) }));
  const sample = pointSample(
    design,
    points.map(({ cell }) => cell),
  );
  sample.points = sample.points.map(Math.round);
  // More points than pixels were not drawn as pixels. Olofsson's error, for the map's own classes, has no such factor.
  const hasFactor = !read.sources.strataAreClasses || Boolean(drawn?.classless.length);
  if (hasFactor && sample.points.every((n, h) => n <= pixels[h])) sample.pixels = pixels;
  const inCounties = counties?.names.map((): Cell[] => []) ?? [];
  for (const { county = -1, cell } of points) inCounties[county]?.push(cell);
  return {
    sampleFile,
    frameFile: frame.file,
    classes,
    judgesMap,
    asked: options.continuous ? classes[0] : asked,
    classNames: new Map(
      [...inputs.classNames].filter(([code]) => frame.classNames.size || classes.includes(code)),
    ),
    strata,
    pixels,
    sample,
    mapped: sources.strataAreClasses ? areas : mapped && inClasses?.(mapped.areas),
    unit: frame.unit,
    unmapped: frame.names.flatMap((name, h) =>
      isLeftOut(name) && frame.areas[h] ? { class: name, area: frame.areas[h] } : [],
    ),
    counties: counties?.names.map((name, k) => ({
      name,
      cells: pointSample(design, inCounties[k]).cells,
      land: frame.inCounties && inStrata(frame.inCounties[k]),
      mapped: mapped?.inCounties && inClasses?.(mapped.inCounties[k]),
      ground: read.mapped?.inCounties && sum(read.mapped.inCounties[k]),
      ...coverOf(frame, k),
    })),
    districts: inputs.districts,
    outlines: counties?.outlines,
    agreement: options.continuous ? undefined : agreementOf(all, options, warn),
    leftOut: drawn
      ? drawn.used.unlabelled.flatMap(({ points }) =>
          points.map((point) => ({ point, reason: "unlabelled" as const })),
        )
      : leftOut,
    points,
    drawn,
  };
}

function coverOf(
  { names, inCounties }: MappedAreas,
  county: number,
): Pick<NamedCounty, "counted" | "unmapped"> {
  const areas = inCounties?.[county] ?? [];
  return { counted: sum(areas), unmapped: sum(areas.filter((_, h) => isUnmapped(names[h]))) };
}
