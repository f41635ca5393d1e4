import { greater, integerOf } from "./floats";
import { addSpan } from "./spans";

/** Widths below this, in pixels, are rounding error between edges that coincide. */
export const HAIR: f64 = 1e-9;

/** The share of a column that lies between two lines. Each runs from its x in `lows` to that in `highs`, counted from the column's left side. */
function shareBetween(lows: v128, highs: v128): f64 {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const enters = f64x2.pmin(f64x2.pmax(lows, zero), one);
  const leaves = f64x2.pmin(f64x2.pmax(highs, zero), one);
  const middle = f64x2.mul(f64x2.add(enters, leaves), f64x2.splat(0.5));
  const inside = f64x2.sub(leaves, enters);
  const beyond = f64x2.sub(f64x2.pmax(highs, one), f64x2.pmax(lows, one));
  const width = f64x2.sub(highs, lows);
  const passing = f64x2.div(f64x2.add(f64x2.mul(inside, middle), beyond), width);
  const leftOfEach = v128.bitselect(middle, passing, f64x2.eq(inside, width));
  return f64x2.extract_lane(leftOfEach, 1) - f64x2.extract_lane(leftOfEach, 0);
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
  if (greater(topRight - topLeft, bottomRight - bottomLeft) < HAIR) return;
  const tops = f64x2(topLeft, topRight);
  const bottoms = f64x2(bottomLeft, bottomRight);
  const lows = f64x2.pmin(tops, bottoms);
  const highs = f64x2.pmax(tops, bottoms);
  const firstWhole = integerOf(ceil(f64x2.extract_lane(highs, 0)));
  const endWhole = integerOf(floor(f64x2.extract_lane(lows, 1)));
  const end = integerOf(ceil(f64x2.extract_lane(highs, 1)));
  for (let column = integerOf(floor(f64x2.extract_lane(lows, 0))), to = 0; column < end; column = to) {
    const sides = f64x2.splat(column);
    const share = height * inline.always(shareBetween(f64x2.sub(lows, sides), f64x2.sub(highs, sides)));
    to = select(max(endWhole, column + 1), column + 1, column == firstWhole);
    if (share > 1e-13) inline.always(addSpan(face, row, column, to, share));
  }
}
