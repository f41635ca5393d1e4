import { expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { planBlocks } from "./experiment.ts";
import { Tally } from "./tally.ts";

// Errors 1, 2, 3, 6: mean 3, variance 14/3, mean square 12.5, and R's sd(c(1, 4, 9, 36)) / 2 = 8.005207.
function tallyOf(errors, shift = 0) {
  const tally = new Tally(Float64Array.of(10));
  for (const error of errors) tally.record(0, 10 + error + shift, 4, 2.5);
  return tally;
}

test("merged tallies give the figures of all their samples", () => {
  const merged = tallyOf([]);
  for (const errors of [[1], [], [2, 3, 6]]) merged.merge(tallyOf(errors).sums);
  const found = merged.performance(0, "simulated");
  expect(found).toMatchObject({
    samples: 4,
    bias: 3,
    mse: 12.5,
    coverage: 0.5,
    width: 5,
    meanVarianceEstimate: 4,
  });
  expectClose(found.variance, 14 / 3);
  expectClose(found.monteCarloError.bias, Math.sqrt(14 / 3) / 2);
  expectClose(found.monteCarloError.mse, 8.005207, 1e-6);
});

test("a full listing has divisor n and no Monte Carlo error, whatever the bias", () => {
  const found = tallyOf([1, 2, 3, 6], 1e9).performance(0, "listed");
  expect(found.variance).toBe(3.5);
  expect(found.monteCarloError).toBeUndefined();
});

test("a sample without an estimate is set aside, and one without an interval is a miss", () => {
  const tally = tallyOf([1, Number.NaN]);
  tally.record(0, 10, Number.NaN, Number.NaN);
  expect(tally.performance(0, "listed")).toMatchObject({
    samples: 2,
    failures: 1,
    withoutInterval: 1,
    coverage: 0.5,
  });
});

test.each([2, 100, 101, 409_601, 1e9])("the blocks of %d replicates hold each once", (replicates) => {
  const blocks = planBlocks(replicates);
  expect(blocks.reduce((total, block) => total + block.replicates, 0)).toBe(replicates);
  expect(blocks.length).toBeLessThanOrEqual(4096);
});
