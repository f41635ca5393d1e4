/** Expected values here come from a list of every sample of a small population, with its probability. */
import { collapse, weightedTotal } from "@areaframe/core/pps";
import { subsets } from "@areaframe/core/statistics";
import { expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { findJob, runJob } from "../index.ts";

// Each PSU's segments are "item y x". Every segment has size 1, so at a rate of 1/6 a stratum of 12 gives two.
const psus = {
  "1 a": "0 12 100, 0 15 104, 1 30 111, 1 26 108",
  "1 b": "0 9 98, 0 14 101, 0 11 103, 0 17 102, 1 35 113, 1 22 107, 1 28 106, 1 41 115",
  "2 c": "0 20 105, 0 16 101, 0 25 109, 0 19 102, 1 33 110, 1 48 118",
  "2 d": "0 8 97, 0 13 99, 1 27 108, 1 39 112, 1 31 107, 1 36 114",
};
const frame = Object.entries(psus).flatMap(([key, segments]) =>
  segments.split(", ").map((text, segment) => {
    const [[stratum, psu], [item, y, x]] = [key.split(" "), text.split(" ").map(Number)];
    return { stratum, psu, segment, size: 1, item, y, x };
  }),
);
const rate = 1 / 6;
const total = (rows, column) => rows.reduce((sum, row) => sum + row[column], 0);
const [Y, X] = [total(frame, "y"), total(frame, "x")];
const choices = (items, count) =>
  Array.from(subsets(items.length, count), (set) => Array.from(set, (i) => items[i]));
const product = (lists) =>
  lists.reduce((all, list) => all.flatMap((some) => list.map((one) => [...some, one])), [[]]);

/** Every sample, given how a PSU's rows are cut into parts, and how many of each part are taken. */
function everySample(partsOf, take, weightOf = () => 1 / rate) {
  const byStratum = ["1", "2"].map((stratum) => {
    const rows = frame.filter((row) => row.stratum === stratum);
    return [...new Set(rows.map((row) => row.psu))].flatMap((psu) => {
      const own = rows.filter((row) => row.psu === psu);
      const ways = product(
        partsOf(own).map((part) =>
          choices(part, take ?? part.length).map((drawn) =>
            drawn.map((row) => ({ ...row, weight: weightOf(part) })),
          ),
        ),
      );
      return ways.map((parts) => ({ rows: parts.flat(), chance: own.length / rows.length / ways.length }));
    });
  });
  return product(byStratum).map(([first, second]) => ({
    strata: [first.rows, second.rows],
    chance: first.chance * second.chance,
    expand: (column) =>
      [...first.rows, ...second.rows].reduce((sum, row) => sum + row.weight * row[column], 0),
  }));
}

const whole = (rows) => [rows];
const halves = (rows) => [0, 1].map((item) => rows.filter((row) => row.item === item));
const expectation = (samples, of) => samples.reduce((sum, sample) => sum + sample.chance * of(sample), 0);

function errorsOf(samples, of) {
  const mean = expectation(samples, of);
  return { bias: mean - Y, variance: expectation(samples, (sample) => (of(sample) - mean) ** 2) };
}

async function evaluate(options) {
  const columns = { stratum: "stratum", psu: "psu", size: "size", y: "y", x: "x", substratifyBy: "item" };
  const { rows } = await runJob(findJob("evaluate pps"), { frame, ...columns, replicates: 200, ...options });
  return Object.fromEntries(rows.map((row) => [row.estimator, row]));
}

const expandY = (sample) => sample.expand("y");
const designs = [
  {
    name: "whole PSUs",
    options: {},
    plain: everySample(whole, undefined, (part) => 12 / part.length),
    split: everySample(halves, undefined, (part) => 6 / part.length),
  },
  {
    name: "segments",
    options: { segment: "segment", rate },
    plain: everySample(whole, 2),
    split: everySample(halves, 1),
  },
];

test.each(designs)("evaluate states the bias and variance of $name", async ({ options, plain, split }) => {
  const found = await evaluate(options);
  const unbiased = errorsOf(plain, expandY);
  expectClose(unbiased.bias, 0, 1e-10);
  expect(found.unbiased).toMatchObject({ bias: 0, method: "exact", efficiency: 1 });
  expectClose(found.unbiased.variance, unbiased.variance, 1e-12);

  const substratified = errorsOf(split, expandY);
  expectClose(found.substratified.bias, substratified.bias, 1e-11);
  expectClose(found.substratified.variance, substratified.variance, 1e-12);
  expectClose(
    found.substratified.efficiency,
    unbiased.variance / (substratified.variance + substratified.bias ** 2),
  );

  const xError = (sample) => sample.expand("x") - X;
  const slope =
    expectation(plain, (s) => xError(s) * (expandY(s) - Y)) / expectation(plain, (s) => xError(s) ** 2);
  expectClose(found.regression.variance, errorsOf(plain, (s) => expandY(s) - slope * xError(s)).variance);

  // (13) and (15) are exact for the leading terms of the ratio, and close for the ratio itself.
  const linear = (sample) => expandY(sample) - (Y / X) * xError(sample);
  expectClose(found.ratio.variance, errorsOf(plain, linear).variance);
  expectClose(found.ratio.bias, -expectation(plain, (s) => ((linear(s) - Y) * xError(s)) / X));
  const ratio = errorsOf(plain, (sample) => (X * expandY(sample)) / sample.expand("x"));
  expectClose(found.ratio.variance, ratio.variance, 0.01);
  expectClose(found.ratio.bias, ratio.bias, 0.01);
  expect(found.ratio.method).toBe("approximate");
});

test("the between component is the variance of whole PSUs, and alone it is flagged", async () => {
  const [alone, both] = await Promise.all(designs.map(({ options }) => evaluate(options)));
  for (const estimator of ["unbiased", "ratio", "substratified"]) {
    expectClose(both[estimator].components.between, alone[estimator].variance);
    expect(alone[estimator].components.within).toBeNull();
    expect(alone[estimator].flags).toContain("between-only");
    expect(both[estimator].flags).not.toContain("between-only");
  }
});

test("the collapsed variance is too high by exactly the squared difference of the strata's totals", () => {
  const { plain } = designs[1];
  const varianceOf = ({ strata }) => {
    const rows = strata.flat();
    const observed = strata.map((own) => ({ rows: own.map((row) => rows.indexOf(row)), isCertain: false }));
    const sample = collapse(
      observed,
      rows.map((row) => row.weight),
    );
    return weightedTotal(sample, sample.totalsOf(rows.map((row) => row.y))).variance;
  };
  const difference = 2 * total(frame.slice(0, 12), "y") - Y;
  expectClose(expectation(plain, varianceOf), errorsOf(plain, expandY).variance + difference ** 2);
});

test("the variance estimate of a PSU that was sure to be drawn is unbiased", () => {
  const y = [12, 15, 30, 26, 9];
  const answers = choices([0, 1, 2, 3, 4], 2).map((rows) => {
    const sample = collapse(
      [{ rows, isCertain: true }],
      y.map(() => 2.5),
    );
    return { chance: 0.1, ...weightedTotal(sample, sample.totalsOf(y)) };
  });
  expectClose(
    expectation(answers, (a) => a.variance),
    expectation(answers, (a) => (a.estimate - 92) ** 2),
  );
});
