import type { AreaLattice } from "@areaframe/kernel/raster";
import type { AreaScale } from "../crs/index.ts";
import { type Affine, determinantOf, type Rectangle, toWorld } from "../raster/grid.ts";

/** The relative error of interpolation at which a lattice is fine enough. */
const tolerance = 1e-7;
const mostIntervals = 8192;
const mostNodes = 2 ** 16;
/** A pixel larger than this, in square metres, is measured by two-point Gauss quadrature each way. */
const largePixel = 1e6;
const gaussOffset = 0.5 / Math.sqrt(3);

/** The intervals into which a run of pixels must be cut, for straight lines to follow the area along each line. */
function intervalsFor(lines: ((at: number) => number)[], length: number): number {
  for (let intervals = 2; intervals < Math.min(length, mostIntervals); intervals *= 2) {
    const step = length / intervals;
    const fits = (areaAt: (at: number) => number): boolean => {
      for (let i = 0, before = areaAt(0); i < intervals; i++) {
        const after = areaAt((i + 1) * step);
        const middle = areaAt((i + 0.5) * step);
        if (!(Math.abs((before + after) / 2 - middle) <= tolerance * middle)) return false;
        before = after;
      }
      return true;
    };
    if (lines.every(fits)) return intervals;
  }
  return Math.min(length, mostIntervals);
}

/** The ground area of the pixels of a rectangle, in square metres: one for all, or a lattice to interpolate in. */
export function pixelAreas(scale: AreaScale, transform: Affine, extent: Rectangle): number | AreaLattice {
  const nominal = Math.abs(determinantOf(transform));
  if (typeof scale === "number") return scale * nominal;
  const sample = (column: number, row: number): number =>
    nominal * scale(...toWorld(transform, column + 0.5, row + 0.5));
  const { left, top } = extent;
  const width = Math.max(1, extent.right - left - 1);
  const height = Math.max(1, extent.bottom - top - 1);
  const offsets = sample(left + width / 2, top + height / 2) > largePixel ? [-gaussOffset, gaussOffset] : [0];
  const areaAt = (x: number, y: number): number => {
    let sum = 0;
    for (const dx of offsets) for (const dy of offsets) sum += sample(left + x + dx, top + y + dy);
    return sum / offsets.length ** 2;
  };

  const shares = [0, 0.5, 1];
  let columns = intervalsFor(
    shares.map((share) => (x) => areaAt(x, share * height)),
    width,
  );
  let rows = intervalsFor(
    shares.map((share) => (y) => areaAt(share * width, y)),
    height,
  );
  while (columns * rows > mostNodes) {
    if (columns > rows) columns = Math.ceil(columns / 2);
    else rows = Math.ceil(rows / 2);
  }
  const [across, down, columnStep, rowStep] = [columns + 1, rows + 1, width / columns, height / rows];
  const areas = Float64Array.from({ length: across * down }, (_, node) =>
    areaAt((node % across) * columnStep, Math.floor(node / across) * rowStep),
  );
  return { areas, across, down, left, top, columnStep, rowStep };
}
