/** The listing and the polynomial products of assembly/adaptive in plain TypeScript. */
import { type DrawMoments, type FreeDraws, groupChances, type RatioTerms, roomOf } from "../index.ts";

/** Calls `visit` for each pattern of counts, with its share of the samples so far and its two sums. */
function listPatterns(
  { sizes, draws }: FreeDraws,
  first: readonly number[],
  second: readonly number[],
  visit: (share: number, firstSum: number, secondSum: number) => void,
): void {
  const count = sizes.length;
  const [taken, left, roomAfter] = [0, 1, 2].map(() => new Int32Array(count + 1));
  const [logs, firsts, seconds] = [0, 1, 2].map(() => new Float64Array(count + 1));
  for (let group = count - 2; group >= 0; group--)
    roomAfter[group] = roomAfter[group + 1] + roomOf(sizes[group + 1]);
  const logWays = sizes.map((size) => {
    const ways = new Float64Array(Math.min(roomOf(size), draws) + 1);
    if (size > 1)
      for (let c = 1; c < ways.length; c++) ways[c] = ways[c - 1] + Math.log((size - c) / (c + 1));
    return ways;
  });
  const place = (group: number, c: number): void => {
    taken[group] = c;
    left[group + 1] = left[group] - c;
    logs[group + 1] = logs[group] + logWays[group][c];
    firsts[group + 1] = firsts[group] + c * first[group];
    seconds[group + 1] = seconds[group] + c * second[group];
  };
  left[0] = draws;
  let [seen, logSeen] = [0, -Infinity];
  for (let changed = -1; ; place(changed, taken[changed] + 1)) {
    for (let group = changed + 1; group < count; group++)
      place(group, Math.max(0, left[group] - roomAfter[group]));
    if (logs[count] > logSeen) [seen, logSeen] = [seen * Math.exp(logSeen - logs[count]), logs[count]];
    const ways = logs[count] === logSeen ? 1 : Math.exp(logs[count] - logSeen);
    seen += ways;
    visit(ways / seen, firsts[count], seconds[count]);
    changed = count - 2;
    while (changed >= 0 && (left[changed + 1] === 0 || taken[changed] === roomOf(sizes[changed]))) changed--;
    if (changed < 0) return;
  }
}

export function listedMoments(free: FreeDraws, values: readonly number[]): DrawMoments {
  const found = { mean: 0, variance: 0, squares: 0 };
  const squares = values.map((value) => value * value);
  listPatterns(free, values, squares, (share, sum, squareSum) => {
    const offset = sum - found.mean;
    found.mean += share * offset;
    found.variance = (1 - share) * (found.variance + share * offset * offset);
    found.squares += share * (squareSum - (sum * sum) / free.draws - found.squares);
  });
  return found;
}

export function listedRatio(free: FreeDraws, { y, x, fixedY, denominators }: RatioTerms): number {
  const found = { mean: 0 };
  listPatterns(free, y, x, (share, above, below) => {
    found.mean += share * ((fixedY + above) / (denominators.fixed + below) - found.mean);
  });
  return found.mean;
}

interface Factor {
  fewest: number;
  chances: Float64Array;
  /** The coefficients kept before this group, and after it. */
  before: { low: number; high: number };
  after: { low: number; high: number };
}

/** The groups' chances, which take little time, come from the kernel. */
function planProduct(free: FreeDraws): { factors: Factor[]; whole: number } {
  const groups = groupChances(free);
  let later = groups.reduce((total, { fewest, chances }) => total + fewest + chances.length - 1, 0);
  let [from, to] = [0, 1].map(() => new Float64Array(free.draws + 1));
  let after = { low: 0, high: 0 };
  from[0] = 1;
  const factors = groups.map(({ fewest, chances }) => {
    const [before, most] = [after, fewest + chances.length - 1];
    later -= most;
    let [low, high] = [
      Math.max(before.low + fewest, free.draws - later),
      Math.min(before.high + most, free.draws),
    ];
    to.fill(0, low, high + 1);
    for (let c = fewest; c <= most; c++) {
      const last = Math.min(before.high, high - c);
      for (let i = Math.max(before.low, low - c); i <= last; i++) to[i + c] += chances[c - fewest] * from[i];
    }
    while (low < high && to[low] < 1e-30) low++;
    while (high > low && to[high] < 1e-30) high--;
    [from, to, after] = [to, from, { low, high }];
    return { fewest, chances, before, after };
  });
  return { factors, whole: from[free.draws] };
}

