import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  byDefinition,
  finalUnits,
  gridPopulation,
} from "../packages/core/src/adaptive/testing/by-definition.ts";
import { subsets } from "../packages/core/src/statistics/index.ts";
import { findJob, runJob } from "../packages/jobs/src/index.ts";
import { expectClose } from "./support/close.ts";
import { resultOf } from "./support/command.ts";
import { shared, testNeeding } from "./support/needs.ts";

const recordsOf = ({ y, x }, cols) =>
  y.map((count, i) => ({ row: Math.floor(i / cols) + 1, col: (i % cols) + 1, count, cover: x[i] }));
const evaluate = (options, host = {}) =>
  runJob(findJob("evaluate adaptive"), { y: "count", condition: ">=5", ...options }, host);
const average = (values) => values.reduce((a, b) => a + b) / values.length;
const rowOf = ({ rows }, estimator) => rows.find((row) => row.estimator === estimator);

const small = gridPopulation([0, 12, 30, 2, 1, 4, 3, 0, 9, 1], 5, 5, [1, 8, 14, 3, 1, 4, 2, 1, 7, 2]);
const population = recordsOf(small, 5);

test("on a small population every figure is that of a list of all initial samples", async () => {
  const { rows, details } = await evaluate({ population, n: 3, x: "cover", interval: "textbook" });
  const samples = Array.from(subsets(10, 3), (initial) => [...initial]);
  const size = average(samples.map((initial) => finalUnits(small, initial).length));
  expectClose(details.expectedFinalSize, size);
  expectClose(details.noNetworkChance, 35 / 120);
  // R: var(c(0, 12, 30, 2, 1, 4, 3, 0, 9, 1)) = 771.6 / 9.
  const baseline = (10 * (10 - size) * (771.6 / 9)) / size;
  const residuals = { ...small, y: small.y.map((y, unit) => y - (62 / 43) * small.x[unit]) };
  expect(rows).toHaveLength(14);
  rows.forEach((row, i) => {
    const answers = samples.map((initial) => byDefinition(small, initial, row.estimator));
    const mse = average(answers.map(({ estimate }) => (estimate - 62) ** 2));
    expect(row).toMatchObject({ method: "exact", truth: 62 });
    expect(row.bias).toBeCloseTo(average(answers.map(({ estimate }) => estimate)) - 62, 10);
    expectClose(row.mse, mse, 1e-11, row.estimator);
    expectClose(row.efficiency, baseline / mse, 1e-11);
    expectClose(row.meanVarianceEstimate, average(answers.map(({ variance }) => variance)), 1e-10);
    // Equations (5), (8), (13) and (15) are the true variance; (17), (19), (25) and (27) that of y − Rx.
    const linear = row.estimator.replace(/^ratio-(of-)?/, "");
    const linearized = average(
      samples.map((initial) => byDefinition(residuals, initial, linear).estimate ** 2),
    );
    expectClose(
      details.formulas[i].variance,
      linear === row.estimator ? mse : linearized,
      1e-11,
      row.estimator,
    );
  });
  // R: qt(0.975, 2) = 4.302652730.
  const holds = ({ estimate, variance }) =>
    Number(Math.abs(estimate - 62) <= 4.30265273 * Math.sqrt(variance));
  expectClose(rows[0].coverage, average(samples.map((initial) => holds(byDefinition(small, initial, "hh")))));
});

test("simulation agrees with the full list, within its stated errors", async () => {
  const y = Array.from({ length: 54 }, (_, i) =>
    [10, 11, 19, 20, 42, 43].includes(i) ? 5 + (i % 7) * 6 : i % 5,
  );
  const options = {
    population: recordsOf({ y, x: y.map((value, i) => 1 + (i % 3) + value) }, 9),
    n: 3,
    x: "cover",
  };
  const estimator = "hh,hh-plus,hh-rb,ht-rb,ratio-ht";
  const listed = await evaluate({ ...options, estimator, replicates: 24_804 });
  const simulated = await evaluate({ ...options, estimator });
  expect(listed.rows.every((row) => row.method === "exact")).toBe(true);
  expect(simulated.rows.map((row) => row.method)).toEqual(["exact", ...new Array(4).fill("simulated")]);
  simulated.rows.forEach((row, i) => {
    for (const figure of ["bias", "mse", "coverage"]) {
      const allowed = 3.5 * (row.monteCarloError[figure] ?? 0) + 1e-9;
      expect(Math.abs(row[figure] - listed.rows[i][figure]), `${row.estimator} ${figure}`).toBeLessThan(
        allowed,
      );
    }
  });
});

