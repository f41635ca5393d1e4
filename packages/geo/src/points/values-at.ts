/** Reads a map at some pixels, and decodes only the blocks that hold them. */
import { RasterKernel } from "@areaframe/kernel/raster";
import type { Reopen } from "../raster/band-reader.ts";
import { MapReader } from "../raster/map-reader.ts";
import type { Tile } from "../raster/mosaic.ts";
import type { Window } from "../raster/windows.ts";
import type { Pixels } from "./place.ts";

/** The points that lie in one block of each tile that covers them, and the least rectangle around them. */
interface Visit extends Window {
  points: number[];
}

export interface Lookup extends Pixels {
  visits: Visit[];
  /** The pixels in the blocks to be decoded. */
  decoded: number;
}

export function planLookup(tiles: Tile[], { columns, rows }: Pixels): Lookup {
  const visits = new Map<string, Visit>();
  const numbers = new Map(tiles.map((tile, number) => [tile, number]));
  let decoded = 0;
  columns.forEach((column, point) => {
    const row = rows[point];
    const covering = tiles.filter(
      ({ left, top, right, bottom }) => column >= left && column < right && row >= top && row < bottom,
    );
    if (covering.length === 0) return;
    const key = covering
      .map((tile) => {
        const { left, top, band } = tile;
        return [
          numbers.get(tile),
          Math.floor((column - left) / band.blockWidth),
          Math.floor((row - top) / band.blockHeight),
        ];
      })
      .join();
    let visit = visits.get(key);
    if (!visit) {
      visit = { left: column, top: row, right: column, bottom: row, tiles: covering, points: [] };
      visits.set(key, visit);
      for (const { band } of covering) decoded += band.blockWidth * band.blockHeight;
    }
    visit.left = Math.min(visit.left, column);
    visit.top = Math.min(visit.top, row);
    visit.right = Math.max(visit.right, column + 1);
    visit.bottom = Math.max(visit.bottom, row + 1);
    visit.points.push(point);
  });
  return { columns, rows, visits: [...visits.values()].sort((a, b) => a.top - b.top), decoded };
}

/** The value of each pixel: NaN where it has no data, and infinity off the map. `report` is told of each block read. */
export async function readValues(
  { columns, rows, visits }: Lookup,
  reopen: Reopen,
  report: (done: number) => void,
): Promise<Float64Array> {
  const kernel = new RasterKernel();
  const reader = new MapReader(kernel, reopen);
  const found = new Float64Array(columns.length).fill(Infinity);
  for (const [index, visit] of visits.entries()) {
    const { address, stride, bytes, values } = kernel.guarded(() => reader.read(visit));
    const memory = new DataView(kernel.buffer);
    for (const point of visit.points) {
      const at = address + (rows[point] - visit.top) * stride + (columns[point] - visit.left) * bytes;
      const code = bytes === 1 ? memory.getUint8(at) : memory.getUint16(at, true);
      found[point] = memory.getFloat64(values + 8 * code, true);
    }
    report(index + 1);
  }
  return found;
}
