import { active, Edge, edgeAt, firstEdgeOf, starting } from "./edges";
import { appendEntry, ENTRY_BYTES, entryAt, mergeEntries } from "./order";
import { addPiece, sweepCluster } from "./slabs";
import { addSpan } from "./spans";
import { hasStepsLeft } from "./steps";

function xAtTop(edge: Edge, row: i32): f64 {
  return edge.topY >= row ? edge.topX : edge.topX + (row - edge.topY) * edge.slope;
}

function xAtBottom(edge: Edge, row: i32): f64 {
  return edge.bottomY <= row + 1 ? edge.bottomX : edge.topX + (row + 1 - edge.topY) * edge.slope;
}

function firstColumn(edge: Edge, row: i32): f64 {
  return floor(min(xAtTop(edge, row), xAtBottom(edge, row)));
}

function advanceTo(row: i32): void {
  let kept = active.start;
  for (let at = kept, end = at + active.used; at < end; at += ENTRY_BYTES) {
    const edge = changetype<Edge>(entryAt(at).edge);
    if (edge.endRow <= row) continue;
    entryAt(kept).key = firstColumn(edge, row);
    entryAt(kept).edge = changetype<usize>(edge);
    kept += ENTRY_BYTES;
  }
  active.used = kept - active.start;
  for (let index = firstEdgeOf(row); index >= 0; index = edgeAt(index).next) {
    appendEntry(starting, firstColumn(edgeAt(index), row), changetype<usize>(edgeAt(index)));
  }
  mergeEntries(active, starting);
}

/**
 * Cuts the next rows into spans, each with the share of its pixels that lies in one face. Pixels that no edge
 * enters form whole spans.
 */
export function sweepCoverage(top: i32, bottom: i32): void {
  for (let row = top; row < bottom && hasStepsLeft(); row++) {
    advanceTo(row);
    let face = 0;
    let to = 0;
    for (let at = active.start, end = at + active.used; at < end; ) {
      const from = <i32>entryAt(at).key;
      if (face != 0 && from > to) addSpan(face, row, to, from, 1);
      // Level edges bound no gap, but they tie their two ends into one cluster.
      for (to = from + 1; at < end && <i32>entryAt(at).key < to; at += ENTRY_BYTES) {
        const edge = changetype<Edge>(entryAt(at).edge);
        const topX = xAtTop(edge, row);
        const bottomX = xAtBottom(edge, row);
        const topY = max(edge.topY - row, 0);
        const bottomY = min(edge.bottomY - row, 1);
        to = max(to, <i32>floor(max(topX, bottomX)) + 1);
        if (bottomY > topY) addPiece(topX, topY, bottomX, bottomY, edge.tag);
      }
      face = sweepCluster(row, from, to, face);
    }
  }
}
