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

/** Writes the last `count` digits of a whole number so that they end at `end`. */
function writeDigits(whole: number, count: number, bytes: Uint8Array, end: number): void {
  for (let at = end - 1, rest = whole | 0; at >= end - count; at--) {
    const tens = (rest / 10) | 0;
    bytes[at] = zero + rest - 10 * tens;
    rest = tens;
  }
}

/** What rounding took from `product`, which is `a * b`. */
function errorOfProduct(a: number, b: number, product: number): number {
  const aHigh = splitter * a - (splitter * a - a);
  const bHigh = splitter * b - (splitter * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** The nearest multiple of 100, failing that of 10, or of 1, within `reach`. NaN if it is too close to call. */
function roundest(exact: number, reach: number): number {
  for (let step = 100; step >= 1; step /= 10) {
    const near = Math.floor(exact / step + 0.5) * step;
    const distance = Math.abs(near - exact);
    if (distance > reach + doubt) continue;
    return distance < reach - doubt && distance < step / 2 - doubt ? near : Number.NaN;
  }
  return Number.NaN;
}

/**
 * Writes the shortest decimal that reads back as a positive fraction, and returns where it ends, or −1 in a hard case.
 * The value is scaled, exactly, to 17 digits. Any decimal within half a gap of it reads back as it.
 */
function writeFraction(value: number, bytes: Uint8Array, start: number): number {
  bits.setFloat64(0, value);
  const exponent = (bits.getInt32(0) >> 20) - 1023;
  // The gap below a power of two is half of that above.
  const isPowerOfTwo = ((bits.getInt32(0) << 12) | bits.getInt32(4)) === 0;
  if (isPowerOfTwo || exponent < leastExponent || exponent >= leastExponent + halfGaps.length) return -1;
  let decimals = 16 - Math.floor(exponent * Math.LN2 * Math.LOG10E);
  if (value * powersOfTen[decimals] >= 1e17) decimals--;
  const scale = powersOfTen[decimals];
  const scaled = value * scale;
  let high = Math.floor(scaled / 1e8);
  const exact = scaled - high * 1e8 + errorOfProduct(value, scale, scaled);
  let low = roundest(exact, halfGaps[exponent - leastExponent] * scale);
  const carry = Math.floor(low / 1e8);
  high += carry;
  low -= carry * 1e8;
  if (!(high >= 1e8 && high < 1e9)) return -1;

  const places = 17 - decimals;
  // The digits go one byte to the right, or further for leading zeros, and those before the point then move back.
  let end = start + 18 + Math.max(0, 1 - places);
  writeDigits(low, 8, bytes, end);
  writeDigits(high, 9, bytes, end - 8);
  if (places > 0) for (let at = start; at < start + places; at++) bytes[at] = bytes[at + 1];
  else for (let at = start; at < end - 17; at++) bytes[at] = zero;
  bytes[start + Math.max(1, places)] = point;
  while (bytes[end - 1] === zero) end--;
  return end;
}

/** Writes a finite number from `start`, and returns where it ends. */
export function writeNumber(value: number, bytes: Uint8Array, start: number): number {
  if (value >= 0 && value === (value | 0)) {
    let count = 1;
    while (value >= powersOfTen[count]) count++;
    writeDigits(value, count, bytes, start + count);
    return start + count;
  }
  const end = value > 0 && value !== Math.floor(value) ? writeFraction(value, bytes, start) : -1;
  if (end >= 0) return end;
  const text = String(value);
  for (let i = 0; i < text.length; i++) bytes[start + i] = text.charCodeAt(i);
  return start + text.length;
}
