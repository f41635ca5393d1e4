import { membersOf } from "../sampling/index.ts";
import { sumBy } from "../statistics/index.ts";
import { addUp, buildFrame, type Cells, type Frame, placeInCells } from "./frame.ts";
import type { Sample } from "./tabulation.ts";

/** Every segment of a region, with y known for all. Areas and strata count from 0, and none is empty. */
export interface Population {
  areaCount: number;
  stratumCount: number;
  area: Int32Array;
  stratum: Int32Array;
  y: Float64Array;
  x: Float64Array[];
  /** See `Cells.district`. */
  district?: Int32Array;
}

/** A population as its frame, and as the sample of all its segments. */
export interface Census extends Sample {
  frame: Frame;
  /** The segments of each stratum. */
  members: Int32Array[];
  /** The total of y in each target. */
  totals: Float64Array;
}

/** The cells that these segments make, with each auxiliary's mean there, and each segment's cell. */
export function cellsOfSegments(
  area: Int32Array,
  stratum: Int32Array,
  stratumCount: number,
  x: Float64Array[],
): Pick<Cells, "area" | "stratum" | "size" | "means"> & { cellOf: Int32Array } {
  const placed = placeInCells(area, stratum, stratumCount);
  const size = sumBy(placed.cellOf, placed.area.length, () => 1);
  const means = x.map((values) =>
    sumBy(placed.cellOf, size.length, (i) => values[i]).map((total, cell) => total / size[cell]),
  );
  return { ...placed, size, means };
}

export function takeCensus({ area, stratum, y, x, ...groups }: Population): Census {
  const { stratumCount } = groups;
  const { cellOf: cell, ...cells } = cellsOfSegments(area, stratum, stratumCount, x);
  const frame = buildFrame({ ...groups, ...cells });
  const totals = addUp(
    frame,
    sumBy(area, frame.areaSize.length, (i) => y[i]),
  );
  return { frame, cell, y, x, members: membersOf(stratum, stratumCount), totals };
}

/** Returns a function that gives the sample of these `count` segments, in arrays that it reuses. */
export function sampleReader(census: Census, count: number): (segments: ArrayLike<number>) => Sample {
  const x = census.x.map(() => new Float64Array(count));
  const sample = { cell: new Int32Array(count), y: new Float64Array(count), x };
  return (segments) => {
    for (let i = 0; i < count; i++) {
      const segment = segments[i];
      sample.cell[i] = census.cell[segment];
      sample.y[i] = census.y[segment];
      for (let j = 0; j < x.length; j++) x[j][i] = census.x[j][segment];
    }
    return sample;
  };
}
