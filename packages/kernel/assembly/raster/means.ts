/** Sums the values of a continuous raster by face, each weighted by the ground that its pixel has in the face. */
import { areaStep, areaVaries, firstArea, linearStretch } from "./area";
import { faceAt } from "./faces";
import { groupByFace, spanAt, windowFaces } from "./spans";
import { addMoments, addTally } from "./tallies";

/** Plain sums are kept this short, and then added with their rounding errors carried, so that no digits are lost. */
const LONGEST_STRETCH = 128;

function sumOfLanes(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

/** `origin` is where the value of column 0 and row 0 would be. */
function averageFace(face: i32, origin: usize, stride: usize): void {
  const varies = areaVaries();
  const zero = f64x2.splat(0);
  let least = f64x2.splat(Infinity);
  let greatest = f64x2.splat(-Infinity);
  // Pairs of pixels and area, and of weight and weighted sum.
  let seen = zero;
  let unseen = zero;
  let sums = zero;
  let errors = zero;
  for (let index = faceAt(face).firstSpan; index >= 0; index = spanAt(index).next) {
    const span = spanAt(index);
    const share = f64x2.splat(span.share);
    for (let from = span.from, to = 0; from < span.to; from = to) {
      to = min(span.to, from + LONGEST_STRETCH);
      if (varies) to = linearStretch(span.row, from, to);
      const first = varies ? firstArea : 1;
      const step = varies ? areaStep : 0;
      const steps = f64x2.splat(2 * step);
      let weights = f64x2(first, first + step);
      let counts = zero;
      let weight = zero;
      let sum = zero;
      let at = origin + span.row * stride + from * 8;
      for (const end = at + (to - from) * 8; at < end; at += 16) {
        let values = v128.load(at);
        if (at + 8 == end) values = f64x2.replace_lane(values, 1, NaN);
        const hasData = f64x2.eq(values, values);
        counts = i64x2.sub(counts, hasData);
        weight = f64x2.add(weight, v128.and(weights, hasData));
        sum = f64x2.add(sum, v128.and(f64x2.mul(values, weights), hasData));
        least = f64x2.pmin(least, values);
        greatest = f64x2.pmax(greatest, values);
        weights = f64x2.add(weights, steps);
      }
      const count = <i32>(i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1));
      const length = to - from;
      const area = sumOfLanes(weight);
      seen = f64x2.add(seen, f64x2.mul(share, f64x2(count, area)));
      if (count < length) {
        const whole = length * (first + (step * (length - 1)) / 2);
        unseen = f64x2.add(unseen, f64x2.mul(share, f64x2(length - count, max(whole - area, 0))));
      }
      // Knuth's two-sum.
      const added = f64x2.mul(share, f64x2(area, sumOfLanes(sum)));
      const total = f64x2.add(sums, added);
      const kept = f64x2.sub(total, sums);
      errors = f64x2.add(errors, f64x2.add(f64x2.sub(sums, f64x2.sub(total, kept)), f64x2.sub(added, kept)));
      sums = total;
    }
  }
  if (f64x2.extract_lane(unseen, 0) > 0) addTally(face, NaN, unseen);
  if (f64x2.extract_lane(seen, 0) == 0) return;
  addTally(face, 1, seen);
  addMoments(
    face,
    f64x2.add(sums, errors),
    min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)),
    max(f64x2.extract_lane(greatest, 0), f64x2.extract_lane(greatest, 1)),
  );
}

/**
 * Sums the spans of a window by face, and tallies their pixels with data as the class 1. `values` holds f64, in
 * rows `stride` bytes apart, from column `left` and row `top` on.
 */
export function averageWindow(window: i32, values: usize, stride: usize, left: i32, top: i32): void {
  groupByFace(window);
  for (let at = windowFaces.start; at < windowFaces.start + windowFaces.used; at += 4) {
    averageFace(load<i32>(at), values - top * stride - left * 8, stride);
    faceAt(load<i32>(at)).firstSpan = -1;
  }
}
