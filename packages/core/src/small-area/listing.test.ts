// Expected values come from listing every possible sample of a small population.
import { expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { mean, subsets, sum } from "../statistics/index.ts";
import {
  directClosedForm,
  linearClosedForm,
  SampleFits,
  sampleReader,
  Tabulation,
  takeCensus,
  traitsOf,
} from "./index.ts";

function censusOf(rows, district) {
  const column = (i) => Float64Array.from(rows, (row) => row[i]);
  const [area, stratum] = [0, 1].map((i) => Int32Array.from(column(i)));
  const counts = { areaCount: Math.max(...area) + 1, stratumCount: Math.max(...stratum) + 1 };
  return takeCensus({ ...counts, area, stratum, y: column(2), x: [column(3), column(4)], district });
}

// Area, stratum, y and two auxiliaries. The last area has nothing in the second stratum.
const rows = [
  [0, 0, 12, 30, 4],
  [0, 0, 19, 41, 9],
  [1, 0, 33, 62, 2],
  [1, 0, 25, 70, 7],
  [1, 0, 41, 88, 3],
  [2, 0, 7, 11, 8],
  [2, 0, 0, 5, 1],
  [0, 1, 3, 9, 6],
  [0, 1, 8, 14, 5],
  [0, 1, 1, 0, 2],
  [1, 1, 14, 35, 9],
  [1, 1, 9, 16, 4],
];
const census = censusOf(rows);
const sampleSizes = [3, 2];
const whole = new Tabulation(census.frame).fill(census);

function answersOf(population, samples, name, kind) {
  const estimators = new SampleFits(new Tabulation(population.frame), kind);
  const read = sampleReader(population, samples[0].length);
  return samples.map((segments) => structuredClone(traitsOf(name).make(estimators.load(read(segments)))()));
}

const everySample = Array.from(subsets(7, 3), (first) =>
  Array.from(subsets(5, 2), (second) => [...first, ...second.map((segment) => segment + 7)]),
).flat();

const unbiasedOverRegion = ["direct", "synthetic", "ratio", "separate", "combined"];

test.each(unbiasedOverRegion)(
  "the design variance of %s is unbiased, and the closed form is its true one",
  (name) => {
    const answers = answersOf(census, everySample, name, "design");
    const form =
      name === "direct"
        ? directClosedForm(whole, sampleSizes)
        : linearClosedForm(whole, sampleSizes, name, "design");
    expect(answers).toHaveLength(350);
    for (let k = 0; k < 4; k++) {
      const expected = mean(answers.map(({ estimate }) => estimate[k]));
      const variance = mean(answers.map(({ estimate }) => (estimate[k] - expected) ** 2));
      expectClose(mean(answers.map((answer) => answer.variance[k])), variance, 1e-12);
      expectClose(form.mean[k], expected, 1e-12);
      expectClose(form.variance[k], variance, 1e-12);
      if (name === "direct" || k === 3) expectClose(expected, census.totals[k], 1e-12);
    }
  },
);

test.each(unbiasedOverRegion)("in every sample the areas of %s add up to the expansion estimate", (name) => {
  answersOf(census, everySample, name, "design").forEach(({ estimate }, i) => {
    const y = everySample[i].map((segment) => census.y[segment]);
    const expansion = 7 * mean(y.slice(0, 3)) + 5 * mean(y.slice(3));
    expectClose(sum(estimate.subarray(0, 3)), expansion, 1e-12);
    expectClose(estimate[3], expansion, 1e-12);
  });
});

test.each(["regression", "eblup", "eblup-adjusted", "eblup-scaled", "hierarchical", "survey-regression"])(
  "the areas of %s add up to its region",
  (name) => {
    const larger = Array.from(subsets(7, 4), (first) => [...first, 7, 8, 10]);
    const answers = answersOf(census, larger, name, "design");
    const given = answers.filter(({ estimate }) => !Number.isNaN(estimate[3]));
    expect(given.length).toBeGreaterThan(30);
    for (const { estimate } of given) expectClose(sum(estimate.subarray(0, 3)), estimate[3], 1e-9);
  },
);

test.each(["synthetic", "ratio", "separate", "combined"])(
  "under the paper's scheme, equation 8 is the variance of %s and 9 is unbiased",
  (name) => {
    // Both areas have a within variance of 9, as equation 9 assumes, and three draws always repeat one.
    const spread = Math.sqrt(27 / 4);
    const population = censusOf([
      ...[7, 10, 13].map((y) => [0, 0, y, 20, 3]),
      ...[-1, -1, 1, 1].map((sign) => [1, 0, 30 + sign * spread, 55, 4]),
    ]);
    const samples = [];
    const chances = [];
    for (let first = 0; first <= 3; first++) {
      const ways = [1, 3, 3, 1][first] * (3 / 7) ** first * (4 / 7) ** (3 - first);
      const own = Array.from(subsets(3, first), (a) =>
        Array.from(subsets(4, 3 - first), (b) => [...a, ...b.map((segment) => segment + 3)]),
      ).flat();
      samples.push(...own);
      chances.push(...own.map(() => ways / own.length));
    }
    const answers = answersOf(population, samples, name, "1978");
    const expectation = (value) => sum(answers.map((answer, i) => chances[i] * value(answer)));
    const form = linearClosedForm(new Tabulation(population.frame).fill(population), [3], name, "1978");
    for (let k = 0; k < 3; k++) {
      const expected = expectation(({ estimate }) => estimate[k]);
      const variance = expectation(({ estimate }) => (estimate[k] - expected) ** 2);
      expectClose(form.variance[k], variance, 1e-12);
      expectClose(
        expectation((answer) => answer.variance[k]),
        variance,
        1e-12,
      );
    }
  },
);

test("with two auxiliaries, ratio weighs each stratum's mean by 1 − p + Σ X_kh / X_h", () => {
  const [{ estimate }] = answersOf(census, [[0, 2, 5, 7, 10]], "ratio", "design");
  // The last area: two segments of the first stratum, with means 8 and 4.5 where the stratum's are 307/7 and 34/7.
  expectClose(estimate[2], 2 * (-1 + 8 / (307 / 7) + 4.5 / (34 / 7)) * ((12 + 33 + 7) / 3), 1e-12);
});

test.each(unbiasedOverRegion)(
  "a district's variance by %s is unbiased for that of its areas' sum",
  (name) => {
    const answers = answersOf(censusOf(rows, Int32Array.of(0, 1, 0)), everySample, name, "design");
    const sums = answers.map(({ estimate }) => estimate[0] + estimate[2]);
    answers.forEach(({ estimate }, i) => {
      expectClose(estimate[4], sums[i], 1e-12);
    });
    const centre = mean(sums);
    expectClose(
      mean(answers.map(({ variance }) => variance[4])),
      mean(sums.map((own) => (own - centre) ** 2)),
      1e-12,
    );
  },
);
