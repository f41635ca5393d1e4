/**
 * The exact overlay within a cluster: adjoining pixels of one row that edges pass through. The cluster is cut
 * into slabs in which no edge starts, ends or crosses another, so that each gap between edges is a trapezoid
 * in one face. Here y runs from 0 at the top of the row to 1.
 */
import { Edge } from "./edges";
import { faceAt } from "./faces";
import { lesser } from "./floats";
import { appendEntry, ENTRY_BYTES, entryAt, sortEntries } from "./order";
import { Region } from "./region";
import { addSteps, hasStepsLeft } from "./steps";
import { addTrapezoid, HAIR } from "./trapezoid";

/** The part of an edge within the row, and the gap to its right, which stays open until it changes. */
@unmanaged
class Piece {
  topX!: f64;
  bottomX!: f64;
  topY!: f64;
  bottomY!: f64;
  gapTop!: f64;
  gapRight!: usize;
  gapFace!: i32;
  edge!: usize;

  @inline
  cross(face: i32): i32 {
    return changetype<Edge>(this.edge).cross(face);
  }

  @inline
  xAt(y: f64): f64 {
    return this.topX + (this.bottomX - this.topX) * ((y - this.topY) / (this.bottomY - this.topY));
  }
}
const PIECE_BYTES: usize = (offsetof<Piece>() + 7) & ~7;
/** Edges that cross closer than this to the top or bottom of a slab are taken to meet there. */
const THINNEST_SLAB: f64 = 1e-11;

const pieces = new Region();
const waiting = new Region();
const live = new Region();
let row = 0;

function pieceOf(entry: usize): Piece {
  return changetype<Piece>(entryAt(entry).edge);
}

/** Adds a piece, given the x and the y of its top and bottom, unless it is level. */
export function addPiece(xs: v128, ys: v128, edge: Edge): void {
  const piece = changetype<Piece>(pieces.append(PIECE_BYTES));
  v128.store(changetype<usize>(piece), xs, offsetof<Piece>("topX"));
  v128.store(changetype<usize>(piece), ys, offsetof<Piece>("topY"));
  piece.gapRight = 0;
  piece.edge = changetype<usize>(edge);
  if (!(f64x2.extract_lane(ys, 1) > f64x2.extract_lane(ys, 0))) pieces.used -= PIECE_BYTES;
}

function closeGap(left: Piece, y: f64): void {
  if (left.gapRight == 0 || faceAt(left.gapFace).wantedMembers == 0) return;
  const right = changetype<Piece>(left.gapRight);
  const top = left.gapTop;
  addTrapezoid(left.gapFace, row, y - top, left.xAt(top), left.xAt(y), right.xAt(top), right.xAt(y));
}

function openGap(left: Piece, right: Piece, face: i32, y: f64): void {
  if (left.gapRight == changetype<usize>(right) && left.gapFace == face) return;
  closeGap(left, y);
  left.gapTop = y;
  left.gapRight = changetype<usize>(right);
  left.gapFace = face;
}

/** Puts the live pieces in order below `top`, and returns how far down, to `bottom` at most, that order holds. */
function orderSlab(top: f64, bottom: f64): f64 {
  const end = live.start + live.used;
  for (let limit = Infinity; bottom < limit && live.used > ENTRY_BYTES; ) {
    limit = bottom;
    addSteps(live.used / ENTRY_BYTES);
    for (let at = live.start; at < end; at += ENTRY_BYTES)
      entryAt(at).key = pieceOf(at).xAt((top + limit) / 2);
    sortEntries(live.start, end);
    let above = pieceOf(live.start).xAt(top);
    let below = pieceOf(live.start).xAt(limit);
    for (let at = live.start + ENTRY_BYTES; at < end; at += ENTRY_BYTES) {
      const widthAbove = pieceOf(at).xAt(top) - above;
      const widthBelow = pieceOf(at).xAt(limit) - below;
      above += widthAbove;
      below += widthBelow;
      if (lesser(widthAbove, widthBelow) > -HAIR) continue;
      const crossing = top + ((limit - top) * widthAbove) / (widthAbove - widthBelow);
      if (crossing > top + THINNEST_SLAB && crossing < bottom - THINNEST_SLAB) bottom = crossing;
    }
  }
  return bottom;
}

