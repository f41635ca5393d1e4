// Averages over the compatible samples without listing them, by carrying sums through the product of the
// groups' polynomials. Coefficient i belongs to the samples whose groups so far take i free draws.
import { chanceOf, fewest, highs, lows, most, planProduct } from "./chances";
import { roomOf } from "./groups";
import { get, getWhole, set, take } from "./memory";

/** Smaller coefficients are set to zero, since arithmetic near underflow is slow. */
const vanishing: f64 = 1e-140;
const nodeStep: f64 = 0.25;

function expectedCount(group: i32): f64 {
  let expected: f64 = 0;
  for (let c = getWhole(fewest, group); c <= getWhole(most, group); c++) expected += c * chanceOf(group, c);
  return expected;
}

/** The value of a typical free draw. */
function typicalValue(values: usize, count: i32): f64 {
  let draws: f64 = 0;
  let mean: f64 = 0;
  for (let group = 0; group < count; group++) {
    const expected = expectedCount(group);
    draws += expected;
    if (expected > 0) mean += (expected / draws) * (get(values, group) - mean);
  }
  return mean;
}

/** The same three figures as `listedMoments`. */
export function productMoments(out: usize, sizes: usize, values: usize, count: i32, draws: i32): void {
  const whole = planProduct(sizes, count, draws);
  const centre = typicalValue(values, count);
  // A coefficient is four numbers: the chance, and the chance times Σv, Σv² and (Σv)². Values are taken about
  // the typical one, and each group's part of Σv about its expectation, so that no large moments cancel.
  let expectedSum: f64 = 0;
  let from = take(4 * draws + 4);
  let to = take(4 * draws + 4);
  set(from, 0, 1);
  for (let group = 0; group < count; group++) {
    const value = get(values, group) - centre;
    const expected = expectedCount(group);
    expectedSum += expected * value;
    const low = getWhole(lows, group + 1);
    const high = getWhole(highs, group + 1);
    memory.fill(to + (usize(low) << 5), 0, usize(high - low + 1) << 5);
    for (let c = getWhole(fewest, group); c <= getWhole(most, group); c++) {
      const chance = chanceOf(group, c);
      const sum = (c - expected) * value;
      const kept = f64x2.splat(chance);
      const toSum = f64x2(0, chance * sum);
      const toSquares = f64x2(chance * c * value * value, chance * sum * sum);
      const crossed = f64x2(0, 2 * chance * sum);
      const last = min(getWhole(highs, group), high - c);
      for (let i = max(getWhole(lows, group), low - c); i <= last; i++) {
        const source = from + (usize(i) << 5);
        const target = to + (usize(i + c) << 5);
        const firsts = v128.load(source);
        const chances = v128.load64_splat(source);
        const addedFirsts = f64x2.add(f64x2.mul(kept, firsts), f64x2.mul(toSum, chances));
        const addedSeconds = f64x2.add(
          f64x2.add(f64x2.mul(kept, v128.load(source, 16)), f64x2.mul(toSquares, chances)),
          f64x2.mul(crossed, firsts),
        );
        v128.store(target, f64x2.add(v128.load(target), addedFirsts));
        v128.store(target, f64x2.add(v128.load(target, 16), addedSeconds), 16);
      }
    }
    const swapped = from;
    from = to;
    to = swapped;
  }
  const offset = get(from, 4 * draws + 1) / whole;
  const variance = max<f64>(0, get(from, 4 * draws + 3) / whole - offset * offset);
  const mean = expectedSum + offset;
  const squares = get(from, 4 * draws + 2) / whole - (variance + mean * mean) / draws;
  set(out, 0, mean + draws * centre);
  set(out, 1, variance);
  set(out, 2, draws > 1 ? max<f64>(0, squares) : 0);
}

/** Multiplies coefficients of two numbers, a weight and the weight times Σy, by one group's polynomial. */
function multiplyDamped(to: usize, from: usize, group: i32, room: i32, y: f64, rate: f64): void {
  const low = getWhole(lows, group + 1);
  const high = getWhole(highs, group + 1);
  for (let i = low; i <= high; i++) v128.store(to + (usize(i) << 4), f64x2.splat(0));
  // The damping is 1 at the count that gives the smallest denominator, and falls away from there.
  const direction = rate < 0 ? -1 : 1;
  let c = getWhole(rate < 0 ? most : fewest, group);
  const away = rate < 0 ? room - c : c;
  const decay = rate == 0 ? 1.0 : Math.exp(-abs(rate));
  let damping = away == 0 ? 1.0 : Math.exp(-abs(rate) * away);
  const terms = getWhole(most, group) - getWhole(fewest, group) + 1;
  for (let term = 0; term < terms && damping > vanishing; term++, c += direction, damping *= decay) {
    const weight = chanceOf(group, c) * damping;
    const kept = f64x2.splat(weight);
    const toSum = f64x2(0, weight * c * y);
    const first = max(getWhole(lows, group), low - c);
    const last = min(getWhole(highs, group), high - c);
    let source = from + (usize(first) << 4);
    let target = to + (usize(first + c) << 4);
    for (let i = first; i <= last; i++, source += 16, target += 16) {
      const added = f64x2.add(
        f64x2.mul(kept, v128.load(source)),
        f64x2.mul(toSum, v128.load64_splat(source)),
      );
      v128.store(target, f64x2.add(v128.load(target), added));
    }
  }
  for (let i = low; i <= high; i++) {
    if (get(to, 2 * i) < vanishing) v128.store(to + (usize(i) << 4), f64x2.splat(0));
  }
}

/**
 * The mean of (fixedY + Σy) / s, for denominators s from `smallest` > 0 to `largest`.
 * 1 / s = ∫ exp(−t s) dt is taken by the trapezoid rule in u, with t = exp(u − exp(−u)) / largest.
 * `excess` is each group's x less the largest x in the sample whose denominator is smallest.
 */
export function productRatio(
  sizes: usize,
  y: usize,
  excess: usize,
  count: i32,
  draws: i32,
  fixedY: f64,
  smallest: f64,
  largest: f64,
): f64 {
  const whole = planProduct(sizes, count, draws);
  let from = take(2 * draws + 2);
  let to = take(2 * draws + 2);
  let mean: f64 = 0;
  let unsummed: f64 = 1;
  for (let u: f64 = -3.75; unsummed * largest > 1e-17 * smallest; u += nodeStep) {
    const t = Math.exp(u - Math.exp(-u)) / largest;
    set(from, 0, 1);
    set(from, 1, fixedY);
    for (let group = 0; group < count; group++) {
      multiplyDamped(to, from, group, roomOf(get(sizes, group)), get(y, group), t * get(excess, group));
      const swapped = from;
      from = to;
      to = swapped;
    }
    const scale = Math.exp(-t * smallest) / whole;
    mean += nodeStep * t * (1 + Math.exp(-u)) * scale * get(from, 2 * draws + 1);
    unsummed = scale * get(from, 2 * draws);
  }
  return mean;
}
