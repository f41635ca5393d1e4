import { expect, test } from "vitest";
import { Random } from "../statistics/index.ts";
import { membersOf, stratifiedSampler } from "./sampler.ts";

test("every stratified sample is as likely as every other", () => {
  const draw = stratifiedSampler(membersOf([0, 1, 0, 1, 0, 2, 0, 1], 3), [2, 1, 1], new Random(1));
  const seen = new Map();
  for (let i = 0; i < 18_000; i++) {
    const key = draw().toSorted().join();
    seen.set(key, (seen.get(key) ?? 0) + 1);
  }
  // There are C(4, 2) × 3 samples, and 40.8 is the 99.9% point of chi-squared with 17 degrees of freedom.
  expect(seen.size).toBe(18);
  expect([...seen.values()].reduce((sum, count) => sum + (count - 1000) ** 2 / 1000, 0)).toBeLessThan(40.8);
});
