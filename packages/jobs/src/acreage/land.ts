/** The counted land, as cells and segments with what the map shows in each. */
import { isUnmapped } from "@areaframe/base";
import type { Cover } from "@areaframe/core/small-area";
import type { ZoneCounts } from "../land/count.ts";
import { type LandTable, sumBy } from "../land/table.ts";

/** The cells are areas × strata, and the segments are divided by both. The strata may be absent. */
export type LandCounts = ZoneCounts<"areas" | "segments" | "strata", "cells" | "segments">;

/** Pieces of ground, each in an area and a stratum. Amounts are in the unit of the result. */
export interface Pieces extends Cover {
  area: Int32Array;
}

export interface Land {
  /** Each stratum's part of each area. An area with no land keeps one cell, of no size. */
  cells: Pieces;
  /** Each segment whole, placed in the cell that holds most of it; its area is −1 if no cell holds any. */
  segments: Pieces;
  segmentPixels: Float64Array;
  /** The share of each segment that lies in no cell. */
  segmentShareOutside: Float64Array;
  /** The areas' land that lies in no stratum, and how much of it is mapped as the crop. */
  unstratified: { ground: number; mapped: number };
}

interface Amounts {
  mapped: number;
  seen: number;
  unseen: number;
  pixels: number;
}

function emptyPieces(count: number): Pieces {
  const zeros = (): Float64Array => new Float64Array(count);
  return {
    area: new Int32Array(count),
    stratum: new Int32Array(count),
    mapped: [zeros()],
    seen: zeros(),
    unseen: zeros(),
  };
}

function addTo(pieces: Pieces, piece: number, { mapped, seen, unseen }: Amounts): void {
  pieces.mapped[0][piece] += mapped;
  pieces.seen[piece] += seen;
  pieces.unseen[piece] += unseen;
}

export function groundOf({ seen, unseen }: Cover): Float64Array {
  return seen.map((amount, i) => amount + unseen[i]);
}

/** For each cell of a table. What is mapped is the area of the classes, or on a continuous map the values times their area. */
export function amountsIn(table: LandTable, cropClasses: readonly string[], perHectare: number): Amounts[] {
  const wanted = new Set(cropClasses);
  const [mapped, seen, unseen] = [
    (name: string) => wanted.has(name),
    (name: string) => !isUnmapped(name),
    isUnmapped,
  ].map((where) => sumBy(table, { where }).map((hectares) => hectares * perHectare));
  return Array.from(sumBy(table, { amount: "pixels" }), (pixels, cell) => ({
    mapped: table.values && seen[cell] > 0 ? seen[cell] * table.values.means[cell] : mapped[cell],
    seen: seen[cell],
    unseen: unseen[cell],
    pixels,
  }));
}

export function landOf(
  counts: LandCounts,
  cropClasses: readonly string[],
  perHectare: number,
  areaCount: number,
  segmentCount: number,
): Land {
  const amountsOf = (table: LandTable): Amounts[] => amountsIn(table, cropClasses, perHectare);
  const { cells: byArea, segments: bySegment } = counts.tables;
  return {
    ...cellsOf(byArea.zones, amountsOf(byArea), areaCount),
    ...segmentsOf(bySegment.zones, amountsOf(bySegment), segmentCount),
  };
}

function cellsOf(
  [area, stratum]: Int32Array[],
  amounts: Amounts[],
  areaCount: number,
): Pick<Land, "cells" | "unstratified"> {
  const unstratified = { ground: 0, mapped: 0 };
  const kept: number[] = [];
  amounts.forEach(({ seen, unseen, mapped }, cell) => {
    if (stratum?.[cell] !== -1) kept.push(cell);
    else {
      unstratified.ground += seen + unseen;
      unstratified.mapped += mapped;
    }
  });
  const withLand = new Set(kept.map((cell) => area[cell]));
  const landless = [...Array(areaCount).keys()].filter((k) => !withLand.has(k));
  const cells = emptyPieces(kept.length + landless.length);
  kept.forEach((cell, piece) => {
    cells.area[piece] = area[cell];
    cells.stratum[piece] = stratum?.[cell] ?? 0;
    addTo(cells, piece, amounts[cell]);
  });
  cells.area.set(landless, kept.length);
  return { cells, unstratified };
}

function segmentsOf(
  [segment, area, stratum]: Int32Array[],
  amounts: Amounts[],
  count: number,
): Pick<Land, "segments" | "segmentPixels" | "segmentShareOutside"> {
  const segments = emptyPieces(count);
  const [segmentPixels, largest, outside] = [0, 1, 2].map(() => new Float64Array(count));
  segments.area.fill(-1);
  amounts.forEach((part, cell) => {
    const own = segment[cell];
    const ground = part.seen + part.unseen;
    addTo(segments, own, part);
    segmentPixels[own] += part.pixels;
    if (area[cell] < 0 || stratum?.[cell] === -1) outside[own] += ground;
    else if (ground > largest[own]) {
      largest[own] = ground;
      segments.area[own] = area[cell];
      segments.stratum[own] = stratum?.[cell] ?? 0;
    }
  });
  const ground = groundOf(segments);
  return { segments, segmentPixels, segmentShareOutside: outside.map((amount, i) => amount / ground[i]) };
}
