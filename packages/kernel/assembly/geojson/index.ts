/** Lifts the coordinates of polygons out of GeoJSON, a stretch of text at a time, and leaves the rest for JSON.parse. */
import { Region } from "../raster/region";
import { isSpace, lift, marks, reached, values } from "./coordinates";

export { createRegion, isExhausted, reserveRegion } from "../raster/region";

const QUOTATION = 0x22;
const COLON = 0x3a;
const BACKSLASH = 0x5c;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
const COORDINATES = '"coordinates"';
const PROPERTIES = '"properties"';
/** Python writes a missing number so, though JSON forbids it. It is read as an empty value of the same length. */
const NOT_A_NUMBER = "NaN";
const BLANK = '"" ';
const LIFTED = '"\u007f":';

const rest = new Region();
let depth = 0;
/** The depth of the object whose "properties" are being passed. They are the user's own, and are left alone. */
let propertiesDepth = I32.MAX_VALUE;

function holdsAt(start: usize, word: string): bool {
  for (let i = 0; i < word.length; i++) if (<i32>load<u8>(start + i) != word.charCodeAt(i)) return false;
  return true;
}

function keepWord(word: string): void {
  for (let i = 0; i < word.length; i++) store<u8>(rest.append(1), word.charCodeAt(i));
}

function keepDigits(whole: u32): void {
  if (whole >= 10) keepDigits(whole / 10);
  store<u8>(rest.append(1), 0x30 + (whole % 10));
}

/** Where the string that starts at a quotation mark ends, or else `end`. */
function endOfString(at: usize, end: usize): usize {
  for (at++; at < end && load<u8>(at) != QUOTATION; ) at += 1 + <usize>(load<u8>(at) == BACKSLASH);
  return min(at + 1, end);
}

/**
 * Takes the string at `start`, with the coordinates that it may be the name of, and returns where they end.
 * If they may go on beyond `last`, it takes nothing and returns 0.
 */
function takeString(start: usize, end: usize, last: usize, earlierValues: i32, earlierMarks: i32): usize {
  const after = endOfString(start, end);
  let next = after;
  while (isSpace(load<u8>(next))) next++;
  if (next > last) return 0;
  if (depth <= propertiesDepth) {
    propertiesDepth = holdsAt(start, PROPERTIES) ? depth : I32.MAX_VALUE;
    if (load<u8>(next) == COLON && holdsAt(start, COORDINATES)) {
      const index = earlierMarks + <i32>(marks.used >> 2);
      if (lift(next + 1, earlierValues)) {
        keepWord(LIFTED);
        keepDigits(index);
        // The space keeps the index apart from whatever follows.
        keepWord(" ");
        return reached;
      }
      if (reached > last) return 0;
    }
  }
  const to = rest.append(after - start);
  for (let i: usize = 0; i < after - start; i += 16) v128.store(to + i, v128.load(start + i));
  return after;
}

/**
 * Scans some text, and returns the bytes that it took: all of the last, and otherwise up to a string or geometry that
 * may go on. So many values and marks were found before it.
 */
export function scan(text: usize, size: usize, isLast: bool, earlierValues: i32, earlierMarks: i32): usize {
  const end = text + size;
  const last = isLast ? usize.MAX_VALUE : end - NOT_A_NUMBER.length;
  store<u8>(end, 0);
  rest.used = 0;
  values.used = 0;
  marks.used = 0;
  let at = text;
  while (at < min(end, last)) {
    const code = <i32>load<u8>(at);
    if (code == QUOTATION) {
      const after = takeString(at, end, last, earlierValues, earlierMarks);
      if (after == 0) break;
      at = after;
    } else if (code == NOT_A_NUMBER.charCodeAt(0) && holdsAt(at, NOT_A_NUMBER)) {
      keepWord(BLANK);
      at += BLANK.length;
    } else {
      if (code == OPEN_OBJECT) depth++;
      else if (code == CLOSE_OBJECT && depth-- == propertiesDepth) propertiesDepth = I32.MAX_VALUE;
      store<u8>(rest.append(1), code);
      at++;
    }
  }
  return at - text;
}

/** What the last scan gave: 0 for the rest of the text, 1 for the values and 2 for the marks. */
function outputOf(kind: i32): Region {
  return kind == 0 ? rest : kind == 1 ? values : marks;
}

export function outputStart(kind: i32): usize {
  return outputOf(kind).start;
}

export function outputBytes(kind: i32): usize {
  return outputOf(kind).used;
}
