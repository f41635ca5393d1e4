import { active, Edge, edgeAt, firstEdgeOf, starting } from "./edges";
import { faceAcross } from "./faces";
import { appendEntry, ENTRY_BYTES, entryAt, mergeEntries } from "./order";
import { addSpan } from "./spans";
import { hasStepsLeft } from "./steps";

/** The first column whose centre lies to the right of the edge. */
function columnAfter(edge: Edge, row: i32): f64 {
  return floor(edge.topX + (<f64>row + 0.5 - edge.topY) * edge.slope + 0.5);
}

/** Cuts the next rows into spans of the pixels whose centres lie in one face. */
export function sweepCenters(top: i32, bottom: i32): void {
  for (let row = top; row < bottom && hasStepsLeft(); row++) {
    let kept = active.start;
    for (let at = kept, end = at + active.used; at < end; at += ENTRY_BYTES) {
      const edge = changetype<Edge>(entryAt(at).edge);
      if (edge.endRow <= row) continue;
      entryAt(kept).key = columnAfter(edge, row);
      entryAt(kept).edge = changetype<usize>(edge);
      kept += ENTRY_BYTES;
    }
    active.used = kept - active.start;
    for (let index = firstEdgeOf(row); index >= 0; index = edgeAt(index).next) {
      appendEntry(starting, columnAfter(edgeAt(index), row), changetype<usize>(edgeAt(index)));
    }
    mergeEntries(active, starting);

    let face = 0;
    let from = 0;
    for (let at = active.start, end = at + active.used; at < end; at += ENTRY_BYTES) {
      const to = <i32>entryAt(at).key;
      if (face != 0 && to > from) addSpan(face, row, from, to, 1);
      face = faceAcross(face, changetype<Edge>(entryAt(at).edge).tag);
      from = to;
    }
  }
}
