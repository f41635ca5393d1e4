// biome-ignore-all lint/correctness/noPrecisionLoss: these literals are 64-bit integers.
/** Numbers as the very characters that JavaScript's `String` gives, in a fraction of its time. */
import { integerOf } from "../raster/floats";

/** Has `String` itself write a number at an address, and returns where it ends. */
declare function spell(value: f64, at: usize): usize;

/** The most bytes that a number takes. Up to 32 more may be written over. */
export const LONGEST_NUMBER: usize = 25;

const ZEROS: u64 = 0x3030303030303030;
const MINUS: u8 = 0x2d;
const POINT: u8 = 0x2e;
/** A double holds each of these exactly. */
const powersOfTen = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
  1e20, 1e21, 1e22,
]);
/** The binary exponents of the fractions that are written here. */
const LEAST_EXPONENT = -16;
const MOST_EXPONENT = 49;
/** Cuts a double into two halves whose products are exact (Dekker 1971). */
const SPLITTER: f64 = 134217729;
/** In units of the 17th digit. It is far more than the one rounding error in finding those digits. */
const DOUBT: f64 = 1e-6;

/** The digits of a number below 10⁸, a byte each, with the first in the lowest. Its halves are divided at once. */
function eightDigits(whole: u32): u64 {
  const first = whole / 10000;
  const fours = <u64>first | ((<u64>(whole - 10000 * first)) << 32);
  const hundreds = ((fours * 5243) >> 19) & 0x0000007f0000007f;
  const pairs = hundreds | ((fours - 100 * hundreds) << 16);
  const tens = ((pairs * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((pairs - 10 * tens) << 8);
}

function writeWhole(whole: u32, at: usize): usize {
  const digits = inline.always(eightDigits(whole));
  const unused = ctz(digits | ((<u64>1) << 56)) & 56;
  store<u64>(at, (digits | ZEROS) >> unused);
  return at + 8 - <usize>(unused >> 3);
}

/** What rounding took from `product`, which is `a * b`. */
function errorOfProduct(a: f64, b: f64, product: f64): f64 {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * Writes the shortest decimal that reads back as a positive fraction, and returns where it ends, or 0 in a hard case.
 * The value is scaled, exactly, to 17 digits. Any decimal within half a gap of it reads back as it. The gap below a
 * power of two is narrower, but those have few digits here, and are met exactly.
 */
function writeFraction(value: f64, start: usize): usize {
  const exponent = <i32>(reinterpret<u64>(value) >> 52) - 1023;
  if (exponent < LEAST_EXPONENT || exponent > MOST_EXPONENT) return 0;
  // 1233 / 4096 is the logarithm of 2.
  const mostDecimals = 16 - ((exponent * 1233) >> 12);
  const decimals = mostDecimals - <i32>(value * load<f64>(powersOfTen + mostDecimals * 8) >= 1e17);
  const scale = load<f64>(powersOfTen + decimals * 8);
  const scaled = value * scale;
  const high = floor(scaled * 1e-8);
  const exact = scaled - high * 1e8 + errorOfProduct(value, scale, scaled);
  const reach = reinterpret<f64>((<u64>(exponent + 1023 - 53)) << 52) * scale;

  // The nearest multiple of 100, failing that of 10, or of 1, within the reach, which is between a half and 12.
  const hundred = nearest(exact * 0.01) * 100;
  const ten = nearest(exact * 0.1) * 10;
  const one = nearest(exact);
  const toHundred = abs(hundred - exact);
  const toTen = abs(ten - exact);
  const isAtReach = abs(toHundred - reach) < DOUBT || abs(toTen - reach) < DOUBT;
  if (isAtReach || toTen > 5 - DOUBT || abs(one - exact) > 0.5 - DOUBT) return 0;
  // Digits follow no pattern, so the choice is made with no branch.
  let low = select(
    integerOf(hundred),
    select(integerOf(ten), integerOf(one), toTen < reach),
    toHundred < reach,
  );
  const carry = <i32>(low >= 100000000) - <i32>(low < 0);
  low -= carry * 100000000;
  const leading = <u32>(integerOf(high) + carry);
  const first = leading / 100000000;
  if (first - 1 > 8) return 0;

  const middle = inline.always(eightDigits(leading - 100000000 * first));
  const last = inline.always(eightDigits(low));
  const places = 17 - decimals;
  // The digits go one byte to the right, or further for leading zeros, and those before the point then move back.
  const digits = start + 1 + max(0, 1 - places);
  store<u64>(start, ZEROS);
  store<u8>(digits, 0x30 + first);
  store<u64>(digits, middle | ZEROS, 1);
  store<u64>(digits, last | ZEROS, 9);
  for (let at = start; <isize>(at - start) < places; at++) store<u8>(at, load<u8>(at, 1));
  store<u8>(start + max(1, places), POINT);
  return digits + 17 - <usize>(select(64 + clz(middle), clz(last), last == 0) >> 3);
}

/** Fractions that were written before, by a hash: each as its f64, its length as u32, and from byte 16 its text. */
const KNOWN_BITS = 10;
const known = memory.data(32 << KNOWN_BITS, 32);

/** As `writeFraction`. The hectares of whole pixels are few and short, and come again and again. */
function repeatFraction(value: f64, start: usize): usize {
  const entry = known + 32 * <usize>((reinterpret<u64>(value) * 0x9e3779b97f4a7c15) >> (64 - KNOWN_BITS));
  if (load<f64>(entry) == value) {
    v128.store(start, v128.load(entry, 16));
    return start + load<u32>(entry, 8);
  }
  const end = writeFraction(value, start);
  if (end != 0 && end - start <= 12) {
    store<f64>(entry, value);
    store<u32>(entry, end - start, 8);
    v128.store(entry, v128.load(start), 16);
  }
  return end;
}

/** Writes a number, or nothing if it is not finite, and returns where it ends. */
export function writeNumber(value: f64, at: usize): usize {
  const size = abs(value);
  const start = at + <usize>(value < 0);
  store<u8>(at, MINUS);
  if (size == floor(size)) {
    if (size < 1e8) return writeWhole(integerOf(size), start);
  } else {
    const end = inline.always(repeatFraction(size, start));
    if (end != 0) return end;
  }
  return size < Infinity ? spell(value, at) : at;
}
