/** `plan` for 100 strata and 20 crops, on a simulated frame of 20,000 segments. */
import { Random } from "@areaframe/core/statistics";
import { findJob, type Job, runJob } from "@areaframe/jobs";
import { formatSeconds, timeCalls, type Workload } from "../harness.ts";

export const run: Workload = async function* () {
  const random = new Random(1);
  const [y, x] = ["true", "mapped"].map((kind) => Array.from({ length: 20 }, (_, j) => `${kind}_${j}`));
  const means = Array.from({ length: 100 }, () => y.map(() => Math.exp(random.normal())));
  const frame = Array.from({ length: 20_000 }, (_, segment) => {
    const row: Record<string, number> = { segment, stratum: segment % 100 };
    means[row.stratum].forEach((mean, j) => {
      row[y[j]] = mean * Math.exp(random.normal());
      row[x[j]] = row[y[j]] * Math.exp(random.normal() / 2);
    });
    return row;
  });
  const cost = Object.fromEntries(means.map((_, h) => [h, 50 + random.below(100)]));
  const options = { frame, stratum: "stratum", y, x, cost, targetCv: 0.03 };
  const calls = [options, { ...options, budget: 150_000 }].map(
    (own) => () => runJob(findJob("plan") as Job, own),
  );
  for (const [i, seconds] of (await timeCalls(calls, 3)).entries())
    yield {
      name: `100 strata and 20 crops, ${i ? "for a budget" : "the cheapest"}`,
      figure: formatSeconds(seconds),
      target: "about 1 s",
      met: seconds < 1.5,
    };
};
