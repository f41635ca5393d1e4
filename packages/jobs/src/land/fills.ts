/** The one check for a fill value that a map does not tag as no data, and that would be taken for land. */
import { isUnmapped, listOf, quote, type Warn } from "@areaframe/base";
import type { Tails } from "@areaframe/geo/zonal";
import type { LandMap } from "./map.ts";
import { byLayer, type LandTable, sumBy, sumByClass } from "./table.ts";

/** What a job has seen of a map. Each kind of sight can betray a fill value. */
export interface Sightings {
  /** The classes that were met. */
  classes?: readonly string[];
  /** The least and greatest value that was averaged. */
  extremes?: readonly number[];
  /** The ends of a sample of those values. */
  tails?: Tails;
  /** The land with the areas as its first layer, their names, and the land of the sampled segments. */
  survey?: { cells: LandTable; areas: readonly string[]; segments: LandTable };
}

const fillNames =
  /^(background|fill( ?values?)?|no[ _-]?data( ?values?)?|clouds? ?\/ ?no ?data|missing( data)?|out(side)? of (bounds|area)|outside( area)?|(not|non)[ -]observed|não observado|no observado|sem dados?|sin datos)$/i;

/** Samples that programs write for missing data, and that are seldom a real class or amount. */
const usualMarks = [
  -99_999,
  -32_768,
  -32_767,
  -9999,
  -999,
  32_767,
  65_535,
  -(2 ** 31),
  2 ** 31 - 1,
  2 ** 32 - 1,
];
/** Those for bytes. They are common classes too, as 0 is. */
const byteMarks = [255, -128];
/** Samples beyond this are marks too, such as the largest Float32. */
const hugeSample = 1e30;

/** The share of an area from which a usual fill would move its estimate by more than most standard errors. */
const largeShare = 0.1;
/** Any other class is more likely a lake or a city, unless it has this much. */
const mostOfArea = 0.5;

/** Whether a legend's name for a class says that it is not land of any kind. Legends may number their names. */
export function isFillName(name: string): boolean {
  return fillNames.test(name.replace(/^[\d.\s-]+/, "").trim());
}

function warnOfMark(
  { tiles, name }: LandMap,
  mark: number,
  outcome: string,
  warn: Warn,
  sign = "often marks missing data",
): void {
  const message = `${tiles.length > 1 ? "The raster" : name} holds ${mark}, which ${sign}, but is not named as no data, so it was ${outcome}. If it is a mark, give --nodata=${mark}.`;
  warn("suspect-nodata", message);
}

function warnOfClass(map: LandMap, value: string, warn: Warn): void {
  const name = map.legend.get(value);
  if (name === undefined) {
    if (usualMarks.includes(Number(value))) warnOfMark(map, Number(value), "counted as a class", warn);
  } else if (isFillName(name)) {
    const message = `Class ${value} is called ${quote(name)}, but the map does not mark it as no data, so it was counted as a class like any other. If it is ground that was not mapped, add --nodata ${value}.`;
    warn("fill-value", message);
  }
}

/** The sample behind a value, if it looks like a mark of missing data. */
function markBehind(
  value: number,
  { band, nodata, scale, offset }: LandMap["tiles"][number],
): number | undefined {
  const sample = (value - offset) / scale;
  if (Math.abs(sample) > hugeSample) return sample;
  const marks = band.bits === 8 && nodata.length === 0 ? byteMarks : usualMarks;
  return marks.find((mark) => mark * scale + offset === value);
}

/** What the file holds for a value, in as few digits as name it. */
function storedSample(value: number, { band, scale, offset }: LandMap["tiles"][number]): number {
  const sample = (value - offset) / scale;
  if (band.format !== 3) return Math.round(sample);
  const written = Array.from({ length: 9 }, (_, i) => Number(sample.toPrecision(i + 1)));
  return (band.bits === 32 && written.find((short) => Math.fround(short) === Math.fround(sample))) || sample;
}

/**
 * The extremes that a gap parts from all other values. A true value that is common has neighbours. A rare one may be
 * the end of a long tail, so it must lie much farther out, or be the only one below zero.
 */
