import { active, advanceTo, xsAt, ysWithin } from "./active";
import { Edge } from "./edges";
import { greater, integerOf } from "./floats";
import { ENTRY_BYTES, entryAt } from "./order";
import { addPiece, sweepCluster } from "./slabs";
import { addSpan } from "./spans";
import { hasStepsLeft } from "./steps";

/**
 * Cuts the next rows into spans, each with the share of its pixels that lies in one face. Pixels that no edge
 * enters form whole spans.
 */
export function sweepCoverage(top: i32, bottom: i32): void {
  for (let row = top; row < bottom && hasStepsLeft(); row++) {
    advanceTo(row, false);
    const rows = f64x2(row, row + 1);
    let face = 0;
    let to = 0;
    for (let at = active.start, end = at + active.used; at < end; ) {
      const from = integerOf(entryAt(at).key);
      if (face != 0 && from > to) addSpan(face, row, to, from, 1);
      // Level edges bound no gap, but they tie their two ends into one cluster.
      for (to = from + 1; at < end && integerOf(entryAt(at).key) < to; at += ENTRY_BYTES) {
        const edge = changetype<Edge>(entryAt(at).edge);
        const ys = inline.always(ysWithin(edge, rows));
        const xs = inline.always(xsAt(edge, ys));
        to = max(to, integerOf(floor(greater(f64x2.extract_lane(xs, 0), f64x2.extract_lane(xs, 1)))) + 1);
        inline.always(addPiece(xs, f64x2.sub(ys, f64x2.splat(row)), edge));
      }
      face = sweepCluster(row, from, to, face);
    }
  }
}
