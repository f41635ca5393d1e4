/** The segments that were surveyed in both years, as a sample of differences. */
import { collapseLoneStrata } from "../sampling/index.ts";
import { buildFrame, SampleFits, Tabulation } from "../small-area/index.ts";
import { sumBy } from "../statistics/index.ts";
import {
  type CurrentSeason,
  type Figure,
  hierarchicalFigures,
  type Parts,
  type Season,
  totalWithParts,
} from "./season.ts";

export interface MatchedChange {
  /** M, for each target: `hierarchical` on the differences, with the map's differences as auxiliaries. */
  figures: Figure[];
  /** The region's parts, u_M. */
  parts: Parts;
  /** Whether the map differs between the years. */
  hasNewMap: boolean;
  /** The strata that hold over a fifth of the total and have too few matches to show how it changed. */
  thinStrata: number[];
}

/** A stratum is thin with fewer matches, or if its share of the total is more times its share of the matches. */
const [fewMatches, mostPerMatch] = [20, 2.5];

/** One map in both years must give exact zeros, not a slope fitted to rounding errors. */
function difference(after: number, before: number): number {
  return Math.abs(after - before) > 1e-9 * Math.abs(after) ? after - before : 0;
}

/** A stratum with one match joins its neighbour for its variance. One with no sample this year keeps its lender. */
function lendersOf(matches: Float64Array, { frame, stratumCount, lender }: Tabulation): Int32Array {
  const names = Array.from(matches, (_, h) => String(h));
  const leaders = Int32Array.from(matches.keys());
  for (const group of collapseLoneStrata({ names, sizes: frame.stratumSize, sampleSizes: matches })) {
    const leader = group.reduce((most, h) => (matches[h] > matches[most] ? h : most));
    for (const h of group) leaders[h] = leader;
  }
  return leaders.map((leader, h) => (stratumCount[h] ? leader : leaders[lender[h]]));
}

/** Undefined if a sampled stratum has no match, or the matches are too few to give a variance. */
export function matchedChange(last: Season, now: CurrentSeason): MatchedChange | undefined {
  const { table } = now.fits;
  const { frame, sample } = table;
  const placeOf = new Map(last.ids.map((id, i) => [id, i]));
  const shared = [...now.ids.keys()].filter((i) => placeOf.has(now.ids[i]));
  const cell = Int32Array.from(shared, (i) => sample.cell[i]);
  const matches = sumBy(
    cell.map((own) => frame.stratum[own]),
    frame.stratumCount,
    () => 1,
  );
  if (matches.some((count, h) => count === 0 && table.stratumCount[h] > 0)) return undefined;

  const differences = (after: Float64Array, before: Float64Array): Float64Array =>
    Float64Array.from(shared, (i) => difference(after[i], before[placeOf.get(now.ids[i]) as number]));
  const x = now.x.slice(0, last.x.length).map((values, j) => differences(values, last.x[j]));
  const means = x.map((_, j) =>
    now.xTotals[j].map((total, c) => difference(total, last.xTotals[j][c]) / frame.size[c]),
  );
  const fits = new SampleFits(
    new Tabulation(buildFrame({ ...frame, means }), lendersOf(matches, table)),
    "design",
  );
  fits.load({ cell, x, y: differences(now.y, last.y) });
  const figures = hierarchicalFigures(fits);
  if (figures.some(({ estimate, variance }) => Number.isNaN(estimate + variance))) return undefined;
  const ids = shared.map((i) => now.ids[i]);
  const thinStrata = [...matches.keys()].filter((h) => {
    const share = (frame.stratumSize[h] * table.meanOf(h)) / now.total;
    const isThin = matches[h] < fewMatches || share > (mostPerMatch * matches[h]) / ids.length;
    return now.total > 0 && share > 0.2 && isThin && fits.table.unsampledShare(h) > 0;
  });
  return {
    thinStrata,
    figures,
    parts: totalWithParts(fits, ids).u,
    hasNewMap: means.some((own) => own.some(Boolean)),
  };
}
