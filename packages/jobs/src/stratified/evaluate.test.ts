import { findJob } from "@areaframe/jobs";
import { runJobOnNode } from "@areaframe/runner";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { root } from "../../../../test/support/command.ts";

const run = (name, options) => runJobOnNode(findJob(name), options, { folder: root });
const evaluate = (options) => run("evaluate stratified", { threads: 1, ...options });
const meanOf = (values) => values.reduce((a, b) => a + b) / values.length;

function choices(items, count) {
  if (count === 0) return [[]];
  return items.flatMap((item, i) => choices(items.slice(i + 1), count - 1).map((rest) => [item, ...rest]));
}

describe("every sample of a small population, each given to estimate", () => {
  const strata = {
    a: [
      [2, 5],
      [4, 7],
      [5, 13],
      [9, 16],
      [12, 30],
    ],
    b: [
      [20, 31],
      [26, 55],
      [27, 40],
      [35, 61],
      [41, 94],
      [50, 80],
    ],
    whole: [[100, 260]],
  };
  const [a, b, whole] = Object.entries(strata).map(([h, units]) => units.map(([x, y]) => ({ h, x, y })));
  const population = [...a, ...b, ...whole];
  const frame = [
    { h: "a", size: 5, x: 32 },
    { h: "b", size: 6, x: 199 },
    { h: "whole", size: 1, x: 100 },
  ];
  const truth = 692;

  test("has the bias, variance and coverage that evaluate states, and an unbiased variance estimate", async () => {
    const samples = choices(a, 3).flatMap((first) =>
      choices(b, 3).map((second) => [...first, ...second, ...whole]),
    );
    const columns = { stratum: "h", y: "y", x: "x" };
    const results = await Promise.all(
      samples.map((sample) =>
        run("estimate stratified", { sample, ...columns, frame, frameSize: "size", frameTotal: "x" }),
      ),
    );
    const { rows, details } = await evaluate({ population, ...columns, n: "a=3,b=3,whole=1" });
    expect(details).toMatchObject({ samples: 200, listedEverySample: true });
    expect(rows).toHaveLength(5);
    rows.forEach((row, i) => {
      const answers = results.map((result) => result.rows[i]);
      const centre = meanOf(answers.map(({ estimate }) => estimate));
      expect(row).toMatchObject({ estimator: answers[0].estimator, truth, method: "exact" });
      expect(row.bias).toBeCloseTo(centre - truth, 9);
      expectClose(row.variance, meanOf(answers.map(({ estimate }) => (estimate - centre) ** 2)));
      expectClose(row.meanVarianceEstimate, meanOf(answers.map(({ variance }) => variance)));
      expectClose(
        row.coverage,
        meanOf(answers.map(({ lower, upper }) => Number(lower <= truth && truth <= upper))),
      );
    });
    expect(rows[0]).toMatchObject({ estimator: "expansion", bias: 0, efficiency: 1 });
    expectClose(rows[0].meanVarianceEstimate, rows[0].variance);
  });

  test("gives the design effect against every sample without strata", async () => {
    const totals = choices(population, 7).map((sample) => 12 * meanOf(sample.map(({ y }) => y)));
    const { rows, details } = await evaluate({ population, stratum: "h", y: "y", n: "a=3,b=3,whole=1" });
    expectClose(
      details.designEffects[0].designEffect,
      rows[0].variance / meanOf(totals.map((total) => (total - truth) ** 2)),
    );
  });

  test("stays unbiased when strata are collapsed, which needs the switch", async () => {
    const options = { population, stratum: "h", y: "y", n: "a=1,b=3,whole=1" };
    await expect(evaluate(options)).rejects.toThrow(/stratum "a".*--collapse-strata/);
    const { rows, details } = await evaluate({ ...options, collapseStrata: true });
    expect(details.comparisons[0].overSamples.bias).toBeCloseTo(0, 9);
    expect(rows[0].meanVarianceEstimate).toBeGreaterThan(rows[0].variance);
  });

  test("a census has no error", async () => {
    const { rows } = await evaluate({ population, stratum: "h", y: "y", x: "x", n: 12 });
    for (const row of rows) expect(row).toMatchObject({ bias: 0, variance: 0, coverage: 1 });
  });
});

const example = {
  population: "examples/stratified/population.csv",
  stratum: "stratum",
  y: "corn",
  x: "corn_pixels",
};

