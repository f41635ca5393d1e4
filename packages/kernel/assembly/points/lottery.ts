/**
 * Keeps the pixels of each class whose keys are lowest. A key is the pixel's random number over its ground area.
 * Once a class has many pixels, only one whose leading byte is 0 can enter, so most are passed over 16 at a time.
 * This is part of the raster module, as it reads the spans and pixels that are being counted.
 */
import { areaVaries, firstArea, linearStretch } from "../raster/area";
import { Region } from "../raster/region";
import { firstSpanOf, spanAt } from "../raster/spans";
import { Drum } from "./drum";
import { keyOfRow, leadingBytes, numberOf } from "./tickets";

/** What is known of a code in the window at hand. */
@unmanaged
class Code {
  window!: i32;
  /** The highest leading byte with which a pixel may enter, or −1. */
  highest!: i32;
  drum!: usize;
}
const CODE_BYTES: usize = 16;

const codes = new Region();
const drums = new Region();
/** A bit for each code below 256, cleared once no leading byte but 0 can enter. The last stands for all higher codes too. */
const open = memory.data(32, 16);
/** The bit of a code in its byte of `open`, by its high nibble; then a mask of low nibbles. */
const bitsOfNibbles = memory.data<u8>([
  1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15,
  15, 15, 15, 15,
]);
/** A group is 16 leading bytes, its first column, and a bit for each pixel that may enter. */
const GROUP_BYTES: usize = 32;
const MOST_GROUPS = 64;
const groups = memory.data(64 * 32, 16);
let seed: u32 = 0;
let mostTickets: usize = 0;
let mostDrums = 0;
let largestArea: f64 = 1;
let window = 0;
let values: usize = 0;
let hasTooMany = false;

/** Empties the drums. Each will keep at least `tickets`. No pixel is larger than `area`, which is 1 if all are alike. */
export function beginLottery(drawSeed: f64, tickets: i32, classes: i32, area: f64): void {
  seed = <u32>drawSeed;
  mostTickets = tickets;
  mostDrums = classes;
  largestArea = area;
  drums.used = 0;
  codes.reserve(65536 * CODE_BYTES);
}

export function drumCount(): i32 {
  return <i32>(drums.used >> 2);
}

function drumAt(index: i32): Drum {
  return changetype<Drum>(load<usize>(drums.start + index * 4));
}

export function drumValue(index: i32): f64 {
  return drumAt(index).value;
}

export function drumTickets(index: i32): usize {
  return drumAt(index).tickets.start;
}

export function drumBytes(index: i32): usize {
  return drumAt(index).tickets.used;
}

/** The address of the drum of a class, or 0 for no data. */
function drumOf(value: f64): usize {
  if (F64.isNaN(value)) return 0;
  for (let index = 0; index < drumCount(); index++)
    if (drumAt(index).value == value) return changetype<usize>(drumAt(index));
  if (drumCount() == mostDrums) {
    hasTooMany = true;
    return 0;
  }
  const drum = new Drum();
  drum.value = value;
  store<usize>(drums.append(4), changetype<usize>(drum));
  return changetype<usize>(drum);
}

function setHighest(known: Code, code: usize): void {
  known.highest = known.drum ? <i32>min(255.0, changetype<Drum>(known.drum).bar * largestArea * 256) : -1;
  if (known.highest > 0 || code >= 255) return;
  const at = open + (code >> 7) * 16 + (code & 15);
  store<u8>(at, load<u8>(at) & ~load<u8>(bitsOfNibbles + (code >> 4)));
}

function offer(known: Code, code: usize, number: f64, column: i32, row: i32): void {
  const drum = changetype<Drum>(known.drum);
  if (number >= drum.bar * largestArea) return;
  let area: f64 = 1;
  if (areaVaries()) {
    linearStretch(row, column, column + 1);
    area = firstArea;
  }
  if (!(area > 0 && number / area < drum.bar)) return;
  drum.add(number / area, area, column, row, mostTickets);
  setHighest(known, code);
}

