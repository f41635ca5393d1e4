/** Reads a map at some pixels, and decodes only the blocks that hold them. */
import { doInTurn, type Step } from "@areaframe/base";
import { RasterKernel } from "@areaframe/kernel/raster";
import { openClassReader } from "../derived/open-reader.ts";
import { holdWindows, isRemote } from "../raster/ahead.ts";
import type { Reopen } from "../raster/band-reader.ts";
import type { Tile } from "../raster/mosaic.ts";
import { ValueReader } from "../raster/value-reader.ts";
import { depthOf, type Window } from "../raster/windows.ts";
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
      for (const tile of covering) decoded += tile.band.blockWidth * tile.band.blockHeight * depthOf(tile);
    }
    visit.left = Math.min(visit.left, column);
    visit.top = Math.min(visit.top, row);
    visit.right = Math.max(visit.right, column + 1);
    visit.bottom = Math.max(visit.bottom, row + 1);
    visit.points.push(point);
  });
  return { columns, rows, visits: [...visits.values()].sort((a, b) => a.top - b.top), decoded };
}

/** The blocks of this many visits are fetched together, and those that adjoin in one request. */
const visitsInGroup = 16;

/** Reads a visit, and returns the function that gives the value at a column and row within it. */
type VisitReader = (visit: Visit) => (column: number, row: number) => number;

function classesBy(kernel: RasterKernel, reader: Awaited<ReturnType<typeof openClassReader>>): VisitReader {
  return (visit) => {
    const { address, stride, bytes, values } = kernel.guarded(() => reader.read(visit));
    const memory = new DataView(kernel.buffer);
    return (column, row) => {
      const at = address + row * stride + column * bytes;
      const code = bytes === 1 ? memory.getUint8(at) : memory.getUint16(at, true);
      return memory.getFloat64(values + 8 * code, true);
    };
  };
}

function amountsBy(kernel: RasterKernel, reader: ValueReader): VisitReader {
  return (visit) => {
    const { address, stride } = kernel.guarded(() => reader.read(visit));
    const memory = new DataView(kernel.buffer);
    return (column, row) => memory.getFloat64(address + row * stride + 8 * column, true);
  };
}

/** The value of each pixel: NaN where it has no data, and infinity off the map. `report` is told of the blocks read. */
export async function readValues(
  { columns, rows, visits }: Lookup,
  reopen: Reopen,
  report: (done: number) => void,
  isContinuous = false,
): Promise<Float64Array> {
  const kernel = new RasterKernel();
  const reader = await openClassReader(kernel, reopen, visits[0]?.tiles ?? []);
  const found = new Float64Array(columns.length).fill(Infinity);
  const read = isContinuous ? amountsBy(kernel, new ValueReader(kernel, reopen)) : classesBy(kernel, reader);
  const readVisit = (visit: Visit): void => {
    const valueAt = read(visit);
    for (const point of visit.points)
      found[point] = valueAt(columns[point] - visit.left, rows[point] - visit.top);
  };
  const groups = Array.from({ length: Math.ceil(visits.length / visitsInGroup) }, (_, group) =>
    visits.slice(group * visitsInGroup, (group + 1) * visitsInGroup),
  );
  const readGroup: Step<Visit[], void> = (group) => group.forEach(readVisit);
  if (visits.some(({ tiles }) => isRemote(tiles)))
    readGroup.ahead = (group) =>
      holdWindows(
        group.flatMap((visit) => reader.sourcesOf?.(visit) ?? visit),
        reopen,
      );
  await doInTurn(readGroup, groups, (_, group) => report(group * visitsInGroup + groups[group].length));
  return found;
}
