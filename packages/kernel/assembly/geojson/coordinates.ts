/** Reads nested JSON arrays of positions, to the very numbers that JSON.parse would give. */
import { Region } from "../raster/region";

/** Has JavaScript read the number between two addresses. NaN if it is none. */
declare function parse(start: usize, end: usize): f64;

const END_OF_POLYGON = -1;
const END_OF_GEOMETRY = -2;
const PLUS = 0x2b;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;
/** A double holds every integer of this many digits. */
const EXACT_DIGITS: usize = 15;
const LONGEST_NUMBER: usize = 64;
const powersOfTen = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
]);

/** The f64 and the i32 of `Lifted` in src/geojson/lift.ts, as far as they were found in the text at hand. */
export const values = new Region();
export const marks = new Region();
/** The address after the last that was read. */
export let reached: usize = 0;

export function isSpace(code: i32): bool {
  return code == 0x20 || code == 0x0a || code == 0x0d || code == 0x09;
}

function isDigit(code: i32): bool {
  return <u32>(code - ZERO) < 10;
}

function isExponentMark(code: i32): bool {
  return (code | 0x20) == 0x65;
}

function slowNumber(start: usize): f64 {
  for (
    let code = <i32>load<u8>(reached);
    isExponentMark(code) || code == MINUS || code == PLUS || isDigit(code);
  )
    code = load<u8>(++reached);
  return reached - start > LONGEST_NUMBER ? NaN : parse(start, reached);
}

/** The number that begins at `start`, or NaN if it is not valid. */
function readNumber(start: usize): f64 {
  const wholeStart = start + <usize>(load<u8>(start) == MINUS);
  let at = wholeStart;
  let whole: i64 = 0;
  for (; isDigit(load<u8>(at)); at++) whole = whole * 10 + (load<u8>(at) & 15);
  const places = at - wholeStart;
  const hasPoint = load<u8>(at) == POINT;
  let fraction: i64 = 0;
  if (hasPoint) for (at++; isDigit(load<u8>(at)); at++) fraction = fraction * 10 + (load<u8>(at) & 15);
  const decimals = at - wholeStart - places - <usize>hasPoint;
  reached = at;
  if (places == 0 || (places > 1 && load<u8>(wholeStart) == ZERO) || (hasPoint && decimals == 0)) return NaN;
  if (places > EXACT_DIGITS || decimals > EXACT_DIGITS || isExponentMark(load<u8>(at)))
    return slowNumber(start);
  const scale = load<f64>(powersOfTen + decimals * 8);
  let value: f64;
  // The quotient of two exact doubles is rounded correctly (Clinger 1990).
  if (places + decimals <= EXACT_DIGITS) value = (<f64>whole * scale + <f64>fraction) / scale;
  else {
    // The fraction is off by less than epsilon. If that cannot change how the sum rounds, the sum is right.
    value = <f64>whole + (<f64>fraction / scale - F64.EPSILON);
    if (value != <f64>whole + (<f64>fraction / scale + F64.EPSILON)) return slowNumber(start);
  }
  return wholeStart > start ? -value : value;
}

function addMark(mark: i32): void {
  store<i32>(marks.append(4), mark);
}

/**
 * Takes the coordinates that begin at `start`, and says whether they are plainly a polygon's. If not, nothing is taken.
 * The text ends with a zero. `earlier` values were found before it.
 */
export function lift(start: usize, earlier: i32): bool {
  const firstMark = marks.used;
  const firstValue = values.used;
  addMark(0);
  addMark(earlier + <i32>(values.used >> 3));
  let depth = 0;
  let numberDepth = 0;
  let axis = 0;
  let wantsValue = true;
  let at = start;
  while (true) {
    const code = <i32>load<u8>(at);
    if (code == MINUS || isDigit(code)) {
      if (numberDepth == 0) numberDepth = depth;
      if (!wantsValue || depth != numberDepth || depth < 3) break;
      const value = readNumber(at);
      at = reached;
      if (F64.isNaN(value)) break;
      // A height is left out.
      if (axis++ < 2) store<f64>(values.append(8), value);
      wantsValue = false;
      continue;
    }
    at++;
    if (code == COMMA && !wantsValue) wantsValue = true;
    else if (code == OPEN_LIST && wantsValue && depth < (numberDepth || 4)) {
      depth++;
      axis = 0;
    } else if (code == CLOSE_LIST && !wantsValue && axis >= 2) {
      if (depth == numberDepth - 1) addMark(earlier + <i32>(values.used >> 3));
      if (depth == numberDepth - 2) addMark(END_OF_POLYGON);
      if (--depth > 0) continue;
      store<i32>(marks.start + firstMark, numberDepth - 2);
      addMark(END_OF_GEOMETRY);
      reached = at;
      return true;
    } else if (!isSpace(code)) break;
  }
  reached = at;
  marks.used = firstMark;
  values.used = firstValue;
  return false;
}
