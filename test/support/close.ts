import { expect } from "vitest";

/** Expects a number within a relative tolerance of another, or within it absolutely if the other is zero. */
export function expectClose(actual, expected, tolerance = 1e-9, label = "") {
  expect(actual, label).toBeTypeOf("number");
  const error = Math.abs(actual - expected) / (Math.abs(expected) || 1);
  expect(error, `${label} ${actual} should be ${expected}`).toBeLessThanOrEqual(tolerance);
}
