/** The error of the difference between two years' regional totals, from samples that share some segments. */
import type { Tabulation } from "../small-area/index.ts";
import { jackknifeDegrees, sum } from "../statistics/index.ts";
import type { Figure, Parts } from "./season.ts";

type Spread = Pick<Figure, "variance" | "degreesOfFreedom">;

/** A variance from each segment's share of it. Strata that lend each other a variance count as one. */
export function spreadOf(shares: Iterable<[stratum: number, share: number]>, { lender }: Tabulation): Spread {
  const [variances, counts] = [0, 1].map(() => Array.from(lender, () => 0));
  let squares = 0;
  for (const [stratum, share] of shares) {
    variances[lender[stratum]] += share;
    counts[lender[stratum]]++;
    squares += share * share;
  }
  const degrees = counts.map((count) => Math.max(0, count - 1));
  return {
    variance: sum(variances),
    degreesOfFreedom: jackknifeDegrees(variances, degrees, squares, Math.max(1, sum(degrees) - 1)),
  };
}

/** Each stratum's number of segments, and the sum of their squared parts. */
function byStratum(parts: Parts, stratumCount: number): { n: Float64Array; variance: Float64Array } {
  const [n, variance] = [new Float64Array(stratumCount), new Float64Array(stratumCount)];
  for (const { stratum, part } of parts.values()) {
    n[stratum]++;
    variance[stratum] += part * part;
  }
  return { n, variance };
}

/**
 * V = Σ (q₁² + q₂² − 2 c q₁ q₂), with q = 0 where a segment is absent. With m segments of a stratum in both years,
 * c = max(−1, (m − n₁ n₂ / N) / (m √((1 − f₁)(1 − f₂)))), which is 1 if the samples are the same.
 * A stratum with no match cannot show how its years are correlated, and is given the worst case.
 */
export function differenceSpread(before: Parts, after: Parts, table: Tabulation): Spread {
  const { stratumSize, stratumCount } = table.frame;
  const [first, second] = [before, after].map((parts) => byStratum(parts, stratumCount));
  const matches = new Float64Array(stratumCount);
  for (const [id, { stratum }] of after) if (before.has(id)) matches[stratum]++;
  let unmatched = 0;
  const credit = stratumSize.map((size, h) => {
    const [n1, n2, m] = [first.n[h], second.n[h], matches[h]];
    const left = Math.max(0, size - n1) * Math.max(0, size - n2);
    if (!(left > 1e-9 * size)) return 0;
    if (m > 0) return Math.max(-1, Math.min(1, (m * size - n1 * n2) / (m * Math.sqrt(left))));
    unmatched += 2 * Math.sqrt((first.variance[h] * second.variance[h] * n1 * n2) / Math.max(1, left));
    return 0;
  });
  const shares = Array.from(new Map([...before, ...after]), ([id, { stratum }]): [number, number] => {
    const [q1, q2] = [before.get(id)?.part ?? 0, after.get(id)?.part ?? 0];
    return [stratum, (q1 - q2) ** 2 + 2 * (1 - credit[stratum]) * q1 * q2];
  });
  const { variance, degreesOfFreedom } = spreadOf(shares, table);
  return { variance: variance + unmatched, degreesOfFreedom };
}
