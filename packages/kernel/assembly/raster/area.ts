/** The ground area of pixels where it varies, by bilinear interpolation in a lattice of known areas. */
import { integerOf } from "./floats";

let nodes: usize = 0;
let across = 0;
let down = 0;
let left: f64 = 0;
let top: f64 = 0;
let columnStep: f64 = 1;
let perColumn: f64 = 1;
let perRow: f64 = 1;

/** What `linearStretch` found: the area of its first pixel, and the change from each pixel to the next. */
export let firstArea: f64 = 0;
export let areaStep: f64 = 0;

export function areaVaries(): bool {
  return nodes != 0;
}

/** Node (i, j) is the area of the pixel at column `x` + i `dx` and row `y` + j `dy`. There are at least 2 × 2. */
export function setPixelAreas(areas: usize, columns: i32, rows: i32, x: f64, y: f64, dx: f64, dy: f64): void {
  nodes = areas;
  across = columns;
  down = rows;
  left = x;
  top = y;
  columnStep = dx;
  perColumn = 1 / dx;
  perRow = 1 / dy;
}

/** Returns the column, `to` at most, up to which the area is linear from column `from` on. */
export function linearStretch(row: i32, from: i32, to: i32): i32 {
  const x = (from - left) * perColumn;
  const y = (row - top) * perRow;
  const i = max(0, min(integerOf(floor(x)), across - 2));
  const j = max(0, min(integerOf(floor(y)), down - 2));
  const above = nodes + <usize>(j * across + i) * 8;
  const below = above + <usize>across * 8;
  const west = load<f64>(above) + (load<f64>(below) - load<f64>(above)) * (y - j);
  const east = load<f64>(above, 8) + (load<f64>(below, 8) - load<f64>(above, 8)) * (y - j);
  firstArea = west + (east - west) * (x - i);
  areaStep = (east - west) * perColumn;
  return i == across - 2 ? to : max(from + 1, min(to, integerOf(ceil(left + (i + 1) * columnStep))));
}

/** The ground area of the pixels of a row from column `from` up to `to`. */
export function areaOfSpan(row: i32, from: i32, to: i32): f64 {
  let area: f64 = 0;
  while (from < to) {
    const end = linearStretch(row, from, to);
    area += (end - from) * (firstArea + (areaStep * (end - from - 1)) / 2);
    from = end;
  }
  return area;
}
