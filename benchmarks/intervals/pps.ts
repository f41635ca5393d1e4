/** One PSU a stratum: `unbiased` leads without an auxiliary, and `ratio` with one. */
import { unevenPsus } from "../../packages/core/src/skew/testing/populations.ts";
import { coverages, illinoisSegments, outsideFile } from "../design-coverage.ts";
import type { Workload } from "../harness.ts";

const leading = ["unbiased", "ratio"];

export const run: Workload = async function* () {
  for (const [strata, spread] of [
    [8, 1],
    [20, 1],
    [20, 1.5],
    [100, 1.5],
  ]) {
    const name = `simulated, ${strata} strata, log SD ${spread}`;
    yield* coverages("pps", name, leading, { ...unevenPsus(strata, spread), x: "x" });
  }
  const frame = outsideFile("data/tables/agpop.csv");
  const design = {
    frame,
    stratum: "region",
    psu: "county",
    size: "farms87",
    minSize: 20,
    stratifyBy: "farms82",
  };
  for (const item of frame ? ["acres", "largef", "smallf"] : []) {
    for (const stratumCount of [20, 100]) {
      const options = { ...design, stratumCount, y: `${item}92`, x: `${item}87`, dropMissing: true };
      yield* coverages("pps", `agpop ${item}92, ${stratumCount} strata`, leading, options);
    }
  }
  const segments = illinoisSegments()?.map((row) => ({
    ...row,
    block: Math.floor(row.position / 500),
    psu: Math.floor(row.position / 20),
    size: 1,
  }));
  const subsampled = {
    frame: segments,
    stratum: "block",
    psu: "psu",
    size: "size",
    segment: "position",
    rate: 0.01,
  };
  for (const y of segments ? ["corn", "wheat", "alfalfa"] : [])
    yield* coverages("pps", `Illinois ${y}, 20 strata`, leading, { ...subsampled, y, x: `mapped_${y}` });
};
