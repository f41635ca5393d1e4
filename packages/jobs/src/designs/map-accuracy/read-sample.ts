import { AreaframeError, countOf, formatNumber, isUnmapped, listOf, quote } from "@areaframe/base";
import { type Cell, type County, type PointSample, pointSample } from "@areaframe/core/map-accuracy";
import { compareLabels } from "@areaframe/core/sampling";
import { sum } from "@areaframe/core/statistics";
import type { JobContext } from "../../framework/context.ts";
import { usageError } from "../../framework/usage.ts";
import { type AgreementCounts, agreementOf, usablePoints } from "./agreement.ts";
import { checkColumns, checkExtent, checkMapCoversStrata } from "./check-design.ts";
import { gatherPoints, type Point, sharesOf } from "./gather-points.ts";
import { parseLabels, respell } from "./labels.ts";
import type { EstimateOptions } from "./options.ts";
import { type MappedAreas, readFrame } from "./read-frame.ts";
import type { Maps } from "./read-maps.ts";
import { nameOfFiles, readRows, type SampleFile } from "./read-rows.ts";
import type { LeftOut } from "./results.ts";
import type { Sources } from "./sources.ts";

export interface NamedCounty extends County {
  name: string;
  /** The share of it that no stratum covers. */
  unmappedShare: number;
}

export interface LabelledSample {
  sampleFile: string;
  frameFile: string;
  classes: string[];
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
  outlines?: NonNullable<Maps["counties"]>["outlines"];
  agreement?: AgreementCounts;
  leftOut: LeftOut[];
}

/** The matrix grows with the square of this. No legend is so long: such a column holds something else. */
const mostClasses = 1000;

/** The inputs as they were read. */
interface Inputs extends Maps {
  files: SampleFile[];
  strata: MappedAreas;
  classNames: ReadonlyMap<string, string>;
}

async function readInputs(sources: Sources, options: EstimateOptions, context: JobContext): Promise<Inputs> {
  const files = await readRows(options, context, sources.base !== undefined);
  const frame = options.frame === undefined ? undefined : await readFrame(options, context);
  const hasRaster = options.raster !== undefined || options.strataRaster !== undefined;
  const maps = hasRaster
    ? await (await import("./read-maps.ts")).readMaps(files, sources, options, context)
    : {};
  const strata = frame ?? (maps.strata as MappedAreas);
  const legend =
    options.raster || options.legend
      ? await (await import("../../maps/count/class-names.ts")).readClassNames(context, {
          ...options,
          rule: "center",
        })
      : [];
  const classNames = new Map([...(sources.strataAreClasses ? strata.classNames : []), ...legend]);
  const mapped = sources.strataAreClasses ? strata : maps.mapped;
  // A frame in another unit cannot stand beside the raster's hectares.
  return { ...maps, files, strata, classNames, mapped: mapped?.unit === strata.unit ? mapped : undefined };
}

/** Spells every row's label, map class and stratum as the map and the strata do. */
function matchNames(
  { files, strata, mapped, classNames }: Inputs,
  sources: Sources,
  options: EstimateOptions,
  { warn }: JobContext,
): void {
  const rows = files.flatMap((file) => file.rows);
  if (options.map && mapped) respell(files, "map", { ...mapped, classNames }, warn);
  if (options.stratum)
    respell(
      files,
      "stratum",
      { ...strata, classNames: sources.strataAreClasses ? classNames : strata.classNames },
      warn,
    );
  const known = mapped ?? {
    file: nameOfFiles(files),
    names: [...new Set(rows.flatMap(({ map }) => map ?? []))],
  };
  respell(files, "label", { ...known, classNames }, warn, parseLabels(options.labels));
  if (!sources.strataAreClasses) return;
  if (options.stratum && rows.some(({ astray, map, stratum }) => !astray && map !== stratum))
    throw usageError(
      "stratum",
      `names strata that are not the classes of ${strata.file}. Give their areas as --frame, or their map as --strata-raster in place of --stratum.`,
    );
  for (const row of rows) row.stratum = row.map;
}

function distinct(
  points: readonly Point[],
  namesOf: (point: Point) => string | string[] | undefined,
): string[] {
  return [...new Set(points.flatMap((point) => namesOf(point) ?? []))];
}

/** Refuses a sample of which nothing can be used. */
function checkMatches(
  points: readonly Point[],
  { files, strata, mapped }: Inputs,
  sources: Sources,
  options: EstimateOptions,
): void {
  const file = nameOfFiles(files);
  const refusal = (problem: string, column?: string): AreaframeError =>
    new AreaframeError("input", `${file} has ${problem}`, { file, column });
  if (points.length === 0)
    throw refusal(
      `no point with a label in ${quote(options.reference)}${options.areas ? " within --areas" : ""}.`,
      options.reference,
    );
  const drawn = distinct(points, ({ first }) => first.stratum);
  if (!strata.names.some((name, h) => strata.areas[h] > 0 && drawn.includes(name))) {
    const [ours, theirs, remedy] = sources.strataAreClasses
      ? ["map classes", "classes", "--map or --frame-class"]
      : ["strata", "strata", "--stratum or --frame-stratum"];
    throw refusal(
      `the ${ours} ${listOf(drawn)}, and ${strata.file} gives none of them an area: its ${theirs} are ${listOf(strata.names)}. Use the same labels in both, or name other columns with ${remedy}.`,
      options.stratum ?? options.map,
    );
  }
  const labels = distinct(points, ({ parts }) => parts.flat());
  const classes = mapped?.names ?? distinct(points, ({ first }) => first.map);
  const isFromTables = sources.strataAreClasses && !options.raster;
  if (!isFromTables && !labels.some((label) => classes.includes(label)))
    throw refusal(
      `the labels ${listOf(labels)}, and none is a class of the map, which has ${listOf(classes.filter((name) => !isUnmapped(name)))}. Say what each means with --labels, as in Crop=1,Other=0, or name the classes with --legend.`,
      options.reference,
    );
}