function loneExtremes([least, greatest]: readonly number[], { low, high }: Tails): number[] {
  const isInner = ([value]: [number, number]): boolean => value > least && value < greatest;
  const [above, below] = [low, high].map((tail) => tail.filter(isInner).map(([value]) => value));
  // A mask, or an index of a few values, is all gaps.
  if (above.length < 4 || below.length < 4)
    return [least, greatest].filter(
      (value) =>
        least < greatest && (Math.abs(value) >= 1e15 || (value <= -99 && (above[0] ?? greatest) >= 0)),
    );
  const spread = below[0] - above[0];
  const isLone = (value: number, gap: number): boolean => {
    const isCommon = [...low, ...high].some(([known, count]) => known === value && count > 2);
    if (isCommon) return gap > (value === 0 ? 3 : 1) * spread;
    const isRound = /^(\d\d?0*|9+0?)$/.test(String(value));
    return gap > (value < 0 && above[0] >= 0 ? 3 : isRound ? 20 : 1e4) * spread;
  };
  return [
    ...(isLone(least, above[0] - least) ? [least] : []),
    ...(isLone(greatest, greatest - below[0]) ? [greatest] : []),
  ];
}

/** A class that covers much of an area and none of the sample. */
function warnOfUnsampled({ cells, areas, segments }: NonNullable<Sightings["survey"]>, warn: Warn): void {
  const sampled = new Set(Array.from(segments.classes, (place) => segments.names[place]));
  const by = byLayer(cells, 0, areas.length);
  const totals = sumBy(cells, { by });
  const where = (name: string): boolean => !sampled.has(name) && !isUnmapped(name);
  for (const [value, byArea] of sumByClass(cells, { by, where })) {
    const least = [0, ...byteMarks, ...usualMarks].includes(Number(value)) ? largeShare : mostOfArea;
    const shares = Array.from(byArea, ([area, hectares]) => ({ area, share: hectares / totals[area] }))
      .filter(({ share }) => share >= least)
      .sort((a, b) => b.share - a.share);
    if (shares.length === 0) continue;
    const covered = shares.map(({ area }) => areas[area]);
    const message = `Class ${value} is in no segment, but covers up to ${Math.round(100 * shares[0].share)}% of ${listOf(covered)}. It was taken as mapped land without the crop. If it fills ground that was not mapped, the estimates there are too low: add --nodata ${value}.`;
    warn("possible-fill", message, covered);
  }
}

/** The values to watch for in a layer of a derived map, whose own classes hide them. */
export function suspectsOf({
  tiles: [{ band, nodata, scale, offset }],
  legend,
}: LandMap): [number, number][] {
  const lowest = band.isSigned ? -(2 ** (band.bits - 1)) : 0;
  const fits = (mark: number): boolean =>
    band.format === 3 || (mark >= lowest && mark < lowest + 2 ** band.bits);
  const named = [...legend].flatMap(([value, name]) => (isFillName(name) ? Number(value) : []));
  const marks = [...named, ...usualMarks.filter(fits)].filter((mark) => !nodata.includes(mark));
  const suspects = marks.map((mark): [number, number] => [mark * scale + offset, mark * scale + offset]);
  return band.format === 3 ? [...suspects, [-Infinity, -hugeSample], [hugeSample, Infinity]] : suspects;
}

export function warnOfSuspect(map: LandMap, value: number, warn: Warn): void {
  const [{ scale, offset }] = map.tiles;
  const sample = (value - offset) / scale;
  if (Math.abs(sample) >= hugeSample) warnOfMark(map, sample, "compared as a value", warn);
  else warnOfClass(map, String(Math.round(sample)), warn);
}

export function warnOfFills(
  map: LandMap,
  { classes, extremes = [], tails, survey }: Sightings,
  warn: Warn,
): void {
  if (!map.derived) for (const value of new Set(classes)) warnOfClass(map, value, warn);
  const lone = tails ? loneExtremes(extremes, tails) : [];
  for (const value of extremes.filter(Number.isFinite)) {
    const mark = map.tiles.map((tile) => markBehind(value, tile)).find((sample) => sample !== undefined);
    if (mark !== undefined) warnOfMark(map, mark, "averaged", warn);
    else if (lone.includes(value))
      warnOfMark(
        map,
        storedSample(value, map.tiles[0]),
        "averaged",
        warn,
        "lies far outside its other values",
      );
  }
  if (survey) warnOfUnsampled(survey, warn);
}
