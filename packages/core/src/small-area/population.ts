import { membersOf } from "../sampling/index.ts";
import { sumBy } from "../statistics/index.ts";
import { buildFrame, type Frame } from "./frame.ts";
import type { Sample } from "./tabulation.ts";

/** Every segment of a region, with y known for all. Areas and strata count from 0, and none is empty. */
export interface Population {
  areaCount: number;
  stratumCount: number;
  area: Int32Array;
  stratum: Int32Array;
  y: Float64Array;
  x: Float64Array[];
}

/** A population as its frame, and as the sample of all its segments. */
export interface Census extends Sample {
  frame: Frame;
  /** The segments of each stratum. */
  members: Int32Array[];
  /** The total of y in each area, and last in the region. */
  totals: Float64Array;
}

export function takeCensus({ areaCount, stratumCount, area, stratum, y, x }: Population): Census {
  const cells = new Map<number, number>();
  const cell = area.map((k, segment) => {
    const key = k * stratumCount + stratum[segment];
    if (!cells.has(key)) cells.set(key, cells.size);
    return cells.get(key) as number;
  });
  const size = sumBy(cell, cells.size, () => 1);
  const frame = buildFrame({
    areaCount,
    stratumCount,
    area: Int32Array.from(cells.keys(), (key) => Math.floor(key / stratumCount)),
    stratum: Int32Array.from(cells.keys(), (key) => key % stratumCount),
    size,
    means: x.map((values) => sumBy(cell, cells.size, (i) => values[i]).map((total, c) => total / size[c])),
  });
  const totals = sumBy(area, areaCount + 1, (i) => y[i]);
  totals[areaCount] = totals.reduce((total, own) => total + own);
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