/** The amounts of a frame or a count, in the order of `names`. */
function aligned(names: readonly string[], source: MappedAreas): (amounts: readonly number[]) => number[] {
  const places = new Map(source.names.map((name, place) => [name, place]));
  return (amounts) => names.map((name) => amounts[places.get(name) ?? -1] ?? 0);
}

/** Every class and stratum that the map, the frame or a point has. */
function listNames(
  points: readonly Point[],
  { files, strata, mapped }: Inputs,
  sources: Sources,
  context: JobContext,
): Pick<LabelledSample, "classes" | "strata"> {
  const listed = (source?: MappedAreas): string[] => source?.names.filter((name) => !isUnmapped(name)) ?? [];
  const sorted = (names: string[]): string[] => [...new Set(names)].sort(compareLabels);
  const classes = sorted([
    ...listed(mapped),
    ...distinct(points, ({ first, parts }) => [first.map as string, ...parts.flat()]),
  ]);
  if (classes.length > mostClasses) {
    const file = nameOfFiles(files);
    const message = `${file} and ${strata.file} hold ${countOf(classes.length, "class", "classes")}, and the most is ${formatNumber(mostClasses)}. Check that --map, --reference and --frame-class name columns of classes.`;
    throw new AreaframeError("input", message, { file });
  }
  const names = sources.strataAreClasses
    ? classes
    : sorted([...listed(strata), ...distinct(points, ({ first }) => first.stratum)]);
  const cells = Math.min(points.length, names.length * classes.length ** 2);
  context.spend(
    classes.length * (classes.length + cells + 100 * Math.min(names.length, points.length)),
    "Merge some classes.",
  );
  return { classes, strata: names };
}

/** Reads the points, with every class and stratum of the map, the frame and the sample. */
export async function readSample(
  sources: Sources,
  options: EstimateOptions,
  context: JobContext,
): Promise<LabelledSample> {
  const { warn } = context;
  const inputs = await readInputs(sources, options, context);
  const { files, strata: frame, mapped, counties } = inputs;
  const sampleFile = nameOfFiles(files);
  matchNames(inputs, sources, options, context);
  const all = gatherPoints(files, options, warn);
  const { kept, leftOut } = usablePoints(all, sampleFile, warn);
  checkMatches(kept, inputs, sources, options);
  for (const file of files) checkColumns(file, options, warn);
  if (sources.counted) checkExtent(all, inputs, options, warn);
  if (!sources.strataAreClasses && mapped) checkMapCoversStrata(kept, frame, mapped, warn);

  const { classes, strata } = listNames(kept, inputs, sources, context);
  const [classAt, stratumAt] = [classes, strata].map(
    (names) => new Map(names.map((name, place) => [name, place])),
  );
  const cellOf = (point: Point): Cell => ({
    stratum: stratumAt.get(point.first.stratum as string) as number,
    mapped: classAt.get(point.first.map as string) as number,
    labels: sharesOf(point).map(({ label, ...shares }) => ({
      reference: classAt.get(label) as number,
      ...shares,
    })),
    count: 1,
  });
  const drawn = new Set(kept.map(({ first }) => first.stratum));
  const isLeftOut = (name: string): boolean => isUnmapped(name) && !drawn.has(name);
  const inStrata = aligned(strata, frame);
  const inClasses = mapped && aligned(classes, mapped);
  const areas = inStrata(frame.areas).map((area, h) => (isLeftOut(strata[h]) ? 0 : area));
  const pixels = frame.pixels
    ? inStrata(frame.pixels).map((count) => count || Infinity)
    : strata.map(() => Infinity);
  const design = { areas, classCount: classes.length, strataAreClasses: sources.strataAreClasses };
  const sample = pointSample(design, kept.map(cellOf));
  // More points than pixels were not drawn as pixels. Olofsson's error, for the map's own classes, has no such factor.
  if (!sources.strataAreClasses && sample.points.every((n, h) => n <= pixels[h])) sample.pixels = pixels;
  const inCounties = counties?.names.map((): Cell[] => []) ?? [];
  for (const point of kept) inCounties[point.first.county ?? -1]?.push(cellOf(point));
  return {
    sampleFile,
    frameFile: frame.file,
    classes,
    classNames: new Map(
      [...inputs.classNames].filter(([code]) => frame.classNames.size || classAt.has(code)),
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
      unmappedShare: unmappedShare(frame, k),
    })),
    outlines: counties?.outlines,
    agreement: agreementOf(all, warn),
    leftOut,
  };
}

function unmappedShare({ names, inCounties }: MappedAreas, county: number): number {
  const areas = inCounties?.[county] ?? [];
  return sum(areas.filter((_, h) => isUnmapped(names[h]))) / (sum(areas) || 1);
}
