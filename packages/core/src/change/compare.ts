/** Two years of one survey, compared in every area, district and the region. */
import { addUp } from "../small-area/index.ts";
import { type Estimate, type RowSettings, satterthwaite, sum, sumBy } from "../statistics/index.ts";
import { compositeOf } from "./composite.ts";
import { matchedChange } from "./matched.ts";
import { differenceSpread } from "./overlap.ts";
import type { CurrentSeason, Figure, Season } from "./season.ts";

/** An estimate of change whose error credits the overlap. */
export interface Anchor extends Figure {
  /** Set where a stratum has so few matches that the variance may be too low. */
  isThin?: boolean;
}

type Critical = RowSettings["critical"];

export interface Comparison {
  /** For each target, the segments that were surveyed in both years. */
  matches: Float64Array;
  /** For each target; none where the matches give none. */
  anchors: (Anchor | undefined)[];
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
  const thinStrata = matched?.thinStrata ?? [];
  const anchors = Array.from(areaSize, (_, k) => {
    const anchor = isWhole(k) ? region : matched?.figures[k];
    return anchor && { ...withMore(anchor, unseen[k]), isThin: thinStrata.length > 0 };
  });
  const found = { matches, anchors, thinStrata };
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

/**
 * The distance from the anchor is known, and need not be multiplied as a random error is. So the limits go no
 * further than is needed to take in the anchor's whole interval.
 */
function limitsBeside(
  anchor: Figure,
  { estimate, variance }: Figure,
  critical: Critical,
): Estimate["limits"] {
  const student = critical(anchor.degreesOfFreedom);
  const margin = Math.abs(estimate - anchor.estimate) + student * Math.sqrt(anchor.variance);
  // An anchor with no error has no interval to take in.
  const isNarrower = anchor.variance > 0 && margin < student * Math.sqrt(variance);
  return isNarrower ? { lower: estimate - margin, upper: estimate + margin } : undefined;
}

/**
 * D, the difference of two published figures. V = V(M) + (D − M)² about an anchor M, and without one V₁ + V₂.
 * Given `critical`, it may have limits narrower than Student's, unless the anchor is too thin to bear them.
 */
export function changeBetween(
  before: Figure,
  after: Figure,
  anchor?: Anchor,
  critical?: Critical,
): Figure & Pick<Estimate, "limits"> {
  const estimate = after.estimate - before.estimate;
  if (anchor && !Number.isNaN(after.variance)) {
    const change = beside(anchor, estimate);
    return critical && !anchor.isThin
      ? { ...change, limits: limitsBeside(anchor, change, critical) }
      : change;
  }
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