/**
 * Lists in `groups` each run of 16 pixels of which some may enter, from column `from`, a multiple of 16, up to `to`.
 * Returns where the list ends. The loop has no branch and no call, so that its constants stay in registers.
 */
function findGroups<T>(origin: usize, rowKey: u64, from: i32, to: i32): usize {
  const low = i32x4.splat(<i32>rowKey);
  const high = i32x4.splat(<i32>(rowKey >> 32));
  const lowCodes = v128.load(open);
  const highCodes = v128.load(open, 16);
  const bitOfNibble = v128.load(bitsOfNibbles);
  const nibble = v128.load(bitsOfNibbles, 16);
  let end = groups;
  for (let first = from; first < to; first += 16) {
    const at = origin + <usize>first * sizeof<T>();
    const pixels =
      sizeof<T>() == 1
        ? v128.load(at)
        : i8x16.narrow_i16x8_u(
            i16x8.min_u(v128.load(at), i16x8.splat(255)),
            i16x8.min_u(v128.load(at, 16), i16x8.splat(255)),
          );
    const place = v128.and(pixels, nibble);
    const bits = v128.bitselect(
      i8x16.swizzle(highCodes, place),
      i8x16.swizzle(lowCodes, place),
      i8x16.lt_s(pixels, i8x16.splat(0)),
    );
    const bit = i8x16.swizzle(bitOfNibble, v128.and(i16x8.shr_u(pixels, 4), nibble));
    const bytes = leadingBytes(low, high, first);
    const lanes = i8x16.bitmask(i8x16.eq(i8x16.min_u(v128.andnot(bit, bits), bytes), i8x16.splat(0)));
    v128.store(end, bytes);
    store<i32>(end, first, 16);
    store<i32>(end, lanes, 20);
    end += GROUP_BYTES * <usize>(lanes != 0);
  }
  return end;
}

/** Offers the pixels of a row from column `from` up to `to`. `origin` is where its column 0 would lie in memory. */
function offerSpan<T>(origin: usize, row: i32, from: i32, to: i32): void {
  const rowKey = keyOfRow(seed, row);
  for (let start = from & ~15; start < to; start += 16 * MOST_GROUPS) {
    const end = findGroups<T>(origin, rowKey, start, min(to, start + 16 * MOST_GROUPS));
    for (let group = groups; group < end; group += GROUP_BYTES) {
      const first = load<i32>(group, 16);
      const within = (-1 << max(0, from - first)) & ((1 << min(16, to - first)) - 1);
      for (let lanes = load<i32>(group, 20) & within; lanes != 0; lanes &= lanes - 1) {
        const column = first + ctz(lanes);
        const code = <usize>load<T>(origin + <usize>column * sizeof<T>());
        const known = changetype<Code>(codes.start + code * CODE_BYTES);
        if (known.window != window) {
          known.window = window;
          known.drum = drumOf(load<f64>(values + code * 8));
          setHighest(known, code);
        }
        const byte = <i32>load<u8>(group + ctz(lanes));
        if (byte <= known.highest) offer(known, code, numberOf(rowKey, column, byte), column, row);
      }
    }
  }
}

/** Offers the spans of a window, before `countWindow` takes them, with its arguments. False if there are too many classes. */
export function offerWindow(
  index: i32,
  pixels: usize,
  stride: usize,
  bytes: usize,
  left: i32,
  top: i32,
  codeValues: usize,
): bool {
  window++;
  values = codeValues;
  memory.fill(open, 0xff, 32);
  for (let next = firstSpanOf(index); next >= 0; next = spanAt(next).next) {
    const span = spanAt(next);
    const origin = pixels + (span.row - top) * stride - left * bytes;
    if (bytes == 1) offerSpan<u8>(origin, span.row, span.from, span.to);
    else offerSpan<u16>(origin, span.row, span.from, span.to);
  }
  return !hasTooMany;
}
