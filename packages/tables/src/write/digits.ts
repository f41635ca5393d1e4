/** Numbers as the very characters that `String` gives, written straight to bytes in a fraction of its time. */

const zero = 0x30;
const point = 0x2e;
const bits = new DataView(new ArrayBuffer(8));
/** A double holds each of these exactly. */
const powersOfTen = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Half the gap between neighbouring doubles, for the binary exponents from `leastExponent` up. */
const leastExponent = -16;
const halfGaps = Float64Array.from({ length: 66 }, (_, i) => 2 ** (i + leastExponent - 53));
/** Cuts a double into two halves whose products are exact (Dekker 1971). */
const splitter = 2 ** 27 + 1;
/** In units of the 17th digit. It is far more than the one rounding error in finding those digits. */
const doubt = 1e-6;

/** The most bytes that `writeNumber` takes. */
export const longestNumber = 26;

/** The four characters of a number below 10,000, with the first in the lowest byte. Both halves are divided at once. */
function fourDigits(whole: number): number {
  const hundreds = Math.imul(whole, 5243) >> 19;
  const pairs = hundreds | ((whole - 100 * hundreds) << 16);
  const tens = (Math.imul(pairs, 103) >> 10) & 0x000f000f;
  return tens | ((pairs - 10 * tens) << 8) | 0x30303030;
}

function writeEightDigits(whole: number, view: DataView, start: number): void {
  const first = (whole / 10_000) | 0;
  view.setInt32(start, fourDigits(first), true);
  view.setInt32(start + 4, fourDigits(whole - 10_000 * first), true);
}

function writeWhole(whole: number, view: DataView, start: number): number {
  let end = start + 1;
  while (whole >= powersOfTen[end - start]) end++;
  for (let at = end - 1, rest = whole; at >= start; at--) {
    const tens = (rest / 10) | 0;
    view.setUint8(at, zero + rest - 10 * tens);
    rest = tens;
  }
  return end;
}

/** What rounding took from `product`, which is `a * b`. */
function errorOfProduct(a: number, b: number, product: number): number {
  const aHigh = splitter * a - (splitter * a - a);
  const bHigh = splitter * b - (splitter * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * The nearest multiple of 100, failing that of 10, or of 1, within `reach`, which is between a half and 12.
 * NaN if it is too close to call. Digits follow no pattern, so the choice is made with no branch.
 */
function roundest(exact: number, reach: number): number {
  const hundred = Math.floor(exact * 0.01 + 0.5) * 100;
  const ten = Math.floor(exact * 0.1 + 0.5) * 10;
  const one = Math.floor(exact + 0.5);
  const toHundred = Math.abs(hundred - exact);
  const toTen = Math.abs(ten - exact);
  const isAtReach = Math.abs(toHundred - reach) < doubt || Math.abs(toTen - reach) < doubt;
  if (isAtReach || toTen > 5 - doubt || Math.abs(one - exact) > 0.5 - doubt) return Number.NaN;
  return one + +(toTen < reach) * (ten - one) + +(toHundred < reach) * (hundred - ten);
}

/**
 * Writes the shortest decimal that reads back as a positive fraction, and returns where it ends, or −1 in a hard case.
 * The value is scaled, exactly, to 17 digits. Any decimal within half a gap of it reads back as it.
 */
function writeFraction(value: number, view: DataView, start: number): number {
  bits.setFloat64(0, value);
  const exponent = (bits.getInt32(0) >> 20) - 1023;
  // The gap below a power of two is half of that above.
  const isPowerOfTwo = ((bits.getInt32(0) << 12) | bits.getInt32(4)) === 0;
  if (isPowerOfTwo || exponent < leastExponent || exponent >= leastExponent + halfGaps.length) return -1;
  // 1233 / 4096 is the logarithm of 2.
  const mostDecimals = 16 - ((exponent * 1233) >> 12);
  const decimals = mostDecimals - +(value * powersOfTen[mostDecimals] >= 1e17);
  const scale = powersOfTen[decimals];
  const scaled = value * scale;
  const high = Math.floor(scaled * 1e-8);
  const exact = scaled - high * 1e8 + errorOfProduct(value, scale, scaled);
  const low = roundest(exact, halfGaps[exponent - leastExponent] * scale);
  const carry = +(low >= 1e8) - +(low < 0);
  if (Number.isNaN(low) || high + carry < 1e8 || high + carry >= 1e9) return -1;

  const places = 17 - decimals;
  // The digits go one byte to the right, or further for leading zeros, and those before the point then move back.
  let end = start + 18 + Math.max(0, 1 - places);
  view.setInt32(start, 0x30303030);
  view.setInt32(start + 4, 0x30303030);
  const leading = (high + carry) | 0;
  const first = (leading / 100_000_000) | 0;
  view.setUint8(end - 17, zero + first);
  writeEightDigits(leading - 100_000_000 * first, view, end - 16);
  writeEightDigits((low - carry * 1e8) | 0, view, end - 8);
  for (let at = start; at < start + places; at++) view.setUint8(at, view.getUint8(at + 1));
  view.setUint8(start + Math.max(1, places), point);
  while (view.getUint8(end - 1) === zero) end--;
  return end;
}

/** Writes a finite number from `start`, and returns where it ends. */
export function writeNumber(value: number, view: DataView, start: number): number {
  if (value >= 0 && value === (value | 0)) return writeWhole(value | 0, view, start);
  const end = value > 0 && value !== Math.floor(value) ? writeFraction(value, view, start) : -1;
  if (end >= 0) return end;
  const text = String(value);
  for (let i = 0; i < text.length; i++) view.setUint8(start + i, text.charCodeAt(i));
  return start + text.length;
}
