/** Counts a few classes by comparing 16 pixels at a time, and all the others together. */
import { areaStep, areaVaries, firstArea, linearStretch } from "./area";
import { faceAt, faceMembers } from "./faces";
import { Span, spanAt } from "./spans";
import { addTally } from "./tallies";

/** With more codes than this, a histogram is quicker. */
const MOST_SOUGHT = 8;
/** Over so many pixels, no lane's count of matches outgrows a byte, nor the sum of its counts 15 bits. */
const LONGEST_STRETCH = 2048;

let wanted: usize = 0;
let wantedEnd: usize = 0;
let firstDetailedTag = 0;
let endDetailedTag = 0;

const sought = memory.data(9);
/** For each code sought, its matches in four lanes of i32: in the stretch at hand, and in the face's plain spans. */
const matches = memory.data(9 * 16, 16);
const plainMatches = memory.data(9 * 16, 16);
let soughtCount = 0;
/** Pixels and area for each code sought, and then for the others. */
const amounts = memory.data(9 * 16, 16);

/** Lists the classes to tell apart, as f64. Within the polygons whose tags are from `first` up to `end`, all are. */
export function wantFewClasses(classes: usize, count: usize, first: i32, end: i32): void {
  wanted = classes;
  wantedEnd = classes + count * 8;
  firstDetailedTag = first;
  endDetailedTag = end;
}

/** Finds the one-byte codes of no data and of the wanted classes. Returns whether they are to be sought. */
export function chooseCodes(values: usize): bool {
  if (wanted == 0) return false;
  soughtCount = 0;
  for (let code = 0; code < 256; code++) {
    const value = load<f64>(values + code * 8);
    let isSought = F64.isNaN(value);
    for (let at = wanted; at < wantedEnd; at += 8) if (load<f64>(at) == value) isSought = true;
    if (!isSought) continue;
    if (soughtCount == MOST_SOUGHT) return false;
    store<u8>(sought + soughtCount++, code);
  }
  return true;
}

export function isDetailed(face: i32): bool {
  const record = faceAt(face);
  for (let i = 0; i < record.memberCount; i++) {
    const tag = load<i32>(faceMembers() + <usize>(record.firstMember + i) * 4);
    if (tag >= firstDetailedTag && tag < endDetailedTag) return true;
  }
  return false;
}

function sumOfLanes(lanes: v128): i32 {
  const sums = i64x2.extract_lane(lanes, 0) + i64x2.extract_lane(lanes, 1);
  return <i32>sums + <i32>(sums >> 32);
}

/** Adds to a code's lanes of i32 some lanes of bytes, from which each match took one. */
function addMatches(lanes: usize, taken: v128): void {
  const counts = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(i8x16.neg(taken)));
  v128.store(lanes, i32x4.add(v128.load(lanes), counts));
}

/** A code's matches, which are then forgotten. */
function takeMatches(lanes: usize): i32 {
  const count = sumOfLanes(v128.load(lanes));
  v128.store(lanes, i32x4.splat(0));
  return count;
}

/** The first `count` lanes, fewer than 16. */
function firstLanes(count: usize): v128 {
  return i8x16.lt_s(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(<i8>count));
}

/** Each lane is less by one for each of four groups of pixels that holds the code there. */
function matchesInFour(code: v128, first: v128, second: v128, third: v128, fourth: v128): v128 {
  const early = i8x16.add(i8x16.eq(first, code), i8x16.eq(second, code));
  return i8x16.add(early, i8x16.add(i8x16.eq(third, code), i8x16.eq(fourth, code)));
}

/** Adds to `lanes` the pixels that hold each code sought, three codes at a time. */
function countMatches(start: usize, end: usize, lanes: usize): void {
  const odd = (end - start) & 15;
  const first = v128.load(start);
  for (let codes = sought; codes < sought + soughtCount; codes += 3, lanes += 48) {
    const a = v128.load8_splat(codes);
    const b = v128.load8_splat(codes, 1);
    const c = v128.load8_splat(codes, 2);
    let ofA = v128.and(i8x16.eq(first, a), firstLanes(odd));
    let ofB = v128.and(i8x16.eq(first, b), firstLanes(odd));
    let ofC = v128.and(i8x16.eq(first, c), firstLanes(odd));
    let at = start + odd;
    for (; at + 64 <= end; at += 64) {
      const p = v128.load(at);
      const q = v128.load(at, 16);
      const r = v128.load(at, 32);
      const s = v128.load(at, 48);
      ofA = i8x16.add(ofA, inline.always(matchesInFour(a, p, q, r, s)));
      ofB = i8x16.add(ofB, inline.always(matchesInFour(b, p, q, r, s)));
      ofC = i8x16.add(ofC, inline.always(matchesInFour(c, p, q, r, s)));
    }
    for (; at < end; at += 16) {
      const pixels = v128.load(at);
      ofA = i8x16.add(ofA, i8x16.eq(pixels, a));
      ofB = i8x16.add(ofB, i8x16.eq(pixels, b));
      ofC = i8x16.add(ofC, i8x16.eq(pixels, c));
    }
    inline.always(addMatches(lanes, ofA));
    inline.always(addMatches(lanes + 16, ofB));
    inline.always(addMatches(lanes + 32, ofC));
  }
}

