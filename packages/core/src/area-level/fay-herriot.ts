import { criticalValue } from "../statistics/index.ts";
import { addUpTo, ownSum, type Prediction } from "./adding-up.ts";
import { type AreaData, fitByReml, type Line, plausibleLines, unweightedLine } from "./model.ts";
import { expectedVariances, smoothedVariances } from "./variance-function.ts";

/** With fewer sampled areas beyond the coefficients, the likelihood does not bound A. */
export const leastDegrees = 3;

export interface AreaLevelSurvey extends AreaData {
  /** The units behind each direct estimate. Without them its variance is taken as exact, unless it is zero or NaN. */
  sampleSizes?: Float64Array;
  /** For totals: each area's size. The model is then of the amount for one unit of size. */
  sizes?: Float64Array;
  /** For totals: the survey's own estimate of their sum. */
  region?: Prediction;
}

export interface AreaLevelSettings {
  confidence: number;
  interval: "robust" | "textbook";
  /** Whether the estimates rest on the smoothed variances, as the robust intervals always do. */
  smooth?: boolean;
  /** Whether they are scaled to add up to `region`, or without one to the direct estimates' own sum. */
  addsUp?: boolean;
}

export interface AreaLevelFit {
  line: Line;
  /** Each area's, and last that of their sum. */
  predictions: Prediction[];
  /** Each direct estimate's distance from the line, in standard deviations; NaN where there is none. */
  residuals: Float64Array;
  /** What the areas were multiplied by to add up, if they were. */
  factor?: number;
}

interface Moments {
  means: Float64Array;
  variances: Float64Array;
}

/** 1 − γ: the weight of the line in an area's estimate. */
function shrinkageAt({ data, areaVariance }: Line, area: number): number {
  return Number.isNaN(data.y[area]) ? 1 : data.variances[area] / (areaVariance + data.variances[area]);
}

/** The best predictor of each area and of their sum, with its MSE if A were known: g1 + g2. */
function momentsAt(line: Line, sizes: Float64Array): Moments {
  const { y } = line.data;
  const count = y.length;
  const [means, variances] = [new Float64Array(count + 1), new Float64Array(count + 1)];
  const factors = new Float64Array(count);
  for (let area = 0; area < count; area++) {
    const shrinkage = shrinkageAt(line, area);
    const own = Number.isNaN(y[area]) ? 0 : (1 - shrinkage) * y[area];
    const g1 = sizes[area] ** 2 * shrinkage * line.areaVariance;
    factors[area] = sizes[area] * shrinkage;
    means[area] = sizes[area] * own + factors[area] * line.valueAt(area);
    variances[area] = g1 + factors[area] ** 2 * line.varianceAt(area);
    means[count] += means[area];
    variances[count] += g1;
  }
  variances[count] += line.varianceOfSum(factors);
  return { means, variances };
}

/** With 2 g3 added for the estimation of A (Prasad and Rao 1990; Datta and Lahiri 2000). */
function secondOrderMoments(line: Line, sizes: Float64Array): Moments {
  const { y, variances } = line.data;
  const moments = momentsAt(line, sizes);
  const varianceOfA = line.varianceOfAreaVariance();
  y.forEach((value, area) => {
    if (Number.isNaN(value)) return;
    const g3 =
      ((sizes[area] * shrinkageAt(line, area)) ** 2 * varianceOfA) / (line.areaVariance + variances[area]);
    moments.variances[area] += 2 * g3;
    moments.variances[y.length] += 2 * g3;
  });
  return moments;
}

/** The posterior mean and variance, with A integrated out. They are summed about `centres`, to keep their digits. */
function integratedMoments(best: Line, sizes: Float64Array, centres: Float64Array): Moments {
  const [shifts, squares] = [new Float64Array(centres.length), new Float64Array(centres.length)];
  for (const { line, share } of plausibleLines(best)) {
    const { means, variances } = momentsAt(line, sizes);
    for (let k = 0; k < centres.length; k++) {
      const shift = means[k] - centres[k];
      shifts[k] += share * shift;
      squares[k] += share * (variances[k] + shift * shift);
    }
  }
  return {
    means: centres.map((centre, k) => centre + shifts[k]),
    variances: squares.map((square, k) => square - shifts[k] ** 2),
  };
}

/** Whether a direct estimate comes with a variance that is more than rounding. */
export function hasVariance({ y, variances }: Pick<AreaData, "y" | "variances">, area: number): boolean {
  return variances[area] > (1e-12 * y[area]) ** 2;
}

/** With the variance of each direct estimate: its own, or else the one expected. */
function unscaledFit(
  survey: AreaLevelSurvey,
  settings: AreaLevelSettings,
): (AreaLevelFit & { filled: Float64Array }) | undefined {
  const { sampleSizes, sizes = new Float64Array(survey.y.length).fill(1) } = survey;
  const given: AreaData = {
    ...survey,
    y: survey.y.map((value, area) => value / sizes[area]),
    variances: survey.variances.map((own, area) => (hasVariance(survey, area) ? own / sizes[area] ** 2 : 0)),
  };
  const { kept, degreesOfFreedom } = unweightedLine(given);
  if (degreesOfFreedom < leastDegrees || given.variances.filter(Boolean).length < leastDegrees)
    return undefined;

  const expected = expectedVariances(given, sampleSizes);
  const filled = given.variances.map((own, area) => own || expected[area]);
  const smoothed =
    sampleSizes && fitByReml({ ...given, variances: smoothedVariances(filled, expected, sampleSizes) }, kept);
  const line = (settings.smooth && smoothed) || fitByReml({ ...given, variances: filled }, kept);
  const steadiest = smoothed ?? line;
  const residuals = given.y.map(
    (value, area) =>
      (value - steadiest.valueAt(area)) / Math.sqrt(steadiest.areaVariance + steadiest.data.variances[area]),
  );
  const { means, variances } = secondOrderMoments(line, sizes);
  if (settings.interval === "textbook")
    return {
      line,
      residuals,
      filled,
      predictions: Array.from(means, (estimate, k) => ({ estimate, variance: variances[k] })),
    };

  const posterior = integratedMoments(steadiest, sizes, means);
  const z = criticalValue(settings.confidence, Infinity);
  const predictions = Array.from(means, (estimate, k): Prediction => {
    const centre = posterior.means[k];
    const loss = posterior.variances[k] + (centre - estimate) ** 2;
    // At A = 0 the second-order MSE takes the line to be exact in every area.
    const variance = line.areaVariance === 0 ? Math.max(variances[k], loss) : variances[k];
    const [own, integrated] = [z * Math.sqrt(variance), z * Math.sqrt(posterior.variances[k])];
    const limits = {
      lower: Math.min(estimate - own, centre - integrated),
      upper: Math.max(estimate + own, centre + integrated),
    };
    return { estimate, variance, limits };
  });
  return { line, residuals, filled, predictions };
}

/** Fits the model and predicts every area. Undefined if too few areas have a direct estimate and its variance. */
export function fayHerriot(survey: AreaLevelSurvey, settings: AreaLevelSettings): AreaLevelFit | undefined {
  const fit = unscaledFit(survey, settings);
  if (!fit || !settings.addsUp) return fit;
  const { y, sizes, sampleSizes, region } = survey;
  const variances = fit.filled.map((own, area) => own * (sizes?.[area] ?? 1) ** 2);
  const total = region ?? ownSum({ y, variances, sampleSizes }, fit.predictions, settings.confidence);
  return { ...fit, ...addUpTo(total, fit.predictions) };
}
