import { type PointSample, sampledArea } from "./sample.ts";

/** Rows are map classes and columns reference classes. */
export interface ErrorMatrix {
  /** The points of each cell. One whose labels disagree is shared among their columns. */
  counts: number[][];
  /** Each cell's estimated share of the sampled area. The row of a map class that is a stratum without points is NaN. */
  proportions: number[][];
}

export function errorMatrix(sample: PointSample): ErrorMatrix {
  const { areas, points, cells, classCount, strataAreClasses } = sample;
  const region = sampledArea(sample);
  const square = (start: (row: number) => number): number[][] =>
    Array.from({ length: classCount }, (_, row) => Array<number>(classCount).fill(start(row)));
  const counts = square(() => 0);
  const proportions = square((k) => (strataAreClasses && areas[k] > 0 && points[k] === 0 ? Number.NaN : 0));
  for (const { stratum, mapped, labels, count } of cells) {
    for (const { reference, share } of labels) {
      counts[mapped][reference] += count * share;
      proportions[mapped][reference] += ((areas[stratum] / region) * count * share) / points[stratum];
    }
  }
  return { counts, proportions };
}
