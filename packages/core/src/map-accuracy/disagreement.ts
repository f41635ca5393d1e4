/** How far the figures could move if each disputed point were settled for one of its labels. */
import type { ValueRange } from "../derived/index.ts";
import type { Cell, PointSample } from "./sample.ts";
import { type Design, totalOf } from "./totals.ts";

/** The range of the area of points that are of the class that `classOf` gives for each. */
function rangeOf({ cells }: PointSample, design: Design, classOf: (cell: Cell) => number): ValueRange {
  const [lowest, highest] = (["least", "most"] as const).map((end) => {
    const values = cells.flatMap((cell) => {
      const label = cell.labels.find(({ reference }) => reference === classOf(cell));
      return label ? { stratum: cell.stratum, value: label[end] ?? label.share, count: cell.count } : [];
    });
    return totalOf(design, values).estimate;
  });
  return { lowest, highest };
}

export function rangeOfArea(sample: PointSample, design: Design, k: number): ValueRange {
  return rangeOf(sample, design, () => k);
}

export function rangeOfOverallAccuracy(sample: PointSample, design: Design): ValueRange {
  const { lowest, highest } = rangeOf(sample, design, ({ mapped }) => mapped);
  return { lowest: lowest / design.area, highest: highest / design.area };
}
