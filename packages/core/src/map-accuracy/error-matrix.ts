import { agreedShareOf, type Cell, type PointSample, sampledArea } from "./sample.ts";

/** Rows are map classes and columns reference classes. */
export interface ErrorMatrix {
  /** The points of each cell. One whose labels disagree is shared among their columns. */
  counts: number[][];
  /** Each cell's estimated share of the sampled area. The row of a map class that is a stratum without points is NaN. */
  proportions: number[][];
}

/** How a point is shared among the matrix's entries. A map of shares has two classes, so what is wrong is the other. */
function entriesOf(cell: Cell): [mapped: number, reference: number, share: number][] {
  const { mapped, mappedShares, labels } = cell;
  if (!mappedShares) return labels.map(({ reference, share }) => [mapped, reference, share]);
  return labels.flatMap(({ reference, share }) => [
    [reference, reference, agreedShareOf(cell, reference)],
    [1 - reference, reference, share - agreedShareOf(cell, reference)],
  ]);
}

export function errorMatrix(sample: PointSample): ErrorMatrix {
  const { areas, points, cells, classCount, strataAreClasses } = sample;
  const region = sampledArea(sample);
  const square = (start: (row: number) => number): number[][] =>
    Array.from({ length: classCount }, (_, row) => Array<number>(classCount).fill(start(row)));
  const counts = square(() => 0);
  const proportions = square((k) => (strataAreClasses && areas[k] > 0 && points[k] === 0 ? Number.NaN : 0));
  for (const cell of cells) {
    const { stratum, count } = cell;
    for (const [mapped, reference, share] of entriesOf(cell)) {
      counts[mapped][reference] += count * share;
      proportions[mapped][reference] += ((areas[stratum] / region) * count * share) / points[stratum];
    }
  }
  return { counts, proportions };
}
