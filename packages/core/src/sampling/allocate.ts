import { sum } from "../statistics/index.ts";

/**
 * Shares a sample among strata of whole-number `sizes`: in proportion to size, or, given each stratum's standard
 * deviation, to size times deviation (Neyman; Cochran 1977).
 *
 * The counts are whole and add up to `total`, which must lie between the number of strata and the number of units.
 * No stratum gets more than it has, and each gets at least two where the total and its size allow.
 */
export function allocate(total: number, sizes: ArrayLike<number>, deviations?: ArrayLike<number>): number[] {
  const units = Array.from(sizes);
  const two = units.map((size) => Math.min(2, size));
  const [least, most] = total >= sum(two) ? [two, units] : [units.map((size) => Math.min(1, size)), two];
  const quotas = boundedQuotas(total, sharesOf(units, deviations), least, most);
  const counts = quotas.map(Math.floor);
  const byRemainder = counts
    .map((_, stratum) => stratum)
    .filter((stratum) => counts[stratum] < most[stratum])
    .sort((a, b) => quotas[b] - counts[b] - (quotas[a] - counts[a]));
  for (const stratum of byRemainder.slice(0, total - sum(counts))) counts[stratum]++;
  return counts;
}

/** A stratum that does not vary keeps a trace of a share, so that it fills up once the others are taken whole. */
function sharesOf(sizes: number[], deviations?: ArrayLike<number>): number[] {
  const largest = Array.from(deviations ?? []).reduce((most, value) => Math.max(most, value || 0), 0);
  if (!deviations || largest === 0) return sizes;
  return sizes.map((size, stratum) => size * Math.max(deviations[stratum] / largest || 0, 1e-12));
}

/** Quotas in proportion to the shares but within their bounds. The constant of proportion is found by bisection. */
function boundedQuotas(total: number, shares: number[], least: number[], most: number[]): number[] {
  const quotasAt = (rate: number): number[] =>
    shares.map((share, stratum) => Math.min(most[stratum], Math.max(least[stratum], rate * share)));
  let low = 0;
  let high = 2e12;
  for (let middle = high / 2; middle > low && middle < high; middle = (low + high) / 2) {
    if (sum(quotasAt(middle)) <= total) low = middle;
    else high = middle;
  }
  return quotasAt(low);
}
