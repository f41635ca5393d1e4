import { faceAt } from "./faces";
import { addSpan } from "./spans";

/** Widths below this, in pixels, are rounding error between edges that coincide. */
export const HAIR: f64 = 1e-9;

/** The share of a column that lies left of a line which runs between x = `low` and x = `high`. */
function shareLeftOf(low: f64, high: f64, column: i32): f64 {
  low -= column;
  high -= column;
  if (high <= 0) return 0;
  if (low >= 1) return 1;
  if (low >= 0 && high <= 1) return (low + high) / 2;
  const enters = max(low, 0);
  const leaves = min(high, 1);
  return (((leaves - enters) * (enters + leaves)) / 2 + (high - leaves)) / (high - low);
}

/** Adds to a face the part of each pixel that lies in a trapezoid within one row, given the x of its corners. */
export function addTrapezoid(
  face: i32,
  row: i32,
  height: f64,
  topLeft: f64,
  bottomLeft: f64,
  topRight: f64,
  bottomRight: f64,
): void {
  if (faceAt(face).wantedMembers == 0 || max(topRight - topLeft, bottomRight - bottomLeft) < HAIR) return;
  const leftLow = min(topLeft, bottomLeft);
  const leftHigh = max(topLeft, bottomLeft);
  const rightLow = min(topRight, bottomRight);
  const rightHigh = max(topRight, bottomRight);
  const firstWhole = <i32>ceil(leftHigh);
  const endWhole = <i32>floor(rightLow);
  for (let column = <i32>floor(leftLow), end = <i32>ceil(rightHigh); column < end; column++) {
    const isWhole = column == firstWhole && endWhole > firstWhole;
    const share = isWhole
      ? 1
      : inline.always(shareLeftOf(rightLow, rightHigh, column)) -
        inline.always(shareLeftOf(leftLow, leftHigh, column));
    const to = isWhole ? endWhole : column + 1;
    if (share * height > 1e-13) inline.always(addSpan(face, row, column, to, share * height));
    column = to - 1;
  }
}
