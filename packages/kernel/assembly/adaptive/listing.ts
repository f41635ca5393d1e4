// Lists the compatible samples. Those that differ only within networks have the same estimates, so each
// pattern of counts is visited once, weighted by the samples that it stands for.
import { roomOf, waysStep } from "./groups";
import { get, getWhole, set, take } from "./memory";

let groupCount = 0;
let groupSizes: usize = 0;
let firstValues: usize = 0;
let secondValues: usize = 0;
let roomAfter: usize = 0;
let logWaysOf: usize = 0;
let taken: usize = 0;
// Running figures before each group, so that a new pattern redoes only the groups that changed.
let left: usize = 0;
let logWays: usize = 0;
let firstSums: usize = 0;
let secondSums: usize = 0;
let logSeen: f64 = 0;

function place(group: i32, count: i32): void {
  set(taken, group, count);
  set(left, group + 1, get(left, group) - count);
  set(logWays, group + 1, get(logWays, group) + get(usize(get(logWaysOf, group)), count));
  set(firstSums, group + 1, get(firstSums, group) + count * get(firstValues, group));
  set(secondSums, group + 1, get(secondSums, group) + count * get(secondValues, group));
}

/** Gives each group from `from` on as few draws as the later ones allow. */
function complete(from: i32): void {
  for (let group = from; group < groupCount; group++) {
    place(group, max(0, getWhole(left, group) - getWhole(roomAfter, group)));
  }
}

function firstPattern(sizes: usize, first: usize, second: usize, count: i32, draws: i32): void {
  groupCount = count;
  groupSizes = sizes;
  firstValues = first;
  secondValues = second;
  roomAfter = take(count);
  logWaysOf = take(count);
  taken = take(count);
  left = take(count + 1);
  logWays = take(count + 1);
  firstSums = take(count + 1);
  secondSums = take(count + 1);
  let room = 0;
  for (let group = count - 1; group >= 0; group--) {
    const size = get(sizes, group);
    set(roomAfter, group, room);
    room += roomOf(size);
    const most = min(roomOf(size), draws);
    const logs = take(most + 1);
    if (size > 1) for (let c = 0; c < most; c++) set(logs, c + 1, get(logs, c) + Math.log(waysStep(size, c)));
    set(logWaysOf, group, f64(logs));
  }
  logSeen = -Infinity;
  set(left, 0, draws);
  complete(0);
}

function nextPattern(): bool {
  for (let group = groupCount - 2; group >= 0; group--) {
    const count = getWhole(taken, group);
    if (get(left, group + 1) == 0 || count == roomOf(get(groupSizes, group))) continue;
    place(group, count + 1);
    complete(group + 1);
    return true;
  }
  return false;
}

let seen: f64 = 0;

/** This pattern's share of the samples listed so far. They are counted in units of the largest pattern. */
function shareOfPattern(): f64 {
  const log = get(logWays, groupCount);
  if (log > logSeen) {
    seen = logSeen == -Infinity ? 0 : seen * Math.exp(logSeen - log);
    logSeen = log;
  }
  const ways = log == logSeen ? 1.0 : Math.exp(log - logSeen);
  seen += ways;
  return ways / seen;
}

/** Writes the mean and variance of the free draws' sum, and the mean of their sum of squares about their mean. */
export function listedMoments(out: usize, sizes: usize, values: usize, count: i32, draws: i32): void {
  let centre: f64 = 0;
  for (let group = 0; group < count; group++) centre += get(values, group) / count;
  const squares = take(count);
  for (let group = 0; group < count; group++) {
    const value = get(values, group) - centre;
    set(values, group, value);
    set(squares, group, value * value);
  }
  let mean: f64 = 0;
  let variance: f64 = 0;
  let spread: f64 = 0;
  firstPattern(sizes, values, squares, count, draws);
  do {
    const share = shareOfPattern();
    const sum = get(firstSums, count);
    const offset = sum - mean;
    mean += share * offset;
    variance = (1 - share) * (variance + share * offset * offset);
    if (draws > 1) spread += share * (get(secondSums, count) - (sum * sum) / draws - spread);
  } while (nextPattern());
  set(out, 0, mean + draws * centre);
  set(out, 1, variance);
  set(out, 2, max<f64>(0, spread));
}

/** The mean of (fixedY + Σy) / (fixedX + Σx), or NaN if some denominator is within `nearZero` of zero. */
export function listedRatio(
  sizes: usize,
  y: usize,
  x: usize,
  count: i32,
  draws: i32,
  fixedY: f64,
  fixedX: f64,
  nearZero: f64,
): f64 {
  let mean: f64 = 0;
  firstPattern(sizes, y, x, count, draws);
  do {
    const denominator = fixedX + get(secondSums, count);
    if (abs(denominator) <= nearZero) return NaN;
    mean += shareOfPattern() * ((fixedY + get(firstSums, count)) / denominator - mean);
  } while (nextPattern());
  return mean;
}
