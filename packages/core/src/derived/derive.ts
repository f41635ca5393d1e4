/** The estimate, variance and limits of a formula, under any design that can give them for a total. */
import { criticalValue, type Estimate, sum } from "../statistics/index.ts";
import {
  combine,
  type Formula,
  type Gradient,
  isNeverNegative,
  type Linearized,
  leavesOf,
  linearize,
  type Variable,
} from "./formula.ts";
import { rangeOf, type Term } from "./terms.ts";

/** How far an interval reaches from its estimate. */
export interface Margins {
  below: number;
  above: number;
}

export interface SumError extends Margins {
  variance: number;
  degreesOfFreedom: number;
}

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
 * The step from the estimate at which it equals `marginAt(step)`, by doubling and then bisection.
 * `pick` chooses within the last bracket.
 */
function solveStep(marginAt: (step: number) => number, pick: (low: number, high: number) => number): number {
  const isBeyond = (step: number): boolean => step * (1 + 1e-10) >= marginAt(step);
  let [low, high] = [0, marginAt(0)];
  if (!(high > 0)) return pick(high, high);
  for (let doublings = 0; !isBeyond(high); doublings++) {
    if (doublings === 16) return pick(Infinity, Infinity);
    [low, high] = [high, 2 * high];
  }
  while (high - low > 1e-7 * high && high > 1e-300) {
    const middle = (low + high) / 2;
    if (isBeyond(middle)) high = middle;
    else low = middle;
  }
  return pick(low, high);
}

/**
 * The limits of a ratio N / D, after Fieller (1954): the values R at which the interval of N − R D reaches zero.
 * Over D, that sum has the ratio's own gradient, less (R − N / D) times D's relative one.
 */
function ratioLimits(
  { value, byVariable }: Linearized,
  denominator: Gradient<Variable>,
  marginsOf: (gradient: Gradient<Variable>) => Margins,
): Derived["limits"] {
  const limit = (side: keyof Margins, sign: number): number =>
    solveStep(
      (step) => marginsOf(combine(1, byVariable, -sign * step, denominator))[side],
      (low, high) => {
        // A share's limit may be exactly 0 or 1.
        const middle = value + (sign * (low + high)) / 2;
        return Math.abs(Math.round(middle) - middle) <= high - low ? Math.round(middle) + 0 : middle;
      },
    );
  const limits = { lower: limit("below", -1), upper: limit("above", 1) };
  const slopes = Array.from(denominator, ([variable, coefficient]) => ({ variable, coefficient }));
  // Past a denominator that may be of either sign, the ratio comes back from the other end.
  const isOpen = limits.upper - limits.lower === Infinity && rangeOf(slopes).lowest < 0;
  return isOpen ? { lower: -Infinity, upper: Infinity } : limits;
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
    const { value: estimate, byVariable, byFactor, denominator, dividesByZero } = linear;
    if (!Number.isFinite(estimate)) {
      const [none, limits] = [Number.NaN, { lower: Number.NaN, upper: Number.NaN }];
      return { estimate: none, variance: none, degreesOfFreedom: 0, limits, terms: [], dividesByZero };
    }
    const terms = termsOf(byVariable);
    const { variance, degreesOfFreedom, below, above } = domain.errorOf(terms);
    let { lower, upper } = denominator
      ? ratioLimits(linear, denominator, (gradient) => domain.errorOf(termsOf(gradient)))
      : { lower: estimate - below, upper: estimate + above };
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
