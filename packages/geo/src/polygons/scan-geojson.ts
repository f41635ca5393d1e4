/**
 * Parses GeoJSON text without making an array for each position, which is most of what JSON.parse would do.
 * Coordinates are lifted out into flat arrays, and JSON.parse gets the rest, with a number in their place.
 */

/** The coordinates of polygons, in the order of the text. */
export interface Lifted {
  /** x, y, x, y, … */
  values: Float64Array;
  /** How many of the values are in use. */
  length: number;
  /** For each geometry: 1 for a Polygon's nesting or 2 for a MultiPolygon's, the offset of its first value, then
   * the offset at which each ring ends, with `endOfPolygon` and at last `endOfGeometry` among them. */
  marks: number[];
}

export const endOfPolygon = -1;
export const endOfGeometry = -2;
/** Stands for "coordinates" in a geometry whose coordinates were lifted, and holds their index in `marks`. */
export const liftedKey = "lifted coordinates";

const quotation = 0x22;
const plus = 0x2b;
const comma = 0x2c;
const minus = 0x2d;
const point = 0x2e;
const zero = 0x30;
const colon = 0x3a;
const openList = 0x5b;
const backslash = 0x5c;
const closeList = 0x5d;
const openObject = 0x7b;
const closeObject = 0x7d;
/** The powers of ten that a double holds exactly. */
const powersOfTen = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09;
}

function isDigit(code: number): boolean {
  return code >= zero && code <= zero + 9;
}

/** Reads the coordinates that start at `start`. Returns where they end, or −1 unless they are plainly a polygon's. */
function lift(text: string, start: number, lifted: Lifted): number {
  const { marks } = lifted;
  const first = marks.push(0, lifted.length) - 2;
  let { values, length } = lifted;
  let depth = 0;
  let numberDepth = 0;
  let axis = 0;
  let wantsValue = true;
  for (let at = start; at < text.length; ) {
    let code = text.charCodeAt(at);
    if (code === minus || isDigit(code)) {
      numberDepth ||= depth;
      if (!wantsValue || depth !== numberDepth || depth < 3) break;
      const from = at;
      const sign = code === minus ? -1 : 1;
      if (sign < 0) code = text.charCodeAt(++at);
      if (!isDigit(code) || (code === zero && isDigit(text.charCodeAt(at + 1)))) break;
      let digits = 0;
      let decimals = 0;
      for (; isDigit(code); code = text.charCodeAt(++at)) digits = digits * 10 + (code - zero);
      if (code === point) {
        for (code = text.charCodeAt(++at); isDigit(code); code = text.charCodeAt(++at), decimals++)
          digits = digits * 10 + (code - zero);
        if (decimals === 0) break;
      }
      // The quotient of two exact doubles is rounded correctly (Clinger 1990). Other numbers take the slow way.
      let value = (sign * digits) / powersOfTen[decimals > 22 ? 0 : decimals];
      if (digits > Number.MAX_SAFE_INTEGER || decimals > 22 || (code | 0x20) === 0x65) {
        while ((code | 0x20) === 0x65 || code === minus || code === plus || isDigit(code))
          code = text.charCodeAt(++at);
        value = Number(text.slice(from, at));
        if (Number.isNaN(value)) break;
      }
      if (length === values.length) {
        values = new Float64Array(2 * length);
        values.set(lifted.values);
        lifted.values = values;
      }
      if (axis++ < 2) values[length++] = value;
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
      lifted.length = length;
      return at;
    } else if (!isSpace(code)) break;
  }
  marks.length = first;
  return -1;
}

/** Throws JSON.parse's SyntaxError for text that is not JSON. */
export function scanGeoJson(text: string): { root: unknown; lifted?: Lifted } {
  const lifted = { values: new Float64Array(16 + (text.length >> 4)), length: 0, marks: [] };
  const pieces: string[] = [];
  let copied = 0;
  let depth = 0;
  /** The depth of the object whose "properties" are being passed. They are the user's own, and are left alone. */
  let propertiesDepth = Infinity;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === openObject) depth++;
    else if (code === closeObject && depth-- === propertiesDepth) propertiesDepth = Infinity;
    if (code !== quotation) continue;
    const start = at;
    for (at++; at < text.length && text.charCodeAt(at) !== quotation; at++)
      if (text.charCodeAt(at) === backslash) at++;
    const length = at + 1 - start;
    if (length === liftedKey.length + 2 && text.startsWith(liftedKey, start + 1))
      return { root: JSON.parse(text) };
    if (depth > propertiesDepth) continue;
    propertiesDepth = length === 12 && text.startsWith('"properties"', start) ? depth : Infinity;
    if (length !== 13 || !text.startsWith('"coordinates"', start)) continue;
    let next = at + 1;
    while (isSpace(text.charCodeAt(next))) next++;
    const index = lifted.marks.length;
    const end = text.charCodeAt(next) === colon ? lift(text, next + 1, lifted) : -1;
    if (end < 0) continue;
    // The space keeps the index apart from whatever follows.
    pieces.push(text.slice(copied, start), `"${liftedKey}":${index} `);
    copied = end;
    at = end - 1;
  }
  pieces.push(text.slice(copied));
  try {
    return { root: JSON.parse(pieces.join("")), lifted };
  } catch {
    // For the error's true position.
    return { root: JSON.parse(text) };
  }
}
