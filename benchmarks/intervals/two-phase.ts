/** Two phases: `expansion` leads without an auxiliary, and `ratio` with one. */
import { herds } from "../../packages/core/src/skew/testing/populations.ts";
import { coverages, illinoisSegments } from "../design-coverage.ts";
import type { Workload } from "../harness.ts";

const leading = ["expansion", "ratio"];

export const run: Workload = async function* () {
  for (const [share, sampledSegments] of [
    [0.3, 60],
    [0.05, 60],
    [0.05, 200],
  ]) {
    const name = `simulated herds on ${100 * share}% of tracts, ${sampledSegments} segments`;
    yield* coverages("two-phase", name, leading, { ...herds(share), x: "x", sampledSegments });
  }
  // Four of the map's segments are the tracts of one segment here.
  const population = illinoisSegments()?.map((row) => ({ ...row, segment: row.position >> 2 }));
  const design = { population, segment: "segment", stratum: "stratum", rate: 0.3 };
  for (const y of population ? ["corn", "wheat", "alfalfa"] : []) {
    for (const sampledSegments of [40, 150]) {
      const options = { ...design, y, x: `mapped_${y}`, sampledSegments };
      yield* coverages("two-phase", `Illinois ${y}, ${sampledSegments} segments`, leading, options);
    }
  }
};
