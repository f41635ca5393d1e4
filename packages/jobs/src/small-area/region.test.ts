import { Random, sum } from "@areaframe/core/statistics";
import { findJob, runJob } from "@areaframe/jobs";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";

const random = new Random(1);
const population = Array.from({ length: 900 }, (_, i) => {
  const x = 20 * random.uniform();
  return { county: `c${i % 7}`, stratum: 1 + Math.floor(i / 300), x, y: x + Math.exp(1.5 * random.normal()) };
});
const columns = { stratum: "stratum", y: "y", x: "x" };
const region = ({ rows }) => rows.find(({ area }) => area === null);

describe.each(["robust", "textbook"])(
  "hierarchical's region is the stratified regression: %s",
  (interval) => {
    test.each([20, 1])("in estimate, with %i segments in the last stratum", async (last) => {
      const sample = population.filter((_, i) => i % 300 < (i < 600 ? 30 : last));
      const frame = population.map((row) => ({
        county: row.county,
        stratum: row.stratum,
        size: 1,
        x: row.x,
      }));
      const cells = [...new Set(frame.map(({ county, stratum }) => `${county} ${stratum}`))].map((key) => {
        const own = frame.filter(({ county, stratum }) => `${county} ${stratum}` === key);
        return { ...own[0], size: own.length, x: sum(own.map(({ x }) => x)) };
      });
      const given = {
        ...columns,
        sample,
        frame: cells,
        frameSize: "size",
        frameTotal: "x",
        interval,
        collapseStrata: true,
      };
      const whole = region(
        await runJob(findJob("estimate stratified"), { ...given, estimator: "regression" }),
      );
      const summed = region(
        await runJob(findJob("estimate small-area"), { ...given, area: "county", estimator: "hierarchical" }),
      );
      for (const figure of ["estimate", "se", "lower", "upper"])
        expectClose(summed[figure], whole[figure], 1e-9, figure);
      const lean = (whole.upper - whole.estimate) / (whole.estimate - whole.lower);
      expect(lean > 1.2).toBe(interval === "robust");
    });

    test("in evaluate", async () => {
      const given = { ...columns, population, n: "60", replicates: 200, seed: 1, interval };
      const whole = (await runJob(findJob("evaluate stratified"), { ...given, estimator: "regression" }))
        .rows[0];
      const summed = region(
        await runJob(findJob("evaluate small-area"), { ...given, area: "county", estimator: "hierarchical" }),
      );
      for (const figure of ["coverage", "width"]) expectClose(summed[figure], whole[figure], 1e-6, figure);
    });
  },
);
