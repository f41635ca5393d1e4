import { expect, test } from "vitest";
import { compareLabels } from "./names.ts";

test("labels sort by the numbers in them", () => {
  expect(["s10", "10", "s2", "-3", "2.5", "a"].sort(compareLabels)).toEqual([
    "-3",
    "2.5",
    "10",
    "a",
    "s2",
    "s10",
  ]);
});
