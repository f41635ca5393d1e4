import { expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { countPatterns, denominatorsOf, drawMoments, listedRatio, productRatio } from "./index.ts";
import { kernel } from "./instance.ts";
import * as twin from "./testing/averages.ts";
import { binomials, quotient } from "./testing/exact.ts";

const termsOf = (free, y, x, fixedY, fixedX) => ({
  y,
  x,
  fixedY,
  denominators: denominatorsOf(free, x, fixedX),
});
const repeat = (value, count) => new Array(count).fill(value);

/**
 * Groups of two kinds, so that every figure depends only on the number j of draws in the first kind.
 * `ways[j]` counts the samples in whole numbers, and the averages are sums over j.
 */
function expectTwoKinds(firstSizes, secondSizes, ways, routes) {
  const draws = ways.length - 1;
  const free = { sizes: [...firstSizes, ...secondSizes], draws };
  const column = (first, second) => [
    ...repeat(first, firstSizes.length),
    ...repeat(second, secondSizes.length),
  ];
  const all = ways.reduce((a, b) => a + b);
  const chances = ways.map((count) => quotient(count, all));
  const meanOf = (of) => chances.reduce((total, chance, j) => total + chance * of(j), 0);
  const expected = meanOf((j) => j);
  const ratio = meanOf((j) => (5 + 70 * j + 2 * (draws - j)) / (1 + 900 * j + 0.5 * (draws - j)));
  const terms = termsOf(free, column(70, 2), column(900, 0.5), 5, 1);
  for (const route of routes) {
    const moments = drawMoments(free, column(1e6 + 7, 1e6 + 2), route);
    expectClose(moments.mean, (1e6 + 2) * draws + 5 * expected, 1e-13, route);
    expectClose(moments.variance, 25 * meanOf((j) => (j - expected) ** 2), 1e-10, route);
    expectClose(
      moments.squares,
      meanOf((j) => (25 * j * (draws - j)) / draws),
      1e-10,
      route,
    );
    expectClose(
      route === "polynomial" ? productRatio(free, terms) : listedRatio(free, terms, 0),
      ratio,
      1e-12,
      route,
    );
  }
}

test.each([
  [40, 1960, 100],
  [3, 4997, 2500],
  [2000, 2000, 3990],
  [1, 20_000, 1],
])("%i and %i edge units with %i drawn match whole-number counts", (first, second, draws) => {
  const others = binomials(second, draws);
  const ways = binomials(first, draws).map((count, j) => count * others[draws - j]);
  expectTwoKinds(repeat(1, first), repeat(1, second), ways, ["polynomial"]);
});

test("3,000 networks of two units beside 3,000 edge units match whole-number counts", () => {
  const edges = binomials(3000, 1500);
  // Each network that takes no free draw has two ways to take its certain one.
  const ways = binomials(3000, 1500).map((count, j) => (count << BigInt(3000 - j)) * edges[1500 - j]);
  expectTwoKinds(repeat(2, 3000), repeat(1, 3000), ways, ["polynomial"]);
});

test("two huge networks, whose counts overflow a double, match by either route", () => {
  const [first, second] = [binomials(9000, 2001), binomials(30_000, 2001)];
  const ways = first.slice(1).map((count, j) => count * second[2001 - j]);
  expectTwoKinds([9000], [30_000], ways, ["polynomial", "enumeration"]);
});

test.each([0, 1, 5, 15, 16])(
  "the routes and their TypeScript twins agree with %i of 16 free draws",
  (draws) => {
    const free = { sizes: [4, 1, 1, 2, 7, 1, 1, 3], draws };
    const y = [12.5, 0, 3, 40, 8, 1, 2, 19];
    const terms = termsOf(free, y, [9, 0, 2, 31, 5, 1e-3, 4, 600], 80, 0.5);
    const ratio = listedRatio(free, terms, 0);
    for (const other of [productRatio, twin.productRatio, twin.listedRatio])
      expectClose(other(free, terms), ratio, 1e-13);
    const listed = drawMoments(free, y, "enumeration");
    const others = [drawMoments(free, y, "polynomial")];
    if (draws > 0) others.push(twin.listedMoments(free, y), twin.productMoments(free, y));
    for (const other of others)
      for (const name in listed) expect(other[name], name).toBeCloseTo(listed[name], 9);
  },
);

test("the integral gives 1 / s to rounding, however far s is below the largest denominator", () => {
  const free = { sizes: [1, 1], draws: 1 };
  for (let s = 1; s > 1e-14; s /= 1.7)
    expectClose(productRatio(free, termsOf(free, [1, 0], [s, 1], 0, 0)), 0.5 / s, 1e-13);
});

test("patterns are counted up to a ceiling", () => {
  expect(countPatterns({ sizes: repeat(1, 20), draws: 17 }, 1140)).toBe(1140);
  expect(countPatterns({ sizes: repeat(1, 20), draws: 17 }, 1139)).toBe(Infinity);
  expect(countPatterns({ sizes: [3, 3, 1], draws: 2 }, 99)).toBe(5);
});

test("memory does not grow from call to call, and a refused call leaves the kernel sound", () => {
  const free = { sizes: repeat(3, 300), draws: 40 };
  const values = free.sizes.map((_, i) => i);
  const first = drawMoments(free, values, "polynomial");
  const bytes = kernel().memory.buffer.byteLength;
  expect(() => drawMoments({ ...free, draws: 601 }, values, "polynomial")).toThrow(
    "0 to 600 free draws, found 601",
  );
  expect(() => drawMoments(free, [1], "polynomial")).toThrow("Expected 300 values in each column, found 1");
  for (let call = 0; call < 200; call++) expect(drawMoments(free, values, "polynomial")).toEqual(first);
  expect(kernel().memory.buffer.byteLength).toBe(bytes);
});
