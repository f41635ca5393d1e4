import { expect, test } from "vitest";
import { IntervalTally, widthOverNeeded } from "./intervals.ts";

test("the figures of two areas, worked by hand", () => {
  const tally = new IntervalTally([10, 20]);
  tally.record(0, 12, 9, 15);
  tally.record(0, 14, 11, 17);
  tally.record(1, 20, 18, 22);
  tally.record(1, 24, 19, 27);
  expect(tally.figures()).toMatchObject({ coverage: 0.75, worst: 0.5, low: 1, rootMse: 3, score: 16 });
});

test("an interval of 1.96 root MSEs each way is as wide as is needed", () => {
  expect(widthOverNeeded([{ width: 7.84, mse: 4 }])).toBeCloseTo(1, 3);
  expect(widthOverNeeded([{ width: 7.84, mse: 1 }])).toBeCloseTo(2, 3);
});
