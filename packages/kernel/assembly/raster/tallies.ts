import { faceAt, faceCount } from "./faces";
import { Region } from "./region";

/** Four f64 each: a face, a pixel value (NaN for no data, infinity for outside), pixels and ground area. */
const tallies = new Region();
/** Five f64 each: a face, the weight of its pixels with data, their weighted sum, their least and their greatest. */
const moments = new Region();

export function tallyRecords(): usize {
  return tallies.start;
}

export function momentRecords(): usize {
  return moments.start;
}

export function momentCount(): i32 {
  return <i32>(moments.used / 40);
}

export function resetTallies(): void {
  tallies.used = 0;
  moments.used = 0;
}

export function addTally(face: i32, value: f64, amount: v128): void {
  const tally = tallies.append(32);
  store<f64>(tally, face);
  store<f64>(tally, value, 8);
  v128.store(tally, amount, 16);
}

export function addMoments(face: i32, sums: v128, least: f64, greatest: f64): void {
  const record = moments.append(40);
  store<f64>(record, face);
  v128.store(record, sums, 8);
  store<f64>(record, least, 24);
  store<f64>(record, greatest, 32);
}

/** Tallies what lay off the raster, and returns the count of all the part's tallies. */
export function finishPart(): i32 {
  for (let index = 1; index < faceCount(); index++) {
    const face = faceAt(index);
    if (face.outsidePixels > 0) addTally(index, Infinity, f64x2(face.outsidePixels, face.outsideArea));
  }
  return <i32>(tallies.used / 32);
}
