/** The coordinates of polygons, in the order of the text. */
export interface Lifted {
  /** x, y, x, y, …, and then unused room. */
  values: Float64Array;
  /** How many of the values are in use. */
  length: number;
  /**
   * For each geometry: 1 for a Polygon's nesting or 2 for a MultiPolygon's, the offset of its first value, and then
   * the offset at which each ring ends, with `endOfPolygon` and at last `endOfGeometry` among them.
   */
  marks: number[];
}

export const endOfPolygon = -1;
export const endOfGeometry = -2;

const plus = 0x2b;
const comma = 0x2c;
const minus = 0x2d;
const point = 0x2e;
const zero = 0x30;
const openList = 0x5b;
const closeList = 0x5d;
/** A double holds every integer of this many digits. */
const exactDigits = 15;
const longestNumber = 64;
const powersOfTen = Float64Array.from({ length: exactDigits + 1 }, (_, power) => Number(`1e${power}`));

export function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09;
}

function isDigit(code: number): boolean {
  return code >= zero && code <= zero + 9;
}

function isExponentMark(code: number): boolean {
  return (code | 0x20) === 0x65;
}

/** Reads nested JSON arrays of positions straight from bytes, to the very numbers that JSON.parse would give. */
export class CoordinateScanner implements Lifted {
  values: Float64Array;
  readonly marks: number[] = [];
  length = 0;
  private readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.values = new Float64Array(16 + 2 * (bytes.length >> 4));
  }

  /** Takes the coordinates that begin at `start`. Returns where they end, or −1 unless they are plainly a polygon's. */
  lift(start: number): number {
    const { bytes, marks } = this;
    const first = marks.push(0, this.length) - 2;
    let { length } = this;
    let depth = 0;
    let numberDepth = 0;
    let axis = 0;
    let wantsValue = true;
    for (let at = start; at >= 0 && at < bytes.length; ) {
      const code = bytes[at];
      if (code === minus || isDigit(code)) {
        numberDepth ||= depth;
        if (!wantsValue || depth !== numberDepth || depth < 3) break;
        if (length === this.values.length) this.grow();
        at = this.number(at, length);
        // A height is written over by the next position.
        if (axis++ < 2) length++;
        wantsValue = false;
        continue;
      }
      at++;
      if (code === comma && !wantsValue) wantsValue = true;
      else if (code === openList && wantsValue && depth < (numberDepth || 4)) {
        depth++;
        axis = 0;
      } else if (code === closeList && !wantsValue && axis >= 2) {
        if (depth === numberDepth - 1) marks.push(length);
        if (depth === numberDepth - 2) marks.push(endOfPolygon);
        if (--depth > 0) continue;
        marks[first] = numberDepth - 2;
        marks.push(endOfGeometry);
        this.length = length;
        return at;
      } else if (!isSpace(code)) break;
    }
    marks.length = first;
    return -1;
  }

  /** Stores the number that begins at `start` in `values`. Returns where it ends, or −1 if it is not valid. */
  private number(start: number, slot: number): number {
    const { bytes } = this;
    const wholeStart = bytes[start] === minus ? start + 1 : start;
    let at = wholeStart;
    let whole = 0;
    for (let code = bytes[at]; isDigit(code); code = bytes[++at]) whole = whole * 10 + (code - zero);
    const places = at - wholeStart;
    if (places === 0 || (places > 1 && bytes[wholeStart] === zero)) return -1;
    let fraction = 0;
    let decimals = 0;
    if (bytes[at] === point) {
      for (let code = bytes[++at]; isDigit(code); code = bytes[++at], decimals++)
        fraction = fraction * 10 + (code - zero);
      if (decimals === 0) return -1;
    }
    if (places > exactDigits || decimals > exactDigits || isExponentMark(bytes[at]))
      return this.slowNumber(start, at, slot);
    const scale = powersOfTen[decimals];
    let value: number;
    // The quotient of two exact doubles is rounded correctly (Clinger 1990).
    if (places + decimals <= exactDigits) value = (whole * scale + fraction) / scale;
    else {
      // The fraction is off by less than epsilon. If that cannot change how the sum rounds, the sum is right.
      value = whole + (fraction / scale - Number.EPSILON);
      if (value !== whole + (fraction / scale + Number.EPSILON)) return this.slowNumber(start, at, slot);
    }
    this.values[slot] = wholeStart > start ? -value : value;
    return at;
  }

  private slowNumber(start: number, digitsEnd: number, slot: number): number {
    const { bytes } = this;
    let end = digitsEnd;
    while (isExponentMark(bytes[end]) || bytes[end] === minus || bytes[end] === plus || isDigit(bytes[end]))
      end++;
    if (end - start > longestNumber) return -1;
    let text = "";
    for (let at = start; at < end; at++) text += String.fromCharCode(bytes[at]);
    this.values[slot] = Number(text);
    return Number.isNaN(this.values[slot]) ? -1 : end;
  }

  private grow(): void {
    const larger = new Float64Array(2 * this.values.length);
    larger.set(this.values);
    this.values = larger;
  }
}