test("the summary says whether the design pays, and when intervals fall short", async () => {
  const block = Array.from({ length: 400 }, (_, i) =>
    i === 210 ? 900 : [189, 190, 209, 211, 230].includes(i) ? 6 : 0,
  );
  const rare = await evaluate({ population: recordsOf({ y: block, x: block }, 20), n: 40, replicates: 500 });
  expect(rare.details).toMatchObject({ pays: true, recommended: "ht-rb" });
  expect(rare.details.summary.join(" ")).toMatch(/design pays.*hold the truth in only \d\d%/);
  const even = block.map((_, i) => (i % 20 < 10 ? 6 : 0));
  const common = await evaluate({ population: recordsOf({ y: even, x: even }, 20), n: 3, replicates: 500 });
  expect(common.details.pays).toBe(false);
  expect(common.details.summary[0]).toContain("does not pay");
});

test("a simulation that never meets the one rare network keeps to the closed form, and warns", async () => {
  const y = Array.from({ length: 2500 }, (_, i) => (i === 1275 ? 1000 : 0));
  const result = await evaluate({ population: recordsOf({ y, x: y }, 50), n: 2, replicates: 20 });
  // The estimate is 1000 N / n with chance n / N, and otherwise 0.
  for (const row of result.rows) expectClose(row.variance, 1000 ** 2 * (2500 / 2 - 1));
  expect(result.warnings).toMatchObject([{ code: "few-replicates" }]);
});

test("a census has no error, and a design that never adapts is a simple random sample", async () => {
  const census = await evaluate({ population, n: 10 });
  for (const row of census.rows) expect(row).toMatchObject({ mse: 0, coverage: 1, efficiency: null });
  const plain = await evaluate({ population, n: 3, condition: ">99" });
  for (const row of plain.rows) expectClose(row.efficiency, 1);
  expect(plain).toMatchObject({ details: { pays: null }, warnings: [{ code: "no-network" }] });
});

test("a shift of 1e9 leaves the true variance of hh as it was", async () => {
  const shifted = population.map((unit) => ({ ...unit, count: unit.count + 1e9 }));
  const [before, after] = [
    await evaluate({ population, n: 3 }),
    await evaluate({ population: shifted, n: 3, condition: ">=1000000005" }),
  ];
  for (const i of [0, 1, 2])
    expectClose(after.details.formulas[i].variance, before.details.formulas[i].variance, 1e-12);
});

test("ratios that some samples leave undefined, or that cannot be evaluated, are said to be", async () => {
  expect(rowOf(await evaluate({ population, n: 2, x: "count" }), "ratio-ht").flags).toContain(
    "sometimes-undefined",
  );
  const mixed = await evaluate({
    population: population.map((unit) => ({ ...unit, cover: unit.cover - 2 })),
    n: 3,
    x: "cover",
  });
  expect(mixed).toMatchObject({ rows: { length: 10 }, warnings: [{ code: "estimators-left-out" }] });
});

test("the work is declared before it starts", async () => {
  await expect(evaluate({ population, n: 3 }, { limits: { work: 1000 } })).rejects.toMatchObject({
    code: "limit",
  });
});

test("threads do not change a digit", () => {
  const args =
    "evaluate adaptive examples/adaptive/population.csv --y count --condition >=3 --n 30 --replicates 400".split(
      " ",
    );
  expect(resultOf([...args, "--threads", "2"])).toEqual(resultOf([...args, "--threads", "1"]));
});

testNeeding("../shared")(
  "Thompson's (1990) figure 1 gives hh and ht as computed from its counts",
  async () => {
    const linesOf = (name) =>
      readFileSync(shared(`data/tables/thompson1990_fig1_${name}.csv`), "utf8")
        .trim()
        .split(/\r?\n/)
        .slice(1)
        .map((line) => line.split(",").map(Number));
    const counts = new Map(linesOf("population").map(([x, y, , , count]) => [`${y},${x}`, count]));
    const options = { grid: "20x20", y: "count", condition: ">=1" };
    let sheet = { rows: linesOf("initial_sample").map(([col, row]) => ({ row, col, initial: 1 })) };
    do {
      const sample = sheet.rows.map((unit) => ({ ...unit, count: counts.get(`${unit.row},${unit.col}`) }));
      sheet = await runJob(findJob("draw adaptive"), { sample, ...options });
    } while (sheet.details.unitsToVisit);
    const result = await runJob(findJob("estimate adaptive"), {
      sample: sheet.rows,
      statistic: "mean",
      ...options,
    });
    expect(result.details.finalSize).toBe(45);
    expect(rowOf(result, "hh").estimate).toBeCloseTo(1.572727, 6);
    expect(rowOf(result, "hh").variance).toBeCloseTo(1.147089, 6);
    expect(rowOf(result, "ht").estimate).toBeCloseTo(1.723178, 6);
  },
);
