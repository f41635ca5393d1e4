import { expect, test } from "vitest";
import { resolveSampleSizes } from "./sample-sizes.ts";
import { varianceGroups } from "./variance-groups.ts";

const strata = { file: "frame.csv", names: ["11", "12", "hills, dry"], sizes: [60, 30, 10] };
const resolve = (n) => resolveSampleSizes(n, strata, () => {});

test("--n is a total or a size for each stratum, as text or not", () => {
  expect(resolve("20")).toEqual([12, 6, 2]);
  expect(resolve(20)).toEqual([12, 6, 2]);
  expect(resolve("hills, dry=3, 12 = 4,11=5")).toEqual([5, 4, 3]);
  expect(resolve({ 11: 5, 12: 4, "hills, dry": 10 })).toEqual([5, 4, 10]);
});

test.each([
  ["101", /only 100 units/],
  ["2", /3 strata/],
  ["1,000", /cannot be "1,000"/],
  [2.5, /cannot be "2.5"/],
  ["11=5,12=4", /no size for stratum "hills, dry"/],
  ["11=5,13=4", /stratum "13", which frame.csv lacks/],
  ["11=5,11=4", /"11" twice/],
  ["11=0", /cannot be "0" for stratum "11"/],
  ["11=61", /61 in stratum "11", which has 60 units/],
  ["11=5,12", /"12" where STRATUM=SIZE belongs/],
])("--n %s is refused", (n, message) => {
  expect(() => resolve(n)).toThrow(message);
});

test("a stratum with one sampled unit is named with the switch, unless it is taken whole", () => {
  const lone = { ...strata, sampleSizes: [3, 3, 1] };
  const warnings = [];
  const warn = (code) => warnings.push(code);
  expect(() => varianceGroups(lone, false, warn)).toThrow(/stratum "hills, dry" has one.*--collapse-strata/);
  expect(varianceGroups({ ...lone, sizes: [60, 30, 1] }, false, warn)).toEqual([[0], [1], [2]]);
  expect(varianceGroups(lone, true, warn)).toEqual([[0], [1, 2]]);
  expect(warnings).toEqual(["collapsed-strata"]);
  expect(() => varianceGroups({ ...lone, sizes: [3, 3, 9] }, true, warn)).toThrow(
    /no partly sampled stratum/,
  );
});
