import { areaStep, areaVaries, firstArea, linearStretch } from "./area";
import { addToBin, bins, closeBins, countBytes, filledCodes, weighBytes } from "./bins";
import { faceAt, faceCount } from "./faces";
import { Region } from "./region";
import { firstSpanOf, Span, spanAt } from "./spans";

/** Four f64 each: a face, a pixel value (NaN for no data, infinity for outside), pixels and ground area. */
const tallies = new Region();
const windowFaces = new Region();

export function tallyRecords(): usize {
  return tallies.start;
}

export function resetTallies(): void {
  tallies.used = 0;
}

function addTally(face: i32, value: f64, amount: v128): void {
  const tally = tallies.append(32);
  store<f64>(tally, face);
  store<f64>(tally, value, 8);
  v128.store(tally, amount, 16);
}

/** Adds a span whose first pixel is at `at`. */
function countSpan(span: Span, at: usize, bytes: usize): void {
  const varies = areaVaries();
  if (bytes == 1 && span.share == 1 && !varies) {
    countBytes(at, at + span.to - span.from);
    return;
  }
  for (let from = span.from; from < span.to; ) {
    const to = varies ? linearStretch(span.row, from, span.to) : span.to;
    const end = at + (to - from) * bytes;
    const step = f64x2(0, span.share * areaStep);
    let amount = f64x2(span.share, span.share * firstArea);
    if (bytes == 1 && to - from >= 64) weighBytes(at, end, amount, step);
    else {
      for (; at < end; at += bytes, amount = f64x2.add(amount, step)) {
        addToBin(bytes == 1 ? <usize>load<u8>(at) : <usize>load<u16>(at), amount);
      }
    }
    at = end;
    from = to;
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
  windowFaces.used = 0;
  for (let index = firstSpanOf(window); index >= 0; ) {
    const span = spanAt(index);
    const face = faceAt(span.face);
    const next = span.next;
    if (face.firstSpan < 0) store<i32>(windowFaces.append(4), span.face);
    span.next = face.firstSpan;
    face.firstSpan = index;
    index = next;
  }
  for (let at = windowFaces.start; at < windowFaces.start + windowFaces.used; at += 4) {
    const face = load<i32>(at);
    for (let index = faceAt(face).firstSpan; index >= 0; index = spanAt(index).next) {
      const span = spanAt(index);
      countSpan(span, pixels + (span.row - top) * stride + (span.from - left) * bytes, bytes);
    }
    faceAt(face).firstSpan = -1;
    for (let i: usize = 0, count = closeBins(); i < count; i++) {
      const code = <usize>load<u16>(filledCodes + i * 2);
      addTally(face, load<f64>(values + code * 8), v128.load(bins + code * 16));
      v128.store(bins + code * 16, f64x2.splat(0));
    }
  }
}

/** Tallies what lay off the raster, and returns the count of all the part's tallies. */
export function finishPart(): i32 {
  for (let index = 1; index < faceCount(); index++) {
    const face = faceAt(index);
    if (face.outsidePixels > 0) addTally(index, Infinity, f64x2(face.outsidePixels, face.outsideArea));
  }
  return <i32>(tallies.used / 32);
}
