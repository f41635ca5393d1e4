import fc from "fast-check";
import { expect, test } from "vitest";
import { formStrata, mergeSmallPsus } from "./units.ts";

const psusOf = (sizes, first = 0) =>
  sizes.map((size, i) => ({ name: "abcdefghijklmnop"[first + i], size, rows: [first + i] }));
const namesOf = (units) => units.map(({ name }) => name);

test("a small PSU joins the next, and the last joins the one before", () => {
  expect(namesOf(mergeSmallPsus(psusOf([40, 30, 50, 100, 200, 0]), 100))).toEqual(["a+b+c", "d", "e+f"]);
  expect(mergeSmallPsus(psusOf([1, 2]), 100)).toEqual([{ name: "a+b", rows: [0, 1], size: 3 }]);
});

test("strata are cut at about equal size along the item, within major strata", () => {
  const sizes = [10, 30, 20, 20, 15, 25];
  const majors = [
    { name: "E", psus: psusOf(sizes.slice(0, 4)) },
    { name: "W", psus: psusOf(sizes.slice(4), 4) },
  ];
  const formed = formStrata(majors, 3, Float64Array.of(9, 7, 1, 3, 5, 2), Float64Array.from(sizes));
  expect(formed.map(({ name, psus }) => `${name} ${namesOf(psus).join("")}`)).toEqual([
    "E-1 cd",
    "E-2 ba",
    "W-1 fe",
  ]);
});

test("a PSU is ranked by its rows' values, weighted by size", () => {
  const psus = [
    { name: "mixed", rows: [0, 1], size: 10 },
    { name: "plain", rows: [2], size: 10 },
  ];
  const formed = formStrata([{ name: "1", psus }], 2, Float64Array.of(20, 0, 5), Float64Array.of(1, 9, 10));
  expect(formed.map((stratum) => stratum.psus[0].name)).toEqual(["mixed", "plain"]);
});

test("every PSU lands in one stratum, and no stratum is empty", () => {
  const sizes = fc.array(fc.constantFrom(1, 2, 5, 1000), { minLength: 1, maxLength: 16 });
  fc.assert(
    fc.property(sizes, fc.integer({ min: 1, max: 20 }), (all, count) => {
      const psus = psusOf(all);
      const formed = formStrata([{ name: "1", psus }], count, new Float64Array(16), Float64Array.from(all));
      expect(formed.filter((stratum) => stratum.psus.length)).toHaveLength(Math.min(count, all.length));
      expect(formed.flatMap((stratum) => stratum.psus)).toEqual(psus);
    }),
    { seed: 1, numRuns: 200 },
  );
});
