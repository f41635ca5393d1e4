// The compatible samples are counted by one coefficient of a product of polynomials, and the count overflows.
// Let each unit be drawn independently, at odds that make the wanted number of draws the expected one: given
// that number every sample is still as likely as any other, and every coefficient is now a probability.
import { roomOf, waysStep } from "./groups";
import { add, get, getWhole, set, take } from "./memory";

/** Counts less likely than this are left out. */
const negligible: f64 = 1e-30;

/** For each group: the fewest and most free draws that matter, and the address of their chances. */
export let fewest: usize = 0;
export let most: usize = 0;
export let chancesOf: usize = 0;
/** For each group: the range of the free draws taken by the groups before it. */
export let lows: usize = 0;
export let highs: usize = 0;

function expectedDraws(sizes: usize, count: i32, odds: f64): f64 {
  const chance = odds / (1 + odds);
  const logMissed = -Math.log1p(odds);
  let expected: f64 = 0;
  for (let group = 0; group < count; group++) {
    const size = get(sizes, group);
    expected += size == 1 ? chance : (size * chance) / -Math.expm1(size * logMissed) - 1;
  }
  return expected;
}

/** Odds at which the expected free draws are within a quarter of `draws`, by bisection of their log. */
function oddsFor(sizes: usize, count: i32, draws: i32): f64 {
  let low: f64 = -32;
  let high: f64 = 32;
  let odds: f64 = 1;
  for (let round = 0; round < 64; round++) {
    const middle = (low + high) / 2;
    odds = Math.exp(middle);
    const excess = expectedDraws(sizes, count, odds) - draws;
    if (abs(excess) < 0.25) break;
    if (excess > 0) high = middle;
    else low = middle;
  }
  return odds;
}

/** Finds each group's chances of each count. Returns the address of `fewest`, `most` and `chancesOf` in a row. */
export function planChances(sizes: usize, count: i32, draws: i32): usize {
  const odds = oddsFor(sizes, count, draws);
  fewest = take(3 * count);
  most = fewest + (usize(count) << 3);
  chancesOf = most + (usize(count) << 3);
  const ways = take(draws + 1);
  for (let group = 0; group < count; group++) {
    const size = get(sizes, group);
    const room = min(roomOf(size), draws);
    let low = 0;
    while (low < room && odds * waysStep(size, low) > 1) low++;
    let high = low;
    set(ways, low, 1);
    for (; low > 0 && get(ways, low) > negligible; low--) {
      set(ways, low - 1, get(ways, low) / (odds * waysStep(size, low - 1)));
    }
    for (; high < room && get(ways, high) > negligible; high++) {
      set(ways, high + 1, get(ways, high) * odds * waysStep(size, high));
    }
    let total: f64 = 0;
    for (let c = low; c <= high; c++) total += get(ways, c);
    const chances = take(high - low + 1);
    for (let c = low; c <= high; c++) set(chances, c - low, get(ways, c) / total);
    set(fewest, group, low);
    set(most, group, high);
    set(chancesOf, group, f64(chances));
  }
  return fewest;
}

export function chanceOf(group: i32, taken: i32): f64 {
  return get(usize(get(chancesOf, group)), taken - getWhole(fewest, group));
}

/** Finds the chances and the coefficients worth keeping after each group. Returns the chance of `draws`. */
export function planProduct(sizes: usize, count: i32, draws: i32): f64 {
  planChances(sizes, count, draws);
  lows = take(count + 1);
  highs = take(count + 1);
  let from = take(draws + 1);
  let to = take(draws + 1);
  let later = 0;
  for (let group = 0; group < count; group++) later += getWhole(most, group);
  set(from, 0, 1);
  for (let group = 0; group < count; group++) {
    const fromLow = getWhole(lows, group);
    const fromHigh = getWhole(highs, group);
    later -= getWhole(most, group);
    let low = max(fromLow + getWhole(fewest, group), draws - later);
    let high = min(fromHigh + getWhole(most, group), draws);
    for (let i = low; i <= high; i++) set(to, i, 0);
    for (let c = getWhole(fewest, group); c <= getWhole(most, group); c++) {
      const chance = chanceOf(group, c);
      const last = min(fromHigh, high - c);
      for (let i = max(fromLow, low - c); i <= last; i++) add(to, i + c, chance * get(from, i));
    }
    while (low < high && get(to, low) < negligible) low++;
    while (high > low && get(to, high) < negligible) high--;
    set(lows, group + 1, low);
    set(highs, group + 1, high);
    const swapped = from;
    from = to;
    to = swapped;
  }
  return get(from, draws);
}
