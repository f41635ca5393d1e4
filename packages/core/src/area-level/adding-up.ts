/**
 * Ratio benchmarking. Where a figure's standard error grows with it, the model trusts the low figures most, and its
 * areas add up to too little. The figures' own sum has no such bias.
 */
import { criticalValues, type Estimate, limitsOf, marginOfError, sum } from "../statistics/index.ts";

export type Prediction = Pick<Estimate, "estimate" | "variance" | "limits">;

interface DirectFigures {
  y: Float64Array;
  variances: Float64Array;
  sampleSizes?: Float64Array;
}

/**
 * The sum of the direct estimates of an amount, taken as independent, on Satterthwaite's degrees of freedom. Areas that have none
 * add their predictions, scaled as the others must be, with those predictions' variances.
 */
export function ownSum(
  { y, variances, sampleSizes }: DirectFigures,
  predictions: Prediction[],
  confidence: number,
): Prediction {
  const over = (hasFigure: boolean, value: (area: number) => number): number =>
    sum(y.map((own, area) => (Number.isNaN(own) === hasFigure ? 0 : value(area))));
  const [fitted, rest] = [true, false].map((hasFigure) =>
    over(hasFigure, (area) => predictions[area].estimate),
  );
  const given = over(true, (area) => y[area]);
  const expansion = 1 + rest / fitted;
  const sampling = over(true, (area) => variances[area]);
  const unsteadiness = over(
    true,
    (area) => variances[area] ** 2 / Math.max(1, (sampleSizes?.[area] ?? Infinity) - 1),
  );
  const estimate = given * expansion;
  const variance =
    sampling * expansion ** 2 + over(false, (area) => predictions[area].variance) * (given / fitted) ** 2;
  // A figure's third cumulant is taken as a gamma variable's, and at most that of a figure that one plot gives.
  const cumulant = over(
    true,
    (area) => variances[area] ** 1.5 * Math.min(1, (2 * Math.sqrt(variances[area])) / y[area]),
  );
  const spread = {
    variance,
    degreesOfFreedom: sampling ** 2 / unsteadiness,
    skewness: cumulant / sampling ** 1.5,
  };
  return {
    estimate,
    variance,
    limits: limitsOf(estimate, marginOfError(spread, criticalValues(confidence))),
  };
}

/** An interval that was moved by scaling keeps its old reach too, since the total has its own error. */
function scaledBy({ estimate, variance, limits }: Prediction, factor: number): Prediction {
  return {
    estimate: estimate * factor,
    variance: variance * factor ** 2,
    limits: limits && {
      lower: Math.min(limits.lower, limits.lower * factor),
      upper: Math.max(limits.upper, limits.upper * factor),
    },
  };
}

/** The last prediction is the areas' sum, and becomes `total`. They are left as they are if no positive factor serves. */
export function addUpTo(
  total: Prediction,
  predictions: Prediction[],
): { predictions: Prediction[]; factor?: number } {
  const last = predictions.length - 1;
  const factor = total.estimate / predictions[last].estimate;
  if (!(factor > 0 && factor < Infinity)) return { predictions };
  return { predictions: predictions.map((own, k) => (k < last ? scaledBy(own, factor) : total)), factor };
}
