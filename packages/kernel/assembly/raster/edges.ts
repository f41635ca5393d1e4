/** The polygons' edges within one part of the grid. Coordinates are in pixels, and y grows downward. */
import { faceAcross } from "./faces";
import { integerOf } from "./floats";
import { Region } from "./region";

@unmanaged
export class Edge {
  topX!: f64;
  topY!: f64;
  bottomX!: f64;
  bottomY!: f64;
  /** The change in x for each unit of y. */
  slope!: f64;
  tag!: i32;
  /** The first row that it no longer reaches. */
  endRow!: i32;
  /** The next edge that starts in the same row, or −1. */
  next!: i32;
  /** The faces to its left and right where it was last crossed, which are mostly those of the next row too. */
  leftFace!: i32;
  rightFace!: i32;

  /** The face to its right, given that to its left. */
  @inline
  cross(face: i32): i32 {
    if (face != this.leftFace) {
      this.leftFace = face;
      this.rightFace = faceAcross(face, this.tag);
    }
    return this.rightFace;
  }
}
const EDGE_BYTES: usize = (offsetof<Edge>() + 7) & ~7;

/** A stretch of a ring's vertices, with the rows that it spans. */
@unmanaged
class Chain {
  firstVertex!: i32;
  lastVertex!: i32;
  tag!: i32;
  firstRow!: i32;
  endRow!: i32;
}

const edges = new Region();
const firstOfRow = new Region();
export let partTop = 0;

export function edgeAt(index: i32): Edge {
  return changetype<Edge>(edges.start + <usize>index * EDGE_BYTES);
}

export function firstEdgeOf(row: i32): i32 {
  return load<i32>(firstOfRow.start + <usize>(row - partTop) * 4);
}

/** Starts a sweep of the rows from `top` up to `bottom`. With `byCenters`, only the rows' middle lines matter. */
export function selectEdges(
  points: usize,
  chains: usize,
  count: i32,
  top: i32,
  bottom: i32,
  byCenters: bool,
): void {
  partTop = top;
  edges.used = 0;
  memory.fill(firstOfRow.reserve((bottom - top) * 4), 0xff, (bottom - top) * 4);
  let selected = 0;
  // Each row's list is built from its end, so that polygons which come in order need little sorting.
  for (let i = count - 1; i >= 0; i--) {
    const chain = changetype<Chain>(chains + <usize>i * offsetof<Chain>());
    if (chain.firstRow >= bottom || chain.endRow <= top) continue;
    for (let vertex = chain.firstVertex; vertex < chain.lastVertex; vertex++) {
      const start = points + <usize>vertex * 16;
      // An edge that two rings share gives the same numbers, whichever way each runs along it.
      const descends = <usize>(load<f64>(start, 8) < load<f64>(start, 24));
      const upper = start + 16 - 16 * descends;
      const lower = start + 16 * descends;
      const topY = load<f64>(upper, 8);
      const bottomY = load<f64>(lower, 8);
      const firstRow = max(top, integerOf(byCenters ? ceil(topY - 0.5) : floor(topY)));
      const endRow = min(bottom, integerOf(byCenters ? ceil(bottomY - 0.5) : ceil(bottomY)));
      if (firstRow >= endRow) continue;
      const edge = changetype<Edge>(edges.append(EDGE_BYTES));
      edge.topX = load<f64>(upper);
      edge.topY = topY;
      edge.bottomX = load<f64>(lower);
      edge.bottomY = bottomY;
      edge.slope = bottomY - topY > 1e-100 ? (edge.bottomX - edge.topX) / (bottomY - topY) : 0;
      edge.tag = chain.tag;
      edge.leftFace = -1;
      edge.endRow = endRow;
      edge.next = firstEdgeOf(firstRow);
      store<i32>(firstOfRow.start + <usize>(firstRow - top) * 4, selected++);
    }
  }
}
