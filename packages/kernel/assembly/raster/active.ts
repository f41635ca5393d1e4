/** The edges that reach the row being swept, from left to right. */
import { Edge, edgeAt, firstEdgeOf, partTop } from "./edges";
import { appendEntry, ENTRY_BYTES, entryAt, mergeEntries } from "./order";
import { Region } from "./region";

export const active = new Region();
/** Those that start in the row, until they join the rest. */
const starting = new Region();

export function xAtTop(edge: Edge, row: i32): f64 {
  return edge.topY >= row ? edge.topX : edge.topX + (row - edge.topY) * edge.slope;
}

export function xAtBottom(edge: Edge, row: i32): f64 {
  return edge.bottomY <= row + 1 ? edge.bottomX : edge.topX + (row + 1 - edge.topY) * edge.slope;
}

/** The first column whose centre lies to the right of the edge, or else the first that the edge enters. */
function columnOf(edge: Edge, row: i32, byCenters: bool): f64 {
  if (byCenters) return floor(edge.topX + (<f64>row + 0.5 - edge.topY) * edge.slope + 0.5);
  return floor(min(inline.always(xAtTop(edge, row)), inline.always(xAtBottom(edge, row))));
}

/** Moves on to the next row, or to the first of a part. Each entry's key is then its edge's column. */
export function advanceTo(row: i32, byCenters: bool): void {
  if (row == partTop) active.used = 0;
  starting.used = 0;
  let kept = active.start;
  for (let at = kept, end = at + active.used; at < end; at += ENTRY_BYTES) {
    const edge = changetype<Edge>(entryAt(at).edge);
    if (edge.endRow <= row) continue;
    entryAt(kept).key = inline.always(columnOf(edge, row, byCenters));
    entryAt(kept).edge = changetype<usize>(edge);
    kept += ENTRY_BYTES;
  }
  active.used = kept - active.start;
  for (let index = firstEdgeOf(row); index >= 0; index = edgeAt(index).next) {
    appendEntry(starting, columnOf(edgeAt(index), row, byCenters), changetype<usize>(edgeAt(index)));
  }
  mergeEntries(active, starting);
}
