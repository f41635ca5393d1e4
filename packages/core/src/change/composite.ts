/** The composite estimator: this year's total, averaged with last year's composite carried forward by the matched change. */
import { addUp, type Frame } from "../small-area/index.ts";
import { isAmount } from "../statistics/index.ts";
import type { MatchedChange } from "./matched.ts";
import { spreadOf } from "./overlap.ts";
import type { CurrentSeason, Figure, Parts, Season } from "./season.ts";

export interface Composite {
  /** K, the weight of the figure that was carried forward. */
  weight: number;
  totals: Float64Array;
  /** U, for every segment that was ever sampled. */
  parts: Parts;
  /** The region's total, and its change since the last composite. */
  region: { level: Figure; change: Figure };
}

/** K = k ρ / (1 − ρ (1 − k)), for the matched share k and the correlation ρ ≥ 0. With k = 0.8 and ρ = 0.5 it is 4/9. */
function weightOf(before: Parts, after: Parts): number {
  let [matched, products, first, second] = [0, 0, 0, 0];
  for (const [id, { part }] of after) {
    const earlier = before.get(id)?.part;
    if (earlier === undefined) continue;
    matched++;
    products += earlier * part;
    first += earlier * earlier;
    second += part * part;
  }
  const share = matched / after.size;
  const correlation = products > 0 ? Math.min(1, products / Math.sqrt(first * second)) : 0;
  return (share * correlation) / (1 - correlation * (1 - share));
}

function weightedSum(...terms: [weight: number, parts: Parts][]): Parts {
  const sums: Parts = new Map();
  for (const [weight, parts] of terms)
    for (const [id, { stratum, part }] of parts)
      sums.set(id, { stratum, part: (sums.get(id)?.part ?? 0) + weight * part });
  return sums;
}

/** Raises the areas that are below zero, at the cost of the others in proportion. */
function floorAtZero(totals: Float64Array, frame: Frame): void {
  const areas = totals.subarray(0, frame.areaCount);
  const whole = totals[frame.areaCount];
  if (!(whole > 0) || isAmount(areas)) return;
  const above = areas.reduce((total, own) => total + Math.max(0, own), 0);
  areas.set(areas.map((own) => (Math.max(0, own) * whole) / above));
  addUp(frame, totals);
}

/** C₂ = (1 − K) Ŷ₂ + K (C₁ + M) and U₂ = (1 − K) u₂ + K (U₁ + u_M), so that V(C₂) = Σ U₂² and V(C₂ − C₁) = Σ (U₂ − U₁)². */
export function compositeOf(last: Season, now: CurrentSeason, matched: MatchedChange): Composite {
  const { table } = now.fits;
  const region = table.frame.areaCount;
  const weight = weightOf(last.parts, now.parts);
  const before = last.composite;
  const totals = now.composite.totals.map(
    (level, k) => (1 - weight) * level + weight * (before.totals[k] + matched.figures[k].estimate),
  );
  if (isAmount(table.sample.listed?.y ?? now.y)) floorAtZero(totals, table.frame);
  const parts = weightedSum(
    [1 - weight, now.composite.parts],
    [weight, before.parts],
    [weight, matched.parts],
  );
  const figure = (estimate: number, own: Parts): Figure => ({
    estimate,
    ...spreadOf(
      Array.from(own.values(), ({ stratum, part }): [number, number] => [stratum, part * part]),
      table,
    ),
  });
  const level = { ...figure(totals[region], parts), skewness: now.levels[region].skewness };
  const change = figure(totals[region] - before.totals[region], weightedSum([1, parts], [-1, before.parts]));
  return { weight, totals, parts, region: { level, change } };
}
