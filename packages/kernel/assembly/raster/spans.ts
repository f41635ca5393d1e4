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

const spans = new Region();
let cuts: usize = 0;
let firstSpans: usize = 0;
let windows = 0;
let window = 0;

export function spanAt(index: i32): Span {
  return changetype<Span>(spans.start + <usize>index * SPAN_BYTES);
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
  spans.used = 0;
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
  for (findWindow(from); ; window++) {
    const end = min(to, load<i32>(cuts + window * 4, 4));
    const first = firstSpanOf(window);
    if (first == OFF_RASTER) {
      record.outsidePixels += share * (end - from);
      if (areaVaries()) record.outsideArea += share * areaOfSpan(row, from, end);
    } else {
      store<i32>(firstSpans + window * 4, <i32>(spans.used / SPAN_BYTES));
      const span = changetype<Span>(spans.append(SPAN_BYTES));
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
