/** The edges that reach the row being swept, from left to right. */
import { Edge, edgeAt, firstEdgeOf, partTop } from "./edges";
import { lesser } from "./floats";
import { appendEntry, ENTRY_BYTES, entryAt, mergeEntries } from "./order";
import { Region } from "./region";

export const active = new Region();
/** Those that start in the row, until they join the rest. */
const starting = new Region();

/** The y at which an edge enters a row and leaves it. `rows` holds the row's top and bottom. */
export function ysWithin(edge: Edge, rows: v128): v128 {
  return f64x2.pmin(f64x2.pmax(rows, f64x2.splat(edge.topY)), f64x2.splat(edge.bottomY));
}

/** The x at those two places. At the edge's own ends, they are exact. */
export function xsAt(edge: Edge, ys: v128): v128 {
  const falls = f64x2.sub(ys, f64x2.splat(edge.topY));
  const xs = f64x2.add(f64x2.splat(edge.topX), f64x2.mul(falls, f64x2.splat(edge.slope)));
  const isEnd = f64x2.eq(ys, f64x2(NaN, edge.bottomY));
  return v128.bitselect(f64x2.splat(edge.bottomX), xs, isEnd);
}

/** The first column whose centre lies to the right of the edge, or else the first that the edge enters. */
function columnOf(edge: Edge, rows: v128, byCenters: bool): f64 {
  if (byCenters) return floor(edge.topX + (f64x2.extract_lane(rows, 0) + 0.5 - edge.topY) * edge.slope + 0.5);
  const ys = inline.always(ysWithin(edge, rows));
  const xs = inline.always(xsAt(edge, ys));
  return floor(lesser(f64x2.extract_lane(xs, 0), f64x2.extract_lane(xs, 1)));
}

/** Moves on to the next row, or to the first of a part. Each entry's key is then its edge's column. */
export function advanceTo(row: i32, byCenters: bool): void {
  if (row == partTop) active.used = 0;
  starting.used = 0;
  const rows = f64x2(row, row + 1);
  let kept = active.start;
  for (let at = kept, end = at + active.used; at < end; at += ENTRY_BYTES) {
    const edge = changetype<Edge>(entryAt(at).edge);
    entryAt(kept).key = inline.always(columnOf(edge, rows, byCenters));
    entryAt(kept).edge = changetype<usize>(edge);
    kept += ENTRY_BYTES * <usize>(edge.endRow > row);
  }
  active.used = kept - active.start;
  for (let index = firstEdgeOf(row); index >= 0; index = edgeAt(index).next) {
    const edge = edgeAt(index);
    const column = inline.always(columnOf(edge, rows, byCenters));
    inline.always(appendEntry(starting, column, changetype<usize>(edge)));
  }
  mergeEntries(active, starting);
}