export function productMoments(free: FreeDraws, values: readonly number[]): DrawMoments {
  const { factors, whole } = planProduct(free);
  let [from, to] = [0, 1].map(() => new Float64Array(4 * free.draws + 4));
  from[0] = 1;
  for (let group = 0; group < factors.length; group++) {
    const { fewest, chances, before, after } = factors[group];
    to.fill(0, 4 * after.low, 4 * after.high + 4);
    for (let c = fewest; c < fewest + chances.length; c++) {
      const [chance, value] = [chances[c - fewest], values[group]];
      const sum = c * value;
      const last = 4 * Math.min(before.high, after.high - c);
      for (let i = 4 * Math.max(before.low, after.low - c), j = i + 4 * c; i <= last; i += 4, j += 4) {
        to[j] += chance * from[i];
        to[j + 1] += chance * (from[i + 1] + sum * from[i]);
        to[j + 2] += chance * (from[i + 2] + sum * value * from[i]);
        to[j + 3] += chance * (from[i + 3] + sum * (2 * from[i + 1] + sum * from[i]));
      }
    }
    [from, to] = [to, from];
  }
  const [mean, squares, squaredSum] = [1, 2, 3].map((slot) => from[4 * free.draws + slot] / whole);
  return { mean, variance: squaredSum - mean * mean, squares: squares - squaredSum / free.draws };
}

function multiplyDamped(
  to: Float64Array,
  from: Float64Array,
  factor: Factor,
  room: number,
  y: number,
  rate: number,
): void {
  const { fewest, chances, before, after } = factor;
  to.fill(0, 2 * after.low, 2 * after.high + 2);
  let c = rate < 0 ? fewest + chances.length - 1 : fewest;
  const decay = Math.exp(-Math.abs(rate));
  let damping = Math.exp(-Math.abs(rate) * (rate < 0 ? room - c : c));
  for (
    let term = 0;
    term < chances.length && damping > 1e-140;
    term++, c += rate < 0 ? -1 : 1, damping *= decay
  ) {
    const weight = chances[c - fewest] * damping;
    const toSum = weight * c * y;
    const last = 2 * Math.min(before.high, after.high - c);
    for (let i = 2 * Math.max(before.low, after.low - c), j = i + 2 * c; i <= last; i += 2, j += 2) {
      to[j] += weight * from[i];
      to[j + 1] += weight * from[i + 1] + toSum * from[i];
    }
  }
  for (let i = 2 * after.low; i <= 2 * after.high; i += 2) if (to[i] < 1e-140) to[i] = to[i + 1] = 0;
}

export function productRatio(free: FreeDraws, { y, x, fixedY, denominators }: RatioTerms): number {
  const { smallest, largest, pivot } = denominators;
  const { factors, whole } = planProduct(free);
  let [from, to] = [0, 1].map(() => new Float64Array(2 * free.draws + 2));
  let [mean, unsummed] = [0, 1];
  for (let u = -3.75; unsummed * largest > 1e-17 * smallest; u += 0.25) {
    const t = Math.exp(u - Math.exp(-u)) / largest;
    from.set([1, fixedY]);
    for (let group = 0; group < factors.length; group++) {
      multiplyDamped(to, from, factors[group], roomOf(free.sizes[group]), y[group], t * (x[group] - pivot));
      const swapped = from;
      from = to;
      to = swapped;
    }
    const scale = Math.exp(-t * smallest) / whole;
    mean += 0.25 * t * (1 + Math.exp(-u)) * scale * from[2 * free.draws + 1];
    unsummed = scale * from[2 * free.draws];
  }
  return mean;
}
