import type { Grid } from "@areaframe/geo/raster";
import type { CountPlan } from "@areaframe/geo/zonal";
import type { OverlayDetails } from "./results.ts";

const longestSide = 240;

/** The classes at evenly spaced pixels of the counted part of a map. */
export class Picture {
  readonly columns: number[];
  readonly rows: number[];
  readonly dots: Float64Array;

  constructor({ width, height }: Grid, { left, top, right, bottom }: CountPlan["extent"]) {
    const spans = [
      [Math.max(left, 0), Math.min(right, width)],
      [Math.max(top, 0), Math.min(bottom, height)],
    ];
    const step = Math.ceil(Math.max(1, ...spans.map(([from, to]) => to - from)) / longestSide);
    [this.columns, this.rows] = spans.map(([from, to]) =>
      Array.from({ length: Math.ceil((to - from) / step) }, (_, i) =>
        Math.min(from + i * step + (step >> 1), to - 1),
      ),
    );
    this.dots = new Float64Array(this.columns.length * this.rows.length);
  }

  /** `classOf` gives a dot's class, or 0. */
  details(classOf: (dot: number) => number): OverlayDetails["picture"] {
    const width = this.columns.length;
    const rows = this.rows.map((_, row) => {
      const classes = Array.from(this.dots.subarray(row * width, (row + 1) * width), classOf);
      const starts = [...classes.keys()].filter((i) => classes[i] !== classes[i - 1]);
      const runs = starts.map((start, i) => [classes[start], (starts[i + 1] ?? width) - start]);
      return runs.map(([own, length]) => (length > 1 ? `${own}*${length}` : own)).join(" ");
    });
    return { width, rows };
  }
}
