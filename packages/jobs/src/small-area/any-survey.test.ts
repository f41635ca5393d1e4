import { AreaframeError } from "@areaframe/base";
import { Random } from "@areaframe/core/statistics";
import { expect, test } from "vitest";
import { runJob } from "../framework/run-job.ts";
import { estimateSmallArea } from "./jobs.ts";

/** Tiny surveys, full of ties, zeros, thin strata and cells taken whole. */
function surveyOf(seed) {
  const random = new Random(seed);
  const pick = (...choices) => choices[random.below(choices.length)];
  const [areas, strata, levels, noise] = [
    1 + random.below(4),
    1 + random.below(3),
    pick(1, 2, 50),
    pick(0, 1, 9),
  ];
  const frame = [];
  const sample = [];
  for (let cell = 0; cell < areas * strata; cell++) {
    const place = { area: `a${cell % areas}`, stratum: `s${Math.floor(cell / areas)}` };
    const size = pick(0, 0.4, 1, 2, 2.5, 30, 30);
    frame.push({ ...place, size, x: random.below(levels) });
    for (let left = Math.min(Math.ceil(size), random.below(5)); left > 0; left--) {
      const x = random.below(levels);
      sample.push({ ...place, x, y: 0.1 * x + noise * random.below(3) });
    }
  }
  const settings = {
    variance: pick("design", "1978"),
    statistic: pick("total", "mean"),
    benchmark: pick(null, null, 9),
  };
  const columns = { area: "area", stratum: "stratum", y: "y", x: "x", frameSize: "size", frameMean: "x" };
  return { sample, frame, collapseStrata: true, ...columns, ...settings };
}

const noEstimate = ["unsampled", "stratum-unsampled", "not-fitted", "not-benchmarked", "empty-area"];
const noVariance = ["no-variance", "no-within-variance", "official-total"];

test("any survey gives a refusal, or rows in which every null has its reason", async () => {
  let answered = 0;
  for (let seed = 0; seed < 600; seed++) {
    const result = await runJob(estimateSmallArea, surveyOf(seed)).catch((error) => {
      if (!(error instanceof AreaframeError)) throw error;
    });
    if (!result) continue;
    answered++;
    const unexplained = result.rows.filter(({ estimate, se, flags, estimator }) => {
      const has = (reasons) =>
        flags.some((flag) => reasons.includes(flag) && (flag !== "unsampled" || estimator === "direct"));
      return estimate === null ? !has(noEstimate) : se === null && !has(noVariance);
    });
    expect(unexplained, `seed ${seed}`).toEqual([]);
    const text = JSON.stringify(result, (_, value) => (typeof value === "number" ? String(value) : value));
    expect(text, `seed ${seed}`).not.toMatch(/NaN|Infinity|undefined"/);
  }
  expect(answered).toBeGreaterThan(400);
});
