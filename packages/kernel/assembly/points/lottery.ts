/**
 * Keeps the pixels of each class whose keys are lowest. A key is the pixel's random number over its ground area.
 * Once a class has many pixels, only one with a low leading byte can enter, so that most can be sifted out.
 * This is part of the raster module, as it reads the spans and pixels that are being counted.
 */
import { areaVaries, firstArea, linearStretch } from "../raster/area";
import { bins, filledCodes } from "../raster/bins";
import { faceAt } from "../raster/faces";
import { fillBins, tallyBins } from "../raster/histogram";
import { Region } from "../raster/region";
import { groupByFace, spanAt, windowFaces } from "../raster/spans";
import { Drum } from "./drum";
import { GROUP_BYTES, groups, MOST_GROUPS, openCode, resetSieve, sift } from "./sieve";
import { keyOfRow, numberOf } from "./tickets";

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
/** As f64, the pixels of the face at hand whose code's `highest` is a number of 0 to 8 bits. */
const pixelsByBits = memory.data(9 * 8, 8);
/** Testing the codes of all pixels takes as long as looking at this share of them. */
const COST_OF_TESTING: f64 = 0.02;
let seed: u32 = 0;
let mostTickets: usize = 0;
let keptWhole: usize = 0;
/** Three f64 for each class that keeps other numbers than those: its value, and the two. */
let ownRules: usize = 0;
let ownRulesEnd: usize = 0;
let mostDrums = 0;
let largestArea: f64 = 1;
let window = 0;
let hasTooMany = false;

/**
 * Empties the drums. Each will keep at least `tickets`, and all of a class that has no more than `whole`.
 * No pixel is larger than `area`, which is 1 if all are alike.
 */
export function beginLottery(drawSeed: f64, tickets: i32, whole: i32, classes: i32, area: f64): void {
  seed = <u32>drawSeed;
  mostTickets = tickets;
  keptWhole = whole;
  mostDrums = classes;
  largestArea = area;
  drums.used = 0;
  codes.reserve(65536 * CODE_BYTES);
}

export function setOwnRules(address: usize, count: usize): void {
  ownRules = address;
  ownRulesEnd = address + count * 24;
}

function newDrum(value: f64): Drum {
  for (let at = ownRules; at < ownRulesEnd; at += 24)
    if (load<f64>(at) == value) return new Drum(<usize>load<f64>(at, 8), <usize>load<f64>(at, 16));
  return new Drum(mostTickets, keptWhole);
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
  const drum = newDrum(value);
  drum.value = value;
  store<usize>(drums.append(4), changetype<usize>(drum));
  return changetype<usize>(drum);
}

function knownOf(code: usize): Code {
  return changetype<Code>(codes.start + code * CODE_BYTES);
}

function setHighest(known: Code): void {
  known.highest = known.drum ? <i32>min(255.0, changetype<Drum>(known.drum).bar * largestArea * 256) : -1;
}

/** The level that leaves the least work: the pixels under it, and all those of the codes that it leaves open. */
function bestLevel(pixels: f64): i32 {
  let best = 255;
  let leastCost = pixels;
  let open: f64 = 0;
  for (let bits = 7; bits >= 0; bits--) {
    open += load<f64>(pixelsByBits + bits * 8, 8);
    const cost = open + pixels * (<f64>(1 << bits) / 256 + (open > 0 ? COST_OF_TESTING : 0));
    if (cost >= leastCost) continue;
    leastCost = cost;
    best = (1 << bits) - 1;
  }
  return best;
}

/** Finds the drums of the `count` codes that a face holds, and sets the sieve for them. */
function prepareCodes(count: usize, values: usize): void {
  memory.fill(pixelsByBits, 0, 9 * 8);
  let pixels: f64 = 0;
  for (let i: usize = 0; i < count; i++) {
    const code = <usize>load<u16>(filledCodes + i * 2);
    const known = knownOf(code);
    if (known.window != window) known.drum = drumOf(load<f64>(values + code * 8));
    known.window = window;
    setHighest(known);
    const at = pixelsByBits + (32 - clz(max(known.highest, 0))) * 8;
    store<f64>(at, load<f64>(at) + load<f64>(bins + code * 16));
    pixels += load<f64>(bins + code * 16);
  }
  const level = bestLevel(pixels);
  resetSieve(level);
  for (let i: usize = 0; i < count; i++) {
    const code = <usize>load<u16>(filledCodes + i * 2);
    if (knownOf(code).highest > level) openCode(code);
  }
}

function offer(known: Code, number: f64, column: i32, row: i32): void {
  const drum = changetype<Drum>(known.drum);
  if (number >= drum.bar * largestArea) return;
  let area: f64 = 1;
  if (areaVaries()) {
    linearStretch(row, column, column + 1);
    area = firstArea;
  }
  if (!(area > 0 && number / area < drum.bar)) return;
  drum.add(number / area, area, column, row);
  setHighest(known);
}

/** Offers the pixels of a row from column `from` up to `to`. `origin` is where its column 0 would lie in memory. */
function offerSpan<T>(origin: usize, row: i32, from: i32, to: i32): void {
  const rowKey = keyOfRow(seed, row);
  for (let start = from & ~15; start < to; start += 16 * MOST_GROUPS) {
    const end = sift<T>(origin, rowKey, start, min(to, start + 16 * MOST_GROUPS));
    for (let group = groups; group < end; group += GROUP_BYTES) {
      const first = load<i32>(group, 16);
      const within = (-1 << max(0, from - first)) & ((1 << min(16, to - first)) - 1);
      for (let lanes = load<i32>(group, 20) & within; lanes != 0; lanes &= lanes - 1) {
        const column = first + ctz(lanes);
        const known = knownOf(<usize>load<T>(origin + <usize>column * sizeof<T>()));
        const byte = <i32>load<u8>(group + ctz(lanes));
        if (byte <= known.highest) offer(known, numberOf(rowKey, column, byte), column, row);
      }
    }
  }
}

/** Does what `countWindow` does, and offers the pixels too. False if there are too many classes. */
export function offerWindow(
  index: i32,
  pixels: usize,
  stride: usize,
  bytes: usize,
  left: i32,
  top: i32,
  values: usize,
): bool {
  window++;
  groupByFace(index);
  const origin = pixels - top * stride - left * bytes;
  for (let at = windowFaces.start; at < windowFaces.start + windowFaces.used; at += 4) {
    const face = load<i32>(at);
    const count = fillBins(face, origin, stride, bytes);
    prepareCodes(count, values);
    for (let next = faceAt(face).firstSpan; next >= 0; next = spanAt(next).next) {
      const span = spanAt(next);
      if (bytes == 1) offerSpan<u8>(origin + span.row * stride, span.row, span.from, span.to);
      else offerSpan<u16>(origin + span.row * stride, span.row, span.from, span.to);
    }
    tallyBins(face, count, values);
    faceAt(face).firstSpan = -1;
  }
  return !hasTooMany;
}
