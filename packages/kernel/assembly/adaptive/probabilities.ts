import { add, get, getWhole, set, take } from "./memory";

/** A smaller chance is taken as zero. */
const vanishing: f64 = 1e-300;

/** log q(m): the log of the chance that `drawn` of `units` units all miss a network of `size`. */
export function logMiss(units: f64, drawn: f64, size: f64): f64 {
  if (size + drawn > units) return -Infinity;
  // q is symmetric in the two counts, so the product runs over the smaller.
  const terms = min(drawn, size);
  const other = max(drawn, size);
  // The chance of a hit is built up beside that of a miss, so that whichever is small keeps its digits.
  let hit: f64 = 0;
  let miss: f64 = 1;
  for (let i: f64 = 0; i < terms; i++) {
    const share = 1 / (units - i);
    hit += miss * (other * share);
    miss *= (units - i - other) * share;
    if (miss < vanishing) return -Infinity;
  }
  return hit < 0.5 ? Math.log1p(-hit) : Math.log(miss);
}

/** Term i of log(q(size + m) / (q(size) q(m))), which has m terms. */
function overlapTerm(units: f64, drawn: f64, size: f64, i: f64): f64 {
  if (units - size - i <= drawn) return -Infinity;
  return Math.log1p(max<f64>(-1, (-drawn * size) / ((units - size - i) * (units - drawn - i))));
}

/** α_kh − α_k α_h for two distinct networks, without subtracting one from the other. */
export function hitCovariance(units: f64, drawn: f64, first: f64, second: f64): f64 {
  const bothMissed = Math.exp(logMiss(units, drawn, first) + logMiss(units, drawn, second));
  if (bothMissed == 0) return 0;
  // The ratio is symmetric in all three counts, so the sum runs over the smallest.
  const smaller = min(first, second);
  let overlap: f64 = 0;
  for (let i: f64 = 0; i < min(smaller, drawn); i++) {
    overlap += overlapTerm(units, max(smaller, drawn), max(first, second), i);
  }
  return bothMissed * Math.expm1(overlap);
}

/**
 * The Horvitz-Thompson sums over the networks of two or more units, grouped by size.
 * Writes the expanded total, the double sum, its diagonal, and the coefficient of a one-unit network's value.
 * With `sampled`, each term is divided by the chance of seeing it.
 */
export function networkSums(
  out: usize,
  sizes: usize,
  totals: usize,
  count: i32,
  units: f64,
  drawn: f64,
  sampled: bool,
): void {
  let largest = 1;
  for (let k = 0; k < count; k++) largest = max(largest, getWhole(sizes, k));
  const sums = take(largest + 1);
  const squares = take(largest + 1);
  const products = take(largest + 1);
  for (let k = 0; k < count; k++) {
    const size = getWhole(sizes, k);
    if (size == 1) continue;
    const total = get(totals, k);
    add(products, size, 2 * total * get(sums, size));
    add(sums, size, total);
    add(squares, size, total * total);
  }
  const misses = take(largest + 1);
  const hits = take(largest + 1);
  for (let size = 1; size <= largest; size++) {
    if (size > 1 && get(squares, size) == 0) continue;
    const log = logMiss(units, drawn, size);
    const miss = Math.exp(log);
    const hit = -Math.expm1(log);
    set(misses, size, miss);
    set(hits, size, hit);
    add(out, 0, get(sums, size) / hit);
    if (size == 1 || miss == 0) continue;
    const diagonal = (get(squares, size) * miss) / (sampled ? hit * hit : hit);
    add(out, 1, diagonal);
    add(out, 2, diagonal);
    let overlap: f64 = 0;
    for (let other = 1; other <= size; other++) {
      overlap += overlapTerm(units, drawn, size, other - 1);
      if (get(hits, other) == 0) continue;
      const independent = hit * get(hits, other);
      const covariance = miss * get(misses, other) * Math.expm1(overlap);
      const weight = covariance / (sampled ? independent * (independent + covariance) : independent);
      if (other == 1) add(out, 3, weight * get(sums, size));
      else if (other == size) add(out, 1, weight * get(products, size));
      else add(out, 1, 2 * weight * get(sums, size) * get(sums, other));
    }
  }
}
