import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { casesOf, expectRows } from "../../../../test/support/cases.ts";
import { expectClose } from "../../../../test/support/close.ts";
import { Random, subsets } from "../statistics/index.ts";
import { adaptiveEstimators, estimateAdaptive } from "./index.ts";
import { byDefinition, gridPopulation, randomPopulation, sampleOf } from "./testing/by-definition.ts";

const all = Object.keys(adaptiveEstimators);
const plain = all.filter((name) => !name.startsWith("ratio"));
const routes = ["enumeration", "polynomial", undefined];

function answersFor(population, initial, route = undefined, estimators = all) {
  const { sample, totals, auxiliary } = sampleOf(population, initial);
  const answers = estimateAdaptive(sample, totals, estimators, { auxiliary, route });
  return Object.fromEntries(answers.map((answer) => [answer.estimator, answer]));
}

/** The expected values come from listing every compatible initial sample, in testing/by-definition.ts. */
function expectDefinitions(population, initial) {
  const found = routes.map((route) => answersFor(population, initial, route));
  for (const name of all) {
    const { estimate, variance } = byDefinition(population, initial, name);
    for (const answers of found) {
      expectClose(answers[name].estimate, estimate, 1e-12, name);
      expect(Math.abs(answers[name].variance - variance), name).toBeLessThan(1e-11 * (1 + estimate ** 2));
    }
  }
  return found[2];
}

describe.each(casesOf("adaptive"))("$name, computed in exact fractions", ({ folder, args, rows }) => {
  test.each(["enumeration", "polynomial"])("matches by %s", (route) => {
    const [y, x, initial] = [new Array(30).fill(0), new Array(30).fill(0), []];
    for (const line of readFileSync(`${folder}/sample.csv`, "utf8").trim().split("\n").slice(1)) {
      const [row, col, drawn, count, cover] = line.split(",").map(Number);
      const unit = (row - 1) * 6 + col - 1;
      [y[unit], x[unit]] = [count, cover];
      if (drawn) initial.push(unit);
    }
    const { sample, totals, auxiliary } = sampleOf(gridPopulation(y, 6, 5, x), initial);
    auxiliary.populationTotal = Number(args.at(-1));
    const answers = estimateAdaptive(sample, totals, all, { auxiliary, route });
    expectRows(
      answers.map((answer) => ({ ...answer, area: null })),
      rows,
    );
  });
});

test("Thompson's (1990) line of five units gives the published mean of 289.07", () => {
  const { ht, hh } = answersFor(gridPopulation([1, 0, 2, 10, 1000], 5), [0, 3]);
  expect(ht.estimate / 5).toBeCloseTo(289.07, 2);
  expect(hh.estimate / 5).toBe((1 + 505) / 2);
});

test("every estimator follows its definition on random samples, by either route", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 15; trial++) {
    expectDefinitions(randomPopulation(random, 3, 4), random.sample(12, 2 + random.below(4)));
  }
});

test.each([1, 2, 3, 4])(
  "over every initial sample of population %i, nothing is biased and averaging helps",
  (seed) => {
    const population = randomPopulation(new Random(seed), 3, 4);
    const truth = population.y.reduce((a, b) => a + b);
    const samples = Array.from(subsets(12, 1 + seed), (initial) => answersFor(population, [...initial]));
    const meanOf = (of) => samples.reduce((total, answers) => total + of(answers), 0) / samples.length;
    const mse = (name) => meanOf((answers) => (answers[name].estimate - truth) ** 2);
    for (const name of plain) {
      expectClose(
        meanOf((answers) => answers[name].estimate),
        truth,
        1e-12,
        name,
      );
      expectClose(
        meanOf((answers) => answers[name].variance),
        mse(name),
        1e-11,
        name,
      );
    }
    for (const base of ["hh", "ht", "ratio-hh", "ratio-ht"]) {
      expect(mse(`${base}-plus`), base).toBeLessThan(mse(base));
      expect(mse(`${base}-rb`), base).toBeLessThanOrEqual(mse(`${base}-plus`) * (1 + 1e-12));
    }
  },
);

