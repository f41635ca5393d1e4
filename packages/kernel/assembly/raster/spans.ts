/** Holds the spans of a band of rows, cut and filed by window, until each window's pixels have been decoded. */
import { areaOfSpan, areaVaries } from "./area";
import { faceAt } from "./faces";
import { Region } from "./region";

/** The pixels of one row from column `from` up to `to`, of each of which a `share` lies in the face. */
@unmanaged
export class Span {
  share!: f64;
  face!: i32;
  row!: i32;
  from!: i32;
  to!: i32;
  /** The next span of its list, or −1. */
  next!: i32;
}
const SPAN_BYTES: usize = 32;
/** In place of a window's first span: no tile lies there. */
const OFF_RASTER = -2;

/** A window's spans lie together in chunks, which are cut from blocks that never move and serve every band. */
const CHUNK_SPANS = 256;
const CHUNK_BYTES: usize = CHUNK_SPANS * SPAN_BYTES;
const BLOCK_BYTES: usize = 32 * CHUNK_BYTES;
/** The address of each block. */
const blocks = new Region();
/** The bytes of the blocks that this band has taken. */
let taken: usize = 0;
let cuts: usize = 0;
let firstSpans: usize = 0;
let windows = 0;
let window = 0;

/** A span is known by its address, in units of its size. */
export function spanAt(index: i32): Span {
  return changetype<Span>(<usize>index * SPAN_BYTES);
}

/** Returns the first span of an empty chunk. */
function takeChunk(): i32 {
  const entry = (taken / BLOCK_BYTES) * 4;
  if (entry == blocks.used) {
    const block = new Region().reserve(BLOCK_BYTES + CHUNK_BYTES);
    store<usize>(blocks.append(4), (block + CHUNK_BYTES - 1) & ~(CHUNK_BYTES - 1));
  }
  const chunk = load<usize>(blocks.start + entry) + (taken % BLOCK_BYTES);
  taken += CHUNK_BYTES;
  return <i32>(chunk / SPAN_BYTES);
}

export function firstSpanOf(index: i32): i32 {
  return load<i32>(firstSpans + index * 4);
}

export function windowHasSpans(index: i32): bool {
  return firstSpanOf(index) >= 0;
}

/**
 * Starts a band of `count` windows, which together hold every column. `layout` has the `count` + 1 columns that
 * bound them, then for each window −1, or −2 if it is off the raster.
 */
export function beginBand(layout: usize, count: i32): void {
  cuts = layout;
  firstSpans = layout + (count + 1) * 4;
  windows = count;
  window = 0;
  taken = 0;
}

function findWindow(column: i32): void {
  let high = windows;
  if (column < load<i32>(cuts + window * 4)) window = 0;
  while (column >= load<i32>(cuts + window * 4, 4)) {
    window++;
    const middle = (window + high) >> 1;
    if (column >= load<i32>(cuts + middle * 4)) window = middle;
    else high = middle;
  }
}

export function addSpan(face: i32, row: i32, from: i32, to: i32, share: f64): void {
  const record = faceAt(face);
  if (record.wantedMembers == 0) return;
  if (from < load<i32>(cuts + window * 4) || from >= load<i32>(cuts + window * 4, 4)) findWindow(from);
  for (; ; window++) {
    const end = min(to, load<i32>(cuts + window * 4, 4));
    const first = firstSpanOf(window);
    if (first == OFF_RASTER) {
      record.outsidePixels += share * (end - from);
      if (areaVaries()) record.outsideArea += share * areaOfSpan(row, from, end);
    } else {
      // −1, for a window with no span yet, is also one short of a chunk's start.
      const index = (first + 1) % CHUNK_SPANS == 0 ? takeChunk() : first + 1;
      store<i32>(firstSpans + window * 4, index);
      const span = spanAt(index);
      span.share = share;
      span.face = face;
      span.row = row;
      span.from = from;
      span.to = end;
      span.next = first;
    }
    if (end == to) return;
    from = end;
  }
}

/** The faces that have spans in the window last grouped, as i32. */
export const windowFaces = new Region();

/** Moves a window's spans to lists that start at each face's `firstSpan`, which the caller then sets back to −1. */
export function groupByFace(grouped: i32): void {
  windowFaces.used = 0;
  for (let index = firstSpanOf(grouped); index >= 0; ) {
    const span = spanAt(index);
    const face = faceAt(span.face);
    const next = span.next;
    if (face.firstSpan < 0) store<i32>(windowFaces.append(4), span.face);
    span.next = face.firstSpan;
    face.firstSpan = index;
    index = next;
  }
}
