/** The estimate, variance and limits of a formula, under any design that can give them for a total. */
import { criticalValue, type Estimate, sum } from "../statistics/index.ts";
import {
  type Formula,
  type Gradient,
  isNeverNegative,
  leavesOf,
  linearize,
  type Variable,
} from "./formula.ts";
import { figureErrors, type SumError } from "./limits.ts";
import type { Term } from "./terms.ts";

/** The region or one area, under one estimator, which must be linear in the units' values. */
export interface Domain {
  /** The total of a variable, or its mean if those are asked for. */
  estimate(values: Float64Array, variable: Variable): number;
  errorOf(terms: readonly Term[]): SumError;
}

export interface Derived extends Pick<Estimate, "estimate" | "variance" | "degreesOfFreedom" | "components"> {
  /** Infinite on a side where a ratio has no limit. */
  limits: { lower: number; upper: number };
  /** The weighted sum whose error is the figure's. */
  terms: Term[];
  dividesByZero: boolean;
}

/**
 * Returns the function that estimates a formula in a domain. The factors' variance is a component of its own, and
 * their margin joins the sample's in quadrature on each side.
 */
export function deriver(formula: Formula, confidence: number): (domain: Domain) => Derived {
  const leaves = leavesOf(formula);
  const values = new Map(leaves.flatMap((leaf) => (leaf.kind === "variable" ? [[leaf, leaf.values()]] : [])));
  const valuesOf = (variable: Variable): Float64Array => values.get(variable) as Float64Array;
  const termsOf = (gradient: Gradient<Variable>): Term[] =>
    Array.from(gradient, ([variable, coefficient]) => ({
      variable,
      coefficient,
      values: valuesOf(variable),
    }));
  const least = isNeverNegative(formula) ? 0 : -Infinity;
  const normal = criticalValue(confidence, Infinity);
  return (domain) => {
    const linear = linearize(formula, (variable) => domain.estimate(valuesOf(variable), variable));
    const { value: estimate, byVariable, byFactor, dividesByZero } = linear;
    if (!Number.isFinite(estimate)) {
      const [none, limits] = [Number.NaN, { lower: Number.NaN, upper: Number.NaN }];
      return { estimate: none, variance: none, degreesOfFreedom: 0, limits, terms: [], dividesByZero };
    }
    const terms = termsOf(byVariable);
    const errorOf = figureErrors((gradient) => domain.errorOf(termsOf(gradient)));
    let { variance, degreesOfFreedom, lower, upper } = errorOf(linear);
    const factors = sum(Array.from(byFactor, ([{ se }, slope]) => (slope * se) ** 2));
    if (factors > 0) {
      lower = estimate - Math.hypot(estimate - lower, normal * Math.sqrt(factors));
      upper = estimate + Math.hypot(upper - estimate, normal * Math.sqrt(factors));
    }
    if (Math.abs(lower) < 1e-12 * estimate) lower = 0;
    return {
      estimate,
      variance: variance + factors,
      degreesOfFreedom,
      limits: { lower: estimate < least ? lower : Math.max(least, lower), upper },
      ...(byFactor.size > 0 && { components: { sample: variance, factors } }),
      terms,
      dividesByZero,
    };
  };
}

/** Half an interval's width, as a share of the estimate's size: 0.25 for 8 between 7 and 11. */
export function relativeMargin(estimate: number, lower: number, upper: number): number {
  return (upper - lower) / 2 / Math.abs(estimate);
}