describe("edge cases", () => {
  const y = [0, 1, 9, 20, 3, 2, 0, 4, 1, 0];
  const line = gridPopulation(y, 10, 5, [1, 2, 6, 9, 3, 2, 1, 3, 2, 1]);

  test("with no network hit, all are the estimators of a simple random sample", () => {
    const answers = expectDefinitions(line, [0, 5, 7]);
    // The values 0, 2 and 4 have mean 2 and variance 4.
    for (const name of plain) {
      expectClose(answers[name].estimate, 20);
      expectClose(answers[name].variance, (10 * 7 * 4) / 3);
      expect(answers[name].flags).toEqual(["no-network"]);
    }
  });

  test.each([
    ["no edge unit", [2, 3, 7]],
    ["every edge unit", [1, 2, 4]],
  ])("with %s drawn, -plus changes nothing", (_, initial) => {
    const answers = expectDefinitions(line, initial);
    for (const base of ["hh", "ht", "ratio-hh", "ratio-ht"]) {
      expectClose(answers[`${base}-plus`].estimate, answers[base].estimate, 1e-14);
      expectClose(answers[`${base}-plus`].variance, answers[base].variance, 1e-12);
    }
  });

  test("a census gives the total with no variance", () => {
    for (const answer of Object.values(expectDefinitions(line, [...y.keys()]))) {
      expectClose(answer.estimate, 40, 1e-14);
      expect(answer.variance).toBe(0);
    }
  });

  test("a network larger than N − n is certain to be hit", () => {
    const population = gridPopulation([6, 7, 8, 9, 10, 0, 0], 7);
    const { ht } = expectDefinitions(population, [0, 1, 6]);
    expect([ht.estimate, ht.variance]).toEqual([40, 0]);
  });

  test("a zero denominator in any compatible sample leaves the average undefined", () => {
    const population = gridPopulation(y, 10, 5, [1, 0, 0, 0, 3, 2, 1, 3, 2, 1]);
    for (const route of routes) {
      const answers = answersFor(population, [2, 4], route);
      for (const name of ["ratio-hh-plus", "ratio-ht-plus", "ratio-hh-rb", "ratio-ht-rb"]) {
        expect(answers[name]).toMatchObject({ estimate: Number.NaN, flags: ["no-coefficient"] });
      }
      expectClose(answers["ratio-of-hh-plus"].estimate, (13 * (14.5 + 2)) / 1.5);
    }
    expect(answersFor(population, [1, 2])["ratio-ht"].flags).toEqual(["no-coefficient"]);
  });

  test("a negative variance estimate is kept, beside a conservative one", () => {
    const population = gridPopulation([6, 7, 3, 9, 7, 5, 9, 5], 8);
    const { variance, conservativeVariance, gain } = expectDefinitions(population, [1, 5, 7])["hh-rb"];
    expectClose(variance, -166 / 49);
    expect(conservativeVariance).toBeGreaterThan(0);
    expectClose(conservativeVariance, variance + gain);
  });

  test("an initial sample of one has an estimate but no variance", () => {
    const answer = answersFor(line, [2])["ht-rb"];
    expectClose(answer.estimate, 29 / 0.2);
    expect(answer).toMatchObject({ variance: Number.NaN, flags: ["no-variance"] });
  });

  test.each([
    ["all negative", [-1, -2, -6, -9, -3, -2, -1, -3, -2, -1], []],
    ["of both signs, with positive denominators", [1, -2, 6, 9, -3, 2, 1, 3, 2, 1], []],
    ["that gives denominators of both signs", [1, -20, 6, 9, 3, 2, 1, 3, 2, 1], ["denominator-changes-sign"]],
    ["that spans twelve orders of magnitude", [0, 1e-6, 0, 0, 1e6, 2, 1, 0, 2, 1], undefined],
  ])("an auxiliary %s is averaged exactly", (_, x, flags) => {
    const population = gridPopulation(y, 10, 5, x);
    const initial = [1, 2, 7];
    for (const route of routes) {
      const answer = answersFor(population, initial, route)["ratio-hh-plus"];
      expectClose(answer.estimate, byDefinition(population, initial, "ratio-hh-plus").estimate, 1e-12);
      if (flags) expect(answer.flags).toEqual(flags);
    }
  });
});

describe("y in other units", () => {
  const population = randomPopulation(new Random(5), 5, 6);
  const initial = new Random(5).sample(30, 9);
  const changed = (change) => ({ ...population, y: population.y.map(change) });

  test.each(routes)("a shift of 1e9 leaves the hh variances as they were (route %s)", (route) => {
    const [before, after] = [population, changed((y) => y + 1e9)].map((each) =>
      answersFor(each, initial, route),
    );
    for (const name of ["hh", "hh-plus", "hh-rb"])
      expectClose(after[name].variance, before[name].variance, 1e-12);
  });

  test("a shift of 1e9 leaves the ht variances too, where every network is one unit", () => {
    const sparse = gridPopulation([1, 9, 3, 0, 2, 30, 4, 1, 0, 2], 10);
    const shifted = { ...sparse, y: sparse.y.map((y) => y + 1e9) };
    const [before, after] = [sparse, shifted].map((each) => answersFor(each, [0, 1, 5, 8]));
    for (const name of plain) expectClose(after[name].variance, before[name].variance, 1e-12);
  });

  test("square metres for hectares scale every variance by 1e8", () => {
    const [before, after] = [population, changed((y) => y * 1e4)].map((each) => answersFor(each, initial));
    for (const name of all) expectClose(after[name].variance, before[name].variance * 1e8, 1e-12, name);
  });

  test("y in proportion to x gives the total with no variance", () => {
    const answers = answersFor({ ...population, y: population.x.map((x) => x * 0.3) }, initial);
    for (const name of all.filter((each) => each.startsWith("ratio")))
      expect(answers[name].variance, name).toBe(0);
  });
});