/** Shares out a slab that a piece runs through, between the faces on its two sides. */
function splitSlab(piece: Piece, from: f64, to: f64, leftFace: i32, rightFace: i32): void {
  const height = piece.bottomY - piece.topY;
  const topX = piece.topX;
  // Rounded as `xAt` rounds it.
  const bottomX = topX + (piece.bottomX - topX);
  if (faceAt(rightFace).wantedMembers != 0) addTrapezoid(rightFace, row, height, topX, bottomX, to, to);
  if (faceAt(leftFace).wantedMembers != 0) addTrapezoid(leftFace, row, height, from, from, topX, bottomX);
}

/**
 * Most clusters are one line through the row: a piece, two that a border between polygons has, or two that meet at a
 * vertex. Shares out such a cluster and returns the face to its right, or else −1.
 */
function sweepLine(from: f64, to: f64, leftFace: i32): i32 {
  if (pieces.used == 0 || pieces.used > 2 * PIECE_BYTES) return -1;
  const first = changetype<Piece>(pieces.start);
  const last = changetype<Piece>(pieces.start + pieces.used - PIECE_BYTES);
  let face: i32;
  if (first.bottomY - first.topY == 1) {
    if (last.bottomY - last.topY != 1 || last.topX != first.topX || last.bottomX != first.bottomX) return -1;
    face = first.cross(leftFace);
    if (last != first) face = last.cross(face);
  } else {
    const upper = select(first, last, first.topY < last.topY);
    const lower = select(last, first, first.topY < last.topY);
    if (upper.topY != 0 || upper.bottomY != lower.topY || lower.bottomY != 1) return -1;
    face = lower.cross(leftFace);
    if (face != upper.cross(leftFace)) return -1;
    inline.always(splitSlab(last, from, to, leftFace, face));
  }
  inline.always(splitSlab(first, from, to, leftFace, face));
  pieces.used = 0;
  return face;
}

/**
 * Shares out the columns `from` up to `to` among faces, given the pieces added and the face to the left.
 * Returns the face to the right.
 */
export function sweepCluster(clusterRow: i32, from: i32, to: i32, leftFace: i32): i32 {
  row = clusterRow;
  const face = inline.always(sweepLine(from, to, leftFace));
  return face >= 0 ? face : sweepSlabs(from, to, leftFace);
}

function sweepSlabs(from: i32, to: i32, leftFace: i32): i32 {
  inline.always(addPiece(f64x2.splat(from), f64x2(0, 1), changetype<Edge>(0)));
  inline.always(addPiece(f64x2.splat(to), f64x2(0, 1), changetype<Edge>(0)));
  const leftSide = changetype<Piece>(pieces.start + pieces.used - 2 * PIECE_BYTES);
  const rightSide = changetype<Piece>(pieces.start + pieces.used - PIECE_BYTES);
  pieces.used = 0;
  waiting.used = 0;
  live.used = 0;
  for (let at = pieces.start; at < changetype<usize>(leftSide); at += PIECE_BYTES) {
    appendEntry(waiting, changetype<Piece>(at).topY, at);
  }
  let next = waiting.start;
  const last = next + waiting.used;
  sortEntries(next, last);

  let face = leftFace;
  for (let top: f64 = 0; top < 1 && hasStepsLeft(); ) {
    for (; next < last && entryAt(next).key <= top; next += ENTRY_BYTES)
      appendEntry(live, 0, entryAt(next).edge);
    const end = live.start + live.used;
    let bottom = next < last ? entryAt(next).key : 1;
    for (let at = live.start; at < end; at += ENTRY_BYTES) bottom = lesser(bottom, pieceOf(at).bottomY);
    bottom = orderSlab(top, bottom);

    let left = leftSide;
    face = leftFace;
    for (let at = live.start; at < end; at += ENTRY_BYTES) {
      openGap(left, pieceOf(at), face, top);
      left = pieceOf(at);
      face = left.cross(face);
    }
    openGap(left, rightSide, face, top);

    let kept = live.start;
    for (let at = kept; at < end; at += ENTRY_BYTES) {
      if (pieceOf(at).bottomY <= bottom) closeGap(pieceOf(at), bottom);
      else {
        entryAt(kept).edge = entryAt(at).edge;
        kept += ENTRY_BYTES;
      }
    }
    live.used = kept - live.start;
    top = bottom;
  }
  closeGap(leftSide, 1);
  return face;
}
