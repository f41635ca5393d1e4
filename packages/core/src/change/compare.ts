/** Two years of one survey, compared in every area, district and the region. */
import { addUp } from "../small-area/index.ts";
import { satterthwaite, sum, sumBy } from "../statistics/index.ts";
import { compositeOf } from "./composite.ts";
import { matchedChange } from "./matched.ts";
import { differenceSpread } from "./overlap.ts";
import type { CurrentSeason, Figure, Season } from "./season.ts";

export interface Comparison {
  /** For each target, the segments that were surveyed in both years. */
  matches: Float64Array;
  /** For each target, an estimate of change whose error credits the overlap; none where the matches give none. */
  anchors: (Figure | undefined)[];
  /** See `MatchedChange`. */
  thinStrata: number[];
  /** Absent where the matches give no estimate of change. */
  composite?: Season["composite"] & { weight: number; levels: Figure[]; changes: Figure[] };
}

/** Another estimate of what `anchor` estimates errs by the anchor's error and by its distance from it. */
function beside(anchor: Figure, estimate: number): Figure {
  const variance = anchor.variance + (estimate - anchor.estimate) ** 2;
  return { estimate, variance, degreesOfFreedom: anchor.degreesOfFreedom };
}

function withMore(figure: Figure, variance: number): Figure {
  return { ...figure, variance: figure.variance + variance };
}

export function compareSeasons(last: Season, now: CurrentSeason): Comparison {
  const { table } = now.fits;
  const { areaSize, areaCount } = table.frame;
  const isWhole = (k: number): boolean => areaSize[k] >= (1 - 1e-12) * areaSize[areaCount];
  const earlier = new Set(last.ids);
  const areaOf = table.sample.cell.map((cell) => table.frame.area[cell]);
  const matches = addUp(
    table.frame,
    sumBy(areaOf, areaSize.length, (i) => Number(earlier.has(now.ids[i]))),
  );
  const matched = matchedChange(last, now);
  // Land that one map leaves unseen in both years drops out of the change.
  const unseen = now.unseen.map((own, k) => (matched?.hasNewMap === false ? 0 : own + last.unseen[k]));
  const region = { estimate: now.total - last.total, ...differenceSpread(last.parts, now.parts, table) };
  const anchors = Array.from(areaSize, (_, k) => {
    const anchor = isWhole(k) ? region : matched?.figures[k];
    return anchor && withMore(anchor, unseen[k]);
  });
  const found = { matches, anchors, thinStrata: matched?.thinStrata ?? [] };
  if (!matched || last.composite.totals.some(Number.isNaN)) return found;
  const { region: whole, ...composite } = compositeOf(last, now, matched);
  const levels = Array.from(composite.totals, (total, k) =>
    withMore(isWhole(k) ? whole.level : beside(now.levels[k], total), now.unseen[k]),
  );
  const changes = Array.from(composite.totals, (total, k) =>
    isWhole(k)
      ? withMore(whole.change, unseen[k])
      : beside(anchors[k] as Figure, total - last.composite.totals[k]),
  );
  return { ...found, composite: { ...composite, levels, changes } };
}

/** D, the difference of two published figures. V = V(M) + (D − M)² about an anchor M, and without one V₁ + V₂. */
export function changeBetween(before: Figure, after: Figure, anchor?: Figure): Figure {
  const estimate = after.estimate - before.estimate;
  if (anchor && !Number.isNaN(after.variance)) return beside(anchor, estimate);
  const variances = [before.variance, after.variance];
  const degreesOfFreedom = satterthwaite(variances, [before.degreesOfFreedom, after.degreesOfFreedom]);
  return { estimate, variance: before.variance + after.variance, degreesOfFreedom };
}

/** A sum of figures whose errors may be wholly correlated. */
export function sumOfFigures(figures: Figure[]): Figure {
  return {
    estimate: sum(figures.map(({ estimate }) => estimate)),
    variance: sum(figures.map(({ variance }) => Math.sqrt(variance))) ** 2,
    degreesOfFreedom: figures[0].degreesOfFreedom,
  };
}
