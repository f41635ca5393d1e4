import { sumBy } from "../statistics/index.ts";

/** What a map shows in some pieces of ground (cells or segments), in pixels or in any one unit of area. */
export interface Cover {
  /** Each piece's stratum, counted from 0. */
  stratum: Int32Array;
  /** For each auxiliary, the amount mapped as its classes. */
  mapped: Float64Array[];
  /** The amount that has any class. */
  seen: Float64Array;
  /** The amount under cloud (no data) or off the map. */
  unseen: Float64Array;
}

/** For each auxiliary and stratum, the mapped share of what was seen. NaN for a stratum never seen. */
export function mappedShares(cells: Cover, stratumCount: number): Float64Array[] {
  const seen = sumBy(cells.stratum, stratumCount, (cell) => cells.seen[cell]);
  return cells.mapped.map((mapped) =>
    sumBy(cells.stratum, stratumCount, (cell) => mapped[cell]).map((total, h) => total / seen[h]),
  );
}

/** Each piece's mapped amounts, with what was not seen counted as its stratum's share and never as "not the crop". */
export function fillUnseen({ stratum, mapped, unseen }: Cover, shares: Float64Array[]): Float64Array[] {
  return mapped.map((amounts, j) =>
    amounts.map((amount, i) => (unseen[i] > 0 ? amount + unseen[i] * shares[j][stratum[i]] : amount)),
  );
}

export interface CountedCells {
  /** M_kh. */
  size: Float64Array;
  /** For each auxiliary, its amount a segment; NaN in a cell of no size or a stratum never seen. */
  means: Float64Array[];
  /** The share of each cell that was not seen. */
  unseenShare: Float64Array;
}

/** Turns the cover of cells into a frame. `groundArea` of each cell and `segmentSize` of each stratum share a unit. */
export function cellsFromCover(
  cells: Cover,
  groundArea: Float64Array,
  segmentSize: ArrayLike<number>,
): CountedCells {
  const size = groundArea.map((area, cell) => area / segmentSize[cells.stratum[cell]]);
  const totals = fillUnseen(cells, mappedShares(cells, segmentSize.length));
  return {
    size,
    means: totals.map((amounts) => amounts.map((amount, cell) => amount / size[cell])),
    unseenShare: cells.unseen.map((unseen, cell) => (unseen > 0 ? unseen / (unseen + cells.seen[cell]) : 0)),
  };
}
