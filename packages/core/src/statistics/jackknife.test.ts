import { test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { combinedRegression, mean, Random, sum } from "./index.ts";

const random = new Random(7);
const sizes = [400, 90.5, 30, 3];
const units = [9, 5, 2, 3].flatMap((n, h) =>
  Array.from({ length: n }, () => {
    const [u, v] = [Math.exp(random.normal()), random.uniform()];
    return { h, n, u, v, y: 2 * u - 3 * v + h + u * random.normal() };
  }),
);
const xTotals = [900, 250];

/** By definition: the normal equations of the units kept, each weighted as in the whole sample. */
function totalOf(kept) {
  const groups = sizes.map((_, h) => kept.filter((unit) => unit.h === h));
  const centres = groups.map((own) =>
    Object.fromEntries(["u", "v", "y"].map((key) => [key, mean(own.map((unit) => unit[key]))])),
  );
  const product = (a, b) =>
    sum(
      kept.map(
        (unit) =>
          ((sizes[unit.h] * (sizes[unit.h] - unit.n)) / unit.n / (unit.n - 1)) *
          (unit[a] - centres[unit.h][a]) *
          (unit[b] - centres[unit.h][b]),
      ),
    );
  const determinant = product("u", "u") * product("v", "v") - product("u", "v") ** 2;
  const slope = (a, b) => (product(b, b) * product(a, "y") - product(a, b) * product(b, "y")) / determinant;
  const expanded = (key) => sum(centres.map((centre, h) => sizes[h] * centre[key]));
  return (
    expanded("y") +
    slope("u", "v") * (xTotals[0] - expanded("u")) +
    slope("v", "u") * (xTotals[1] - expanded("v"))
  );
}

const column = (key) => units.map((unit) => unit[key]);
const sample = { sizes, stratum: column("h"), y: column("y"), x: [column("u"), column("v")], xTotals };

test("the variance is that of deleting each unit in turn and fitting again", () => {
  const full = totalOf(units);
  const parts = sizes.map((size, h) =>
    sum(
      units.map((unit) =>
        unit.h === h
          ? (((1 - unit.n / size) * (unit.n - 1)) / unit.n) *
            (totalOf(units.filter((other) => other !== unit)) - full) ** 2
          : 0,
      ),
    ),
  );
  const found = combinedRegression(sample);
  expectClose(found.estimate, full);
  expectClose(found.variance, sum(parts));
  expectClose(
    found.degreesOfFreedom,
    sum(parts) ** 2 / (parts[0] ** 2 / 8 + parts[1] ** 2 / 4 + parts[2] ** 2),
  );
});

test("a shift of y leaves the variance alone", () => {
  const shifted = combinedRegression({ ...sample, y: sample.y.map((y) => y + 1e9) });
  expectClose(shifted.variance, combinedRegression(sample).variance, 1e-6);
});

test("without the one unit that the map finds, the replicate has no slope", () => {
  const found = combinedRegression({
    sizes: [100],
    stratum: [0, 0, 0, 0],
    y: [1, 2, 3, 10],
    x: [[0, 0, 0, 4]],
    xTotals: [200],
  });
  // The line is 2 + 2x, for a total of 600. The replicates give 625, 600, 575 and, by expansion, 200.
  expectClose(found.estimate, 600);
  expectClose(found.variance, 0.96 * 0.75 * (25 ** 2 + 25 ** 2 + 400 ** 2));
});
