/** Adaptive clusters: `ht-rb` leads without an auxiliary, and `ratio-ht-rb` with one. */
import { patchyGrid, speckledGrid } from "../../packages/core/src/skew/testing/populations.ts";
import { coverages, illinoisSegments } from "../design-coverage.ts";
import type { Workload } from "../harness.ts";

export const run: Workload = async function* () {
  const estimator = ["ht-rb", "ratio-ht-rb"];
  for (const [patches, spread, n] of [
    [30, 0.5, 100],
    [150, 1, 150],
    [150, 1.5, 300],
  ]) {
    const name = `${patches} simulated patches, log SD ${spread}, n = ${n}`;
    yield* coverages("adaptive", name, estimator, {
      ...patchyGrid(patches, spread),
      x: "x",
      n,
      estimator,
      replicates: 600,
    });
  }
  for (const spread of [1.5, 2]) {
    const options = { ...speckledGrid(spread), estimator: "ht-rb" };
    yield* coverages("adaptive", `simulated specks, log SD ${spread}, n = 400`, estimator, options);
  }
  // The values are real, but the file's order stands for their places.
  const population = illinoisSegments()
    ?.slice(0, 9900)
    .map((row) => ({ ...row, row: 1 + Math.floor(row.position / 100), col: 1 + (row.position % 100) }));
  const crops = [
    ["alfalfa", ">=5", 200],
    ["alfalfa", ">=1", 200],
    ["wheat", ">=20", 200],
  ] as const;
  for (const [y, condition, n] of population ? crops : []) {
    const options = { population, y, condition, n, estimator: "ht-rb" };
    yield* coverages("adaptive", `Illinois ${y} ${condition}, n = ${n}`, estimator, options);
  }
};
