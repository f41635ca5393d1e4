import { sum, sumBy } from "../statistics/index.ts";

/** The cells of a region, a cell being one stratum's part of one area. Areas and strata count from 0. */
export interface Cells {
  areaCount: number;
  stratumCount: number;
  area: Int32Array;
  stratum: Int32Array;
  /** The segments in each cell, M_kh: above zero, but not always whole. */
  size: Float64Array;
  /** For each auxiliary, its mean a segment in each cell, X_kh. */
  means: Float64Array[];
  /** Each area's district, if they are grouped. Districts count from 0, and none is without an area. */
  district?: Int32Array;
}

/** Groups of areas, as a frame of their own. */
export interface Districts {
  frame: Frame;
  /** For each cell of the areas, the cell of its district that holds it. */
  cellOf: Int32Array;
}

/**
 * The cells, with the sums that do not depend on the sample (Cárdenas, Blanchard and Craig 1978).
 * The targets of estimation are the areas, then the region, then any districts.
 */
export interface Frame extends Cells {
  districts?: Districts;
  /** The segments of each target. */
  areaSize: Float64Array;
  /** M_h. */
  stratumSize: Float64Array;
  /** For each auxiliary, X_h. */
  stratumMeans: Float64Array[];
  /** For each cell, d_kh = X_kh − X_h of the first auxiliary. */
  deviation: Float64Array;
  /** For each stratum, Q_h = Σ M_kh d_kh². */
  deviationSquares: Float64Array;
}

export function buildFrame(cells: Cells): Frame {
  const { areaCount, stratumCount, stratum, size, means } = cells;
  const districts = cells.district && districtsOf(cells, cells.district);
  const areaSize = sumBy(cells.area, areaCount + 1 + (districts?.frame.areaCount ?? 0), (cell) => size[cell]);
  addUp(cells, areaSize);
  areaSize[areaCount] = sum(size);
  const stratumSize = sumBy(stratum, stratumCount, (cell) => size[cell]);
  const stratumMeans = means.map((mean) =>
    sumBy(stratum, stratumCount, (cell) => size[cell] * mean[cell]).map((total, h) => total / stratumSize[h]),
  );
  const deviation = means[0].map((mean, cell) => {
    const difference = mean - stratumMeans[0][stratum[cell]];
    // Equal means must give Q_h = 0, not a slope fitted to rounding errors.
    return Math.abs(difference) > 1e-13 * Math.abs(mean) ? difference : 0;
  });
  const deviationSquares = sumBy(stratum, stratumCount, (cell) => size[cell] * deviation[cell] ** 2);
  return { ...cells, districts, areaSize, stratumSize, stratumMeans, deviation, deviationSquares };
}

function districtsOf({ area, stratum, stratumCount, size, means }: Cells, district: Int32Array): Districts {
  const areaCount = district.reduce((most, own) => Math.max(most, own + 1), 0);
  const { cellOf, ...placed } = placeInCells(
    area.map((k) => district[k]),
    stratum,
    stratumCount,
  );
  const merged = sumBy(cellOf, placed.area.length, (cell) => size[cell]);
  const mergedMeans = means.map((mean) =>
    sumBy(cellOf, merged.length, (cell) => size[cell] * mean[cell]).map(
      (total, cell) => total / merged[cell],
    ),
  );
  return {
    cellOf,
    frame: buildFrame({ areaCount, stratumCount, ...placed, size: merged, means: mergedMeans }),
  };
}

/** The distinct pairs of area and stratum, in the order met, and each item's place among them. */
export function placeInCells(
  area: Int32Array,
  stratum: Int32Array,
  stratumCount: number,
): { area: Int32Array; stratum: Int32Array; cellOf: Int32Array } {
  const cells = new Map<number, number>();
  const cellOf = area.map((k, item) => {
    const key = k * stratumCount + stratum[item];
    if (!cells.has(key)) cells.set(key, cells.size);
    return cells.get(key) as number;
  });
  return {
    area: Int32Array.from(cells.keys(), (key) => Math.floor(key / stratumCount)),
    stratum: Int32Array.from(cells.keys(), (key) => key % stratumCount),
    cellOf,
  };
}

/** Makes the region's and the districts' entries the sums of their areas'. Each target has `width` of them. */
export function addUp<Values extends Float64Array | Int32Array>(
  { areaCount, district }: Pick<Cells, "areaCount" | "district">,
  values: Values,
  width = 1,
): Values {
  const region = areaCount * width;
  for (let i = region; i < values.length; i++) values[i] = 0;
  for (let k = 0; k < areaCount; k++) {
    for (let a = 0; a < width; a++) values[region + a] += values[k * width + a];
    for (let a = 0; district && a < width; a++)
      values[region + (1 + district[k]) * width + a] += values[k * width + a];
  }
  return values;
}

/** The segments left unsampled. Sizes worked out from ground areas are whole only up to rounding. */
export function unsampledCount(size: number, sampled: number): number {
  return Math.abs(size - sampled) > 1e-9 * size ? size - sampled : 0;
}
