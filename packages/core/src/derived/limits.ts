/** The limits of a figure, from those that a design gives for weighted sums. */
import { combine, type Gradient, type Linearized, type Variable } from "./formula.ts";
import { rangeOf } from "./terms.ts";

/** How far an interval reaches from its estimate. */
export interface Margins {
  below: number;
  above: number;
}

export interface SumError extends Margins {
  variance: number;
  degreesOfFreedom: number;
}

/** A figure's error. Its limits are infinite on a side where a ratio has none. */
export type FigureError = Omit<SumError, keyof Margins> & { lower: number; upper: number };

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
): Pick<FigureError, "lower" | "upper"> {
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

/** How far a figure moves if each of its operands goes to one of its own limits. */
function widestMargins(parts: { slope: number; value: number; error: FigureError }[]): Margins {
  const margins = { below: 0, above: 0 };
  for (const { slope, value, error } of parts) {
    const moves = [error.lower, error.upper].map((limit) => (slope === 0 ? 0 : slope * (limit - value)));
    margins.below -= Math.min(...moves);
    margins.above += Math.max(...moves);
  }
  return margins;
}

/**
 * Returns the function that gives a figure's error. A ratio has Fieller's limits, and all else the linearized sum's.
 * For a difference of two ratios those can be absurd, since a line takes one heavy point for more than the whole
 * denominator, so each margin is at most what the two ratios' own limits allow.
 */
export function figureErrors(
  errorOf: (gradient: Gradient<Variable>) => SumError,
): (figure: Linearized) => FigureError {
  const known = new Map<Linearized, FigureError>();
  const compute = (figure: Linearized): FigureError => {
    const { value, byVariable, denominator, operands } = figure;
    if (byVariable.size === 0) return { variance: 0, degreesOfFreedom: Infinity, lower: value, upper: value };
    const { below, above, ...error } = errorOf(byVariable);
    if (denominator) return { ...error, ...ratioLimits(figure, denominator, errorOf) };
    if (!operands) return { ...error, lower: value - below, upper: value + above };
    const widest = widestMargins(
      operands.map(([slope, own]) => ({ slope, value: own.value, error: errorOfFigure(own) })),
    );
    // No line describes a ratio that has no limit.
    const least = (own: number, other: number): number => (other === Infinity ? other : Math.min(own, other));
    return { ...error, lower: value - least(below, widest.below), upper: value + least(above, widest.above) };
  };
  const errorOfFigure = (figure: Linearized): FigureError => {
    if (!known.has(figure)) known.set(figure, compute(figure));
    return known.get(figure) as FigureError;
  };
  return errorOfFigure;
}