/** The sum of the places, counted from `start`, of the pixels that hold the code. */
function placesOfMatches(start: usize, end: usize, code: v128): i32 {
  let at = end - ((end - start) & 15);
  let counts = i8x16.neg(v128.and(i8x16.eq(v128.load(at), code), firstLanes(end - at)));
  // Going backward, a match in the nth group of 16 is added n times.
  let groups = i16x8.splat(0);
  while (at > start) {
    at -= 16;
    groups = i16x8.add(groups, i16x8.extadd_pairwise_i8x16_u(counts));
    counts = i8x16.sub(counts, i8x16.eq(v128.load(at), code));
  }
  const early = i32x4.dot_i16x8_s(i16x8.extend_low_i8x16_u(counts), i16x8(0, 1, 2, 3, 4, 5, 6, 7));
  const late = i32x4.dot_i16x8_s(i16x8.extend_high_i8x16_u(counts), i16x8(8, 9, 10, 11, 12, 13, 14, 15));
  return sumOfLanes(i32x4.add(i32x4.dot_i16x8_s(groups, i16x8.splat(16)), i32x4.add(early, late)));
}

/** Adds `count` pixels, whose places in the stretch last measured add up to `places`. */
function addAmount(index: i32, share: f64, count: i32, places: i32): void {
  const amount = f64x2(share * count, share * (count * firstArea + places * areaStep));
  v128.store(amounts + index * 16, f64x2.add(v128.load(amounts + index * 16), amount));
}

/** Adds a span whose first pixel is at `start`. */
function seekInSpan(span: Span, start: usize): void {
  for (let from = span.from, to = 0; from < span.to; start += to - from, from = to) {
    to = min(span.to, from + LONGEST_STRETCH);
    if (areaVaries()) to = linearStretch(span.row, from, to);
    const length = to - from;
    let others = length;
    let otherPlaces = (length * (length - 1)) >> 1;
    countMatches(start, start + length, matches);
    for (let index = 0; index < soughtCount; index++) {
      const code = v128.load8_splat(sought + index);
      const count = takeMatches(matches + index * 16);
      const places = areaStep != 0 ? inline.always(placesOfMatches(start, start + length, code)) : 0;
      addAmount(index, span.share, count, places);
      others -= count;
      otherPlaces -= places;
    }
    addAmount(soughtCount, span.share, others, otherPlaces);
  }
}

/** Tallies a face's spans. The classes that were not sought have the value −infinity. */
export function seekInFace(face: i32, origin: usize, stride: usize, values: usize): void {
  // The lanes beyond the codes sought are never taken, and another window may seek more.
  memory.fill(matches, 0, 9 * 16);
  memory.fill(plainMatches, 0, 9 * 16);
  let plainPixels = 0;
  for (let index = faceAt(face).firstSpan; index >= 0; index = spanAt(index).next) {
    const span = spanAt(index);
    const start = origin + span.row * stride + span.from;
    const length = span.to - span.from;
    if (span.share != 1 || areaVaries() || length > LONGEST_STRETCH) seekInSpan(span, start);
    else {
      inline.always(countMatches(start, start + length, plainMatches));
      plainPixels += length;
    }
  }
  for (let index = 0; index < soughtCount; index++) {
    const count = takeMatches(plainMatches + index * 16);
    addAmount(index, 1, count, 0);
    plainPixels -= count;
  }
  addAmount(soughtCount, 1, plainPixels, 0);
  for (let index = 0; index <= soughtCount; index++) {
    const value = index < soughtCount ? load<f64>(values + <usize>load<u8>(sought + index) * 8) : -Infinity;
    if (load<f64>(amounts + index * 16) > 0) addTally(face, value, v128.load(amounts + index * 16));
    v128.store(amounts + index * 16, f64x2.splat(0));
  }
}
