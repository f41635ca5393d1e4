/** Points read on the map, then a subsample of each class on the ground, on land whose map errors are real. */
import type { EstimateRow } from "@areaframe/base";
import { IntervalTally, type Land } from "@areaframe/core/map-accuracy/testing";
import { Random, sum } from "@areaframe/core/statistics";
import { runJob } from "@areaframe/jobs";
import { estimateTwoPhase } from "@areaframe/jobs/framework/job-list";
import { describeIntervals } from "../design-coverage.ts";
import type { Workload } from "../harness.ts";
import { landsOfPoints } from "../real-points.ts";

const [replicates, firstPhase, visitedInClass] = [200, 3000, 250];

/** The points come in a random order, so the first of each class are a random subsample. */
function drawPoints(land: Land, random: Random): Record<string, unknown>[] {
  const parts = land.flat(2);
  const whole = sum(parts);
  const listed = [0, 0];
  return Array.from({ length: firstPhase }, () => {
    let [left, part] = [random.uniform() * whole, 0];
    for (; left > parts[part]; part++) left -= parts[part];
    const photo = (part >> 1) & 1;
    const cover = listed[photo]++ < visitedInClass ? ["class", "other"][part & 1] : null;
    return { county: part >> 2, photo, cover };
  });
}

export const run: Workload = async function* () {
  for (const { name, land } of await landsOfPoints()) {
    const random = new Random(1);
    const truths = land.map(([first, second]) => first[0] + second[0]);
    const [region, counties] = [new IntervalTally([sum(truths)]), new IntervalTally(truths)];
    const options = { stratum: "photo", y: "cover", area: "county", sizes: "area" };
    for (let replicate = 0; replicate < replicates; replicate++) {
      const sample = drawPoints(land, random);
      const { rows } = await runJob(estimateTwoPhase, {
        ...options,
        sample,
        populationSegments: sum(land.flat(2)),
      });
      for (const { variable, area, estimate, lower, upper } of rows as EstimateRow[])
        if (variable === "class" && estimate !== null)
          (area === null ? region : counties).record(
            Number(area),
            estimate,
            lower ?? Number.NaN,
            upper ?? Number.NaN,
          );
    }
    const [whole, parts] = [region.figures(), counties.figures()];
    yield {
      name: `two-phase-points, ${name}`,
      figure: `region ${describeIntervals(whole)}; counties ${describeIntervals(parts)}`,
      target: "92%",
      met: Math.min(whole.coverage, parts.coverage) >= 0.92,
    };
  }
};
