/** Signs that the points were not drawn as the options say. */
import { formatNumber, formatPercent, groupBy, isUnmapped, listOf, quote, type Warn } from "@areaframe/base";
import { hasGap, unsampledSquares } from "@areaframe/core/map-accuracy";
import { sum } from "@areaframe/core/statistics";
import { classesNamed } from "../land/classes.ts";
import { warnOfIgnoredDesign } from "../shared/ignored-design.ts";
import type { Point } from "./gather-points.ts";
import type { Inputs } from "./inputs.ts";
import type { SampleFile } from "./label-rows.ts";
import type { EstimateOptions } from "./options.ts";
import { inUnit, type MappedAreas } from "./read-frame.ts";
import type { Maps } from "./read-maps.ts";

/** Warns of a column of strata, drawn classes, weights, counts or ids that the options leave unused. */
export function checkColumns(
  file: SampleFile,
  points: readonly Point[],
  { sources, strata: known, classNames }: Inputs,
  options: EstimateOptions,
  warn: Warn,
): void {
  const rows = points.filter((point) => point.file === file && !point.first.astray).map(({ first }) => first);
  const table = file.table.select(rows.map(({ row }) => row));
  const strata = new Int32Array(rows.length);
  const members = [...groupBy(rows.keys(), (i) => rows[i].stratum).values()];
  members.forEach((own, stratum) => {
    for (const i of own) strata[i] = stratum;
  });
  // A column with one value in each stratum, as `draw points` writes, says nothing new.
  const redundant = table.columnNames.filter((column) => {
    if (!/strat/i.test(column)) return false;
    const { codes } = table.optionalLabels(column);
    return members.every((own) => own.every((i) => codes[i] === codes[own[0]]));
  });
  const otherMap = options.raster
    ? " If they were drawn from another map, give that as --strata-raster."
    : "";
  const classOf = (text: string): string | undefined =>
    [text.replace(/[.,]0+$/, ""), ...classesNamed(text, classNames)].find((name) =>
      known.names.includes(name),
    );
  warnOfIgnoredDesign(
    table,
    {
      // Points may have been drawn within the map's classes as well as the strata.
      used: [
        ...file.used.filter((column) => sources.strataAreClasses || column !== options.map),
        options.stratum,
        ...redundant,
      ],
      strata,
      cells: rows.map(({ stratum, map, label }) => [stratum, map, label].join()),
      map:
        sources.strataAreClasses && !options.map
          ? { classes: rows.map(({ map }) => map), classOf }
          : undefined,
      remedies: {
        classes: (column) =>
          `Give the map that they were drawn from as --strata-raster, or --stratum ${column} with each stratum's area in --frame.`,
        quotas: (column) =>
          `Give --stratum ${quote(options.stratum ?? options.map ?? "CLASS")},${column}, with the area of each pair in --frame${options.stratum || options.map ? "" : ", where CLASS is a column of the classes as drawn"}.`,
        counts: (column) => `Give --count ${column}.`,
        ids: (column) => `Give --point ${column}.`,
        strata: (column) => `Give --stratum ${column}, with each stratum's area in --frame.${otherMap}`,
        weights: (column) =>
          `Name the strata that give those weights with --stratum, or use estimate stratified --weight ${column}.${otherMap}`,
        clusters: (column) =>
          `If they are labels of one point, give --point ${column}. For clusters of points, use estimate stratified --cluster ${column}.`,
      },
    },
    warn,
  );
}

const partialRemedy =
  "If the points were drawn within boundaries, give those as --areas: otherwise the estimates are stretched over land that was never sampled.";

