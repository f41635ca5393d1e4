import { areaStep, areaVaries, firstArea, linearStretch } from "./area";
import { addFewBytes, addToBin, bins, closeBins, countBytes, filledCodes, weighBytes } from "./bins";
import { faceAt } from "./faces";
import { groupByFace, Span, spanAt, windowFaces } from "./spans";
import { addTally } from "./tallies";

/** A shorter span is not worth a loop of its own over the tables of counts. */
const LEAST_COUNTED = 64;

/** The whole pixels of a face's short spans, laid end to end so that one loop counts them. */
const joined = memory.data(4096 + LEAST_COUNTED, 16);
const JOINED_BYTES: usize = 4096;
/** Fewer go straight to the bins, so that a small field never has the tables of counts to gather. */
const LEAST_JOINED: usize = 256;

function countJoined(end: usize): void {
  if (end - joined >= LEAST_JOINED) countBytes(joined, end);
  else addFewBytes(joined, end, f64x2(1, 0), f64x2.splat(0));
}

/** Adds a span whose first pixel is at `at`. */
function countSpan(span: Span, at: usize, bytes: usize): void {
  const varies = areaVaries();
  if (bytes == 1 && span.share == 1 && !varies && span.to - span.from >= LEAST_COUNTED) {
    countBytes(at, at + span.to - span.from);
    return;
  }
  for (let from = span.from; from < span.to; ) {
    const to = varies ? linearStretch(span.row, from, span.to) : span.to;
    const end = at + (to - from) * bytes;
    const step = f64x2(0, span.share * areaStep);
    let amount = f64x2(span.share, span.share * firstArea);
    if (bytes == 2) {
      for (; at < end; at += 2, amount = f64x2.add(amount, step))
        inline.always(addToBin(load<u16>(at), amount));
    } else if (to - from == 1) inline.always(addToBin(load<u8>(at), amount));
    else if (to - from < LEAST_COUNTED) inline.always(addFewBytes(at, end, amount, step));
    else weighBytes(at, end, amount, step);
    at = end;
    from = to;
  }
}

/** Counts a face's spans into the bins, and returns the length of `filledCodes`. `origin` is where pixel (0, 0) would be. */
export function fillBins(face: i32, origin: usize, stride: usize, bytes: usize): usize {
  const isPlain = bytes == 1 && !areaVaries();
  let end = joined;
  for (let index = faceAt(face).firstSpan; index >= 0; index = spanAt(index).next) {
    const span = spanAt(index);
    const at = origin + span.row * stride + span.from * bytes;
    if (isPlain && span.share == 1 && span.to - span.from < LEAST_COUNTED) {
      v128.store(end, v128.load(at));
      v128.store(end, v128.load(at, 16), 16);
      v128.store(end, v128.load(at, 32), 32);
      v128.store(end, v128.load(at, 48), 48);
      end += span.to - span.from;
      if (end - joined < JOINED_BYTES) continue;
      countJoined(end);
      end = joined;
    } else if (isPlain && span.to - span.from == 1) {
      const amount = f64x2(span.share, 0);
      inline.always(addToBin(load<u8>(at), amount));
    } else countSpan(span, at, bytes);
  }
  countJoined(end);
  return closeBins();
}

/** Moves the `count` filled bins to the face's tallies. */
export function tallyBins(face: i32, count: usize, values: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const code = <usize>load<u16>(filledCodes + i * 2);
    addTally(face, load<f64>(values + code * 8), v128.load(bins + code * 16));
    v128.store(bins + code * 16, f64x2.splat(0));
  }
}

/**
 * Tallies the spans of a window by face. `pixels` holds codes of 1 or 2 `bytes`, in rows `stride` bytes apart,
 * from column `left` and row `top` on. `values` has the value of each code, as f64.
 */
export function countWindow(
  window: i32,
  pixels: usize,
  stride: usize,
  bytes: usize,
  left: i32,
  top: i32,
  values: usize,
): void {
  groupByFace(window);
  const origin = pixels - top * stride - left * bytes;
  for (let at = windowFaces.start; at < windowFaces.start + windowFaces.used; at += 4) {
    const face = load<i32>(at);
    tallyBins(face, fillBins(face, origin, stride, bytes), values);
    faceAt(face).firstSpan = -1;
  }
}
