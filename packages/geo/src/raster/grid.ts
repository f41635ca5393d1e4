/** As GDAL's geotransform: the corner of the pixel at a column and row is (x, y) = (a + b column + c row, d + e column + f row). */
export type Affine = [a: number, b: number, c: number, d: number, e: number, f: number];

export interface Grid {
  width: number;
  height: number;
  transform: Affine;
}

/** The pixels from column `left` up to `right`, and from row `top` up to `bottom`. */
export interface Rectangle {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** How far, in pixels, a tile or a layer may lie off a grid and still be on it. Programs leave rounding errors there. */
export const gridSlack = 0.01;

export function roundUp(value: number, step: number): number {
  return Math.ceil(value / step) * step;
}

/** The signed area of a pixel, in square units of the coordinate system. */
export function determinantOf([, b, c, , e, f]: Affine): number {
  return b * f - c * e;
}

export function toWorld([a, b, c, d, e, f]: Affine, column: number, row: number): [x: number, y: number] {
  return [a + b * column + c * row, d + e * column + f * row];
}

export function toGrid(transform: Affine, x: number, y: number): [column: number, row: number] {
  const [a, b, c, d, e, f] = transform;
  const determinant = determinantOf(transform);
  return [(f * (x - a) - c * (y - d)) / determinant, (b * (y - d) - e * (x - a)) / determinant];
}

/** The four corners, as x, y, x, y, … */
export function cornersOf({ width, height, transform }: Grid): number[] {
  return [0, height].flatMap((row) => [0, width].flatMap((column) => toWorld(transform, column, row)));
}

/** The pixels in both rectangles, if there are any. */
export function intersection(first: Rectangle, second: Rectangle): Rectangle | undefined {
  const left = Math.max(first.left, second.left);
  const top = Math.max(first.top, second.top);
  const right = Math.min(first.right, second.right);
  const bottom = Math.min(first.bottom, second.bottom);
  return left < right && top < bottom ? { left, top, right, bottom } : undefined;
}