/** Warns if the weights of `draw points`, or the land that has no point, show that only part of the count was sampled. */
export function checkExtent(
  points: readonly Point[],
  { strata, counties, squareOf }: Maps & { strata: MappedAreas },
  options: EstimateOptions,
  warn: Warn,
): void {
  const rows = points.map(({ first }) => first).filter(({ astray }) => !astray);
  const drawn = groupBy(rows, ({ stratum }) => stratum);
  const sampledIn = (areas: readonly number[]): number =>
    sum(areas.filter((_, h) => drawn.has(strata.names[h])));
  const counted = sampledIn(strata.areas);
  const [weighed] = inUnit([sum(points.map(({ first }) => first.weight ?? Number.NaN))], options);
  if (weighed < 0.99 * counted) {
    const sums = `${formatNumber(weighed)} ${strata.unit}, but their strata cover ${formatNumber(counted)} of ${strata.file}`;
    warn(
      "partial-sample",
      `The points' weights add up to ${sums}. ${partialRemedy} If a random part of the sample was left out, the estimates hold.`,
    );
    return;
  }
  const density = strata.names.map((name, h) => (drawn.get(name)?.length ?? 0) / (strata.areas[h] || 1));
  const foundIn = (
    parts: readonly number[],
    partOf: (row: Point["first"]) => number | undefined,
  ): number[] => {
    const found = parts.map(() => 0);
    for (const row of rows) found[partOf(row) ?? 0]++;
    return found;
  };
  const inCounties = strata.inCounties?.map((areas) => sum(areas.map((area, h) => area * density[h]))) ?? [];
  const inEach = foundIn(inCounties, ({ county }) => county);
  const emptyCounties = hasGap(inCounties, inEach)
    ? (counties?.names.filter((_, k) => !inEach[k] && inCounties[k] > 0) ?? [])
    : [];
  const inSquares = strata.inSquares?.(density) ?? [];
  const emptySquares = squareOf
    ? unsampledSquares(
        inSquares,
        foundIn(inSquares, ({ pixel }) => pixel && squareOf(pixel)),
      )
    : [];
  if (emptyCounties.length + emptySquares.length === 0) return;
  const land = strata.inSquares?.(density.map(Math.sign)) ?? [];
  const share = sum(emptySquares.map((square) => land[square])) / counted;
  const where = emptyCounties.length
    ? listOf(emptyCounties)
    : `parts of ${strata.file} that hold ${formatPercent(share, 0)} of the land`;
  warn(
    "partial-sample",
    `No point lies in ${where}, which is too much to be chance. ${partialRemedy}`,
    emptyCounties,
  );
}

/** Where the strata are not the map's classes, the two need not cover the same land. */
export function checkMapCoversStrata(
  points: readonly Point[],
  strata: MappedAreas,
  mapped: MappedAreas,
  warn: Warn,
): void {
  const unmapped = points.filter(({ first }) => isUnmapped(first.map ?? "")).map(({ name }) => name);
  if (unmapped.length)
    warn(
      "points-unmapped",
      `${mapped.file} has no class at the points ${listOf(unmapped)}. They count towards the areas, and as wrongly mapped.`,
    );
  const [ofStrata, ofMap] = [strata, mapped].map(({ names, areas }) =>
    sum(areas.filter((_, k) => !isUnmapped(names[k]))),
  );
  if (strata.unit === mapped.unit && Math.abs(ofMap / ofStrata - 1) > 0.01)
    warn(
      "extents-differ",
      `The classes of ${mapped.file} cover ${formatNumber(ofMap)} ${mapped.unit}, and the strata of ${strata.file} ${formatNumber(ofStrata)}. The estimates are for the strata's land, and the pixel counts for the map's.`,
    );
}

/** The columns of a sheet of `draw points`, which a labelling tool may have put "pl_" before; and those of a blind one. */
const drawnColumns = [
  [/^(pl_)?(point|plot_?id)$/i, /^(pl_)?stratum$/, /^(pl_)?weight$/],
  [/^PLOTID$/, /^LAT$/, /^LON$/],
];

export function warnOfUnusedDesign(files: readonly SampleFile[], warn: Warn): void {
  const isOurs = ({ table }: SampleFile): boolean =>
    drawnColumns.some((patterns) =>
      patterns.every((pattern) => table.columnNames.some((name) => pattern.test(name))),
    );
  // A labelling tool renames the columns, and keeps the places to nine decimals.
  const hasOurPlaces = ({ rows }: SampleFile): boolean =>
    rows.every(({ id = "" }) => /^\d+$/.test(id)) &&
    rows.filter(({ x }) => /\.\d{9}$/.test(String(x))).length > 0.75 * rows.length;
  const own = files.find((file) => isOurs(file) || hasOurPlaces(file));
  if (own)
    warn(
      "design-assumed",
      `${own.table.name} looks like a sample of draw points. If it is, give the .design.json that was saved with it as --design. Without that, the strata are worked out again from these options, and the figures are wrong if they are not those of the draw.`,
    );
}
