/** `estimate area-level` on ten times the areas and ten times the groups, which should take ten times as long. */
import { Random } from "@areaframe/core/statistics";
import { findJob, type Job, runJob } from "@areaframe/jobs";
import { formatSeconds, timeCalls, type Workload } from "../harness.ts";

function estimateOf(count: number): () => Promise<unknown> {
  const random = new Random(1);
  const sample = Array.from({ length: count }, (_, area) => {
    const [a, b, se] = [random.normal(), random.normal(), 0.5 + random.uniform()];
    const estimate = 20 + 2 * a - b + random.normal() + se * random.normal();
    return { area, group: Math.floor(area / 30), a, b, estimate, se };
  });
  return () => runJob(findJob("estimate area-level") as Job, { sample, x: ["a", "b"], group: "group" });
}

export const run: Workload = async function* () {
  const [few, many] = await timeCalls([estimateOf(10_000), estimateOf(100_000)], 3);
  yield {
    name: "100,000 areas in groups of 30, against 10,000",
    figure: `${(many / few).toFixed(1)}× the time (${formatSeconds(many)} against ${formatSeconds(few)})`,
    target: "at most 15×",
    met: many <= 15 * few,
  };
};
