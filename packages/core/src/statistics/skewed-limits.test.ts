import { expect, test } from "vitest";
import { criticalValues, failsCochransRule, limitsOf, marginOfError } from "./index.ts";

test("the long side of a skewed interval solves Wilson's equation, and the short side is Student's", () => {
  // At the upper limit d² = z² (variance + skewness × se × d). z is qnorm(0.975).
  const z = 1.959963984540054;
  const spread = { variance: 4, degreesOfFreedom: Infinity, skewness: 0.5 };
  const { lower, upper } = limitsOf(0, marginOfError(spread, criticalValues(0.95)));
  expect(upper ** 2).toBeCloseTo(z * z * (4 + upper), 9);
  expect(lower).toBeCloseTo(-2 * z, 9);
});

test("a skewness known on few degrees of freedom puts Student's t in that equation", () => {
  // t is qt(0.975, 5).
  const t = 2.570581835636315;
  const spread = { variance: 4, degreesOfFreedom: 5, skewness: -0.1, skewnessDegrees: 5 };
  const { lower, upper } = limitsOf(0, marginOfError(spread, criticalValues(0.95)));
  expect(lower ** 2).toBeCloseTo(t * t * (4 - 0.2 * lower), 8);
  expect(upper).toBeCloseTo(2 * t, 8);
});

test.each([
  [100, 0.2],
  [20, 0.245],
  [8, 0.4],
])("with %i parts, Cochran's rule fails at a skewness of %f", (parts, limit) => {
  expect(failsCochransRule(limit - 0.001, parts)).toBe(false);
  expect(failsCochransRule(-limit - 0.001, parts)).toBe(true);
});
