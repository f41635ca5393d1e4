import { expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { subsets } from "../statistics/index.ts";
import { intersectionProbability, jointIntersectionProbability } from "./index.ts";

test("two one-unit networks are both hit with chance n (n − 1) / (N (N − 1))", () => {
  const joint = (populationSize, n) =>
    jointIntersectionProbability({ populationSize, n, networkSizes: [1, 1] });
  expectClose(joint(10_000, 200), 3.980398e-4, 1e-7);
  expectClose(joint(1e9, 1000), (1000 * 999) / (1e9 * (1e9 - 1)), 1e-14);
});

test("both match a count of every sample, for all sizes of a population of 7", () => {
  for (let n = 1; n <= 7; n++) {
    const samples = Array.from(subsets(7, n), (sample) => [...sample]);
    const share = (holds) => samples.filter(holds).length / samples.length;
    for (let first = 1; first <= 7; first++) {
      const single = intersectionProbability({ populationSize: 7, n, networkSize: first });
      expectClose(
        single,
        share((sample) => sample[0] < first),
        1e-14,
      );
      for (let second = 1; first + second <= 7; second++) {
        const joint = jointIntersectionProbability({ populationSize: 7, n, networkSizes: [first, second] });
        expectClose(
          joint,
          share((sample) => sample[0] < first && sample.at(-1) >= 7 - second),
          1e-14,
        );
      }
    }
  }
});

test("huge samples and networks answer at once", () => {
  expect(jointIntersectionProbability({ populationSize: 1e9, n: 3e8, networkSizes: [3e8, 3e8] })).toBe(1);
});

test("impossible arguments are named", () => {
  const design = { populationSize: 10, n: 3 };
  expect(() => intersectionProbability({ ...design, n: 11, networkSize: 1 })).toThrow('n cannot be "11"');
  expect(() => intersectionProbability({ ...design, networkSize: 1.5 })).toThrow("networkSize cannot be");
  expect(() => intersectionProbability(undefined)).toThrow("populationSize cannot be");
  expect(() => jointIntersectionProbability({ ...design, networkSizes: [6, 5] })).toThrow(
    "add up to at most 10",
  );
  expect(() => jointIntersectionProbability({ ...design, networkSizes: [0, 5] })).toThrow("from 1 to 10");
});
