import { active, advanceTo, xAtBottom, xAtTop } from "./active";
import { Edge } from "./edges";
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
    let face = 0;
    let to = 0;
    for (let at = active.start, end = at + active.used; at < end; ) {
      const from = <i32>entryAt(at).key;
      if (face != 0 && from > to) addSpan(face, row, to, from, 1);
      // Level edges bound no gap, but they tie their two ends into one cluster.
      for (to = from + 1; at < end && <i32>entryAt(at).key < to; at += ENTRY_BYTES) {
        const edge = changetype<Edge>(entryAt(at).edge);
        const topX = inline.always(xAtTop(edge, row));
        const bottomX = inline.always(xAtBottom(edge, row));
        const topY = max(edge.topY - row, 0);
        const bottomY = min(edge.bottomY - row, 1);
        to = max(to, <i32>floor(max(topX, bottomX)) + 1);
        if (bottomY > topY) addPiece(topX, topY, bottomX, bottomY, edge.tag);
      }
      face = sweepCluster(row, from, to, face);
    }
  }
}