test("the large-sample biases and variances agree with a simulation", async () => {
  // A curved, skewed relation, so that every bias stands far above the Monte Carlo error.
  const population = Array.from({ length: 600 }, (_, i) => {
    const x = (1 + (i % 2)) * (5 + 20 * (i / 600) ** 2);
    return { h: i % 2, x, y: x ** 2 + 3 * (i % 7) };
  });
  const { rows, details } = await evaluate({
    population,
    stratum: "h",
    y: "y",
    x: "x",
    n: "0=90,1=60",
    replicates: 200_000,
  });
  expect(rows.map(({ method }) => method)).toEqual(["exact", ...Array(4).fill("approximate")]);
  for (const { estimator, closedForm, overSamples } of details.comparisons) {
    const error = Math.sqrt(overSamples.variance / 200_000);
    expect(Math.abs(closedForm.bias - overSamples.bias), estimator).toBeLessThan(
      3 * error + 0.05 * Math.abs(overSamples.bias),
    );
    if (estimator !== "expansion") expect(Math.abs(closedForm.bias), estimator).toBeGreaterThan(10 * error);
    expectClose(closedForm.variance, overSamples.variance, 0.06, estimator);
  }
});

test("where the formula fails, the simulated figures are stated", async () => {
  const { rows, details } = await evaluate({
    interval: "textbook",
    ...example,
    n: 10,
    estimator: "separate-regression",
  });
  expect(rows[0]).toMatchObject({
    method: "simulated",
    variance: details.comparisons[0].overSamples.variance,
  });
  expect(rows[0].flags).toContain("approximation-poor");
  expect(details.summary[1]).toMatch(/too seldom/);
});

test("without strata, the size for a target CV is the textbook's", async () => {
  // 1 to 1,000 has a variance of 1000 × 1001 / 12 and a mean of 500.5: n₀ = 133.2, and n₀ / (1 + n₀ / N) = 117.5.
  const population = Array.from({ length: 1000 }, (_, i) => ({ y: i + 1 }));
  const { rows } = await evaluate({ population, y: "y", n: 20, targetCv: 0.05, replicates: 100 });
  expect(rows[0].nForTargetCv).toBe(118);
});

test.each(["proportional", "neyman"])(
  "the size for a target CV reaches it, and one fewer does not: %s",
  async (allocation) => {
    const options = { ...example, allocation, targetCv: 0.015, replicates: 2 };
    for (const { estimator, nForTargetCv } of (await evaluate({ ...options, n: 60 })).rows) {
      const cvAt = async (n) => (await evaluate({ ...options, estimator, n })).rows[0].cv;
      expect(await cvAt(nForTargetCv)).toBeLessThanOrEqual(0.015);
      expect(await cvAt(nForTargetCv - 1)).toBeGreaterThan(0.015);
    }
  },
);

test("the advice follows the population", async () => {
  const recommended = async (itemOf) => {
    const population = Array.from({ length: 900 }, (_, i) => ({
      h: i % 2,
      x: 1 + (i % 37),
      y: itemOf(i % 2, 1 + (i % 37)) + (i % 11) - 5,
    }));
    return (await evaluate({ population, stratum: "h", y: "y", x: "x", n: 80 })).details.recommended;
  };
  // Where none is clearly better, it is the one that estimate leads with.
  expect(await recommended(() => 100)).toBe("regression");
  expect(await recommended((_, x) => 2 * x)).toBe("regression");
  expect(await recommended((_, x) => 100 + 2 * x)).toBe("regression");
  expect(await recommended((h, x) => (h ? 2 : 5) * x)).toBe("separate-ratio");
});

test("systematic selection is simulated, and its variance is that of its few samples", async () => {
  // Ordered by y, the samples of 4 from 1 to 20 estimate 170, 190, 210, 230 and 250: their variance is 800.
  const population = Array.from({ length: 20 }, (_, i) => ({ y: 1 + ((i * 7) % 20) }));
  const { rows } = await evaluate({
    population,
    y: "y",
    n: 4,
    selection: "systematic",
    orderBy: "y",
    replicates: 20_000,
  });
  expect(rows[0]).toMatchObject({ method: "simulated", nForTargetCv: null, flags: ["no-target-size"] });
  expect(Math.abs(rows[0].variance - 800)).toBeLessThan(4 * rows[0].monteCarloError.variance);
});

test("a host's limit on work is kept", async () => {
  const options = { ...example, n: 90, replicates: 1e6 };
  const limited = runJobOnNode(findJob("evaluate stratified"), options, {
    folder: root,
    limits: { work: 1e6 },
  });
  await expect(limited).rejects.toThrow(/fewer --replicates/);
});
