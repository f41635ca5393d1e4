import { isAmount, type RegressionTotal, type Spread } from "../statistics/index.ts";
import { Answers, type Estimator, notes } from "./answers.ts";
import type { AreaEffects } from "./area-effects.ts";
import { addUp } from "./frame.ts";
import type { SlopedModel } from "./sloped-model.ts";
import type { Tabulation } from "./tabulation.ts";

/** The parts of `eblup`'s MSE, and the square of what was added to reach the region's total. */
const partNames = ["areaEffect", "coefficients", "varianceRatio", "segments", "adjustment"] as const;
const width = partNames.length;

/** The model and the design-based total, each for the sample now loaded. */
export interface HierarchicalSources {
  table: Tabulation;
  effects(): AreaEffects;
  region(): RegressionTotal;
  isTextbook: boolean;
}

/**
 * Each area's posterior mean under `AreaEffects`, adjusted so that the areas add up to the design-based total.
 * The variance is the posterior's, scaled up where the area's land errs more than the sample does on average, plus
 * the square of the adjustment (You, Rao and Dick 2004). The region's row is that total, with its own variance.
 */
export function hierarchicalEstimator(sources: HierarchicalSources): Estimator {
  const { table } = sources;
  const { frame } = table;
  const answers = new Answers(frame);
  const { estimate, variance } = answers;
  const parts = new Float64Array(estimate.length * width);
  const degrees = new Float64Array(estimate.length);
  const [means, scratch] = [estimate.slice(), estimate.slice()];
  answers.parts = { names: partNames, values: parts };
  answers.degreesOfFreedom = degrees;
  const spreads = Array.from(estimate, (): Spread | undefined => undefined);
  answers.spreads = spreads;
  return () => {
    const [effects, region] = [sources.effects(), sources.region()];
    const { model } = effects;
    integrate(effects, means, parts, scratch);
    answers.clear();
    for (let k = 0; k < variance.length; k++) {
      for (let part = k * width; part < (k + 1) * width; part++) {
        variance[k] += parts[part];
      }
    }
    shareOut(region.estimate - means[frame.areaCount], means, answers, table, scratch);
    const whole = sources.isTextbook ? { ...region.textbook, skewness: 0 } : region;
    for (let k = 0; k < variance.length; k++) {
      const adjustment = (estimate[k] - means[k]) ** 2;
      parts[(k + 1) * width - 1] = variance[k] > 0 ? adjustment : variance[k];
      variance[k] += parts[(k + 1) * width - 1];
      degrees[k] = model.spread.degreesOfFreedom;
      if (frame.areaSize[k] < (1 - 1e-12) * frame.areaSize[frame.areaCount]) continue;
      variance[k] = whole.variance;
      degrees[k] = whole.degreesOfFreedom;
      spreads[k] = whole;
      parts.fill(Number.NaN, k * width, (k + 1) * width);
    }
    return noteFit(model, answers);
  };
}

/** Says of every row what the model's fit lacks. */
export function noteFit({ lines }: SlopedModel, answers: Answers): Answers {
  const dropped = lines.rank < lines.slopes.length ? notes["auxiliary-dropped"] : 0;
  const exact = lines.isExact && lines.residualDegrees > 0 ? notes["perfect-fit"] : 0;
  answers.variance.forEach((variance, k) => {
    answers.notes[k] = dropped | (Number.isNaN(variance) ? notes["no-variance"] : exact);
  });
  return answers;
}

/** Writes each target's posterior mean, and the parts of its posterior variance. */
function integrate(effects: AreaEffects, means: Float64Array, parts: Float64Array, own: Float64Array): void {
  const { prediction, sums, spread } = effects.model;
  const { frame } = sums.table;
  const { inflation } = spread;
  const { restSpread } = prediction;
  const { estimate, coefficients, prior, unpredicted } = effects;
  const errorVariance = effects.meanOf(({ fit }) => fit.errorVariance);
  let seen = 0;
  parts.fill(0);
  means.fill(0);
  for (const node of effects.posterior) {
    const { weight, fit } = node;
    effects.predictAt(node);
    for (let k = 0; k < frame.areaCount; k++) {
      // The effects are as many times larger on the unsampled land as the errors are.
      const times = Math.sqrt(inflation[k]);
      own[k] = (times - 1) ** 2 * prior[k] + (2 * times - 1) * unpredicted[k];
    }
    addUp(frame, own);
    seen += weight;
    for (let k = 0; k < means.length; k++) {
      const offset = estimate[k] - means[k];
      means[k] += (offset * weight) / seen;
      parts[k * width] += weight * fit.errorVariance * own[k];
      parts[k * width + 1] += weight * fit.errorVariance * coefficients[k] * inflation[k];
      parts[k * width + 2] += weight * offset * offset * (1 - weight / seen);
    }
  }
  own.set(restSpread);
  addUp(frame, own);
  for (let k = 0; k < means.length; k++) parts[k * width + 3] = errorVariance * own[k] * inflation[k];
}

/**
 * Shares the gap among the areas in proportion to their standard errors, so that one taken whole gets none.
 * An amount is then kept from falling below what was observed in its area, at the cost of the others in proportion.
 */
function shareOut(
  gap: number,
  means: Float64Array,
  { estimate, variance }: Answers,
  table: Tabulation,
  observed: Float64Array,
): void {
  const { frame, sample } = table;
  const region = frame.areaCount;
  for (let k = 0; k < region; k++) estimate[k] = Math.sqrt(variance[k]);
  if (!(addUp(frame, estimate)[region] > 0)) estimate.set(frame.areaSize);
  const perShare = gap / estimate[region];
  for (let k = 0; k < region; k++) estimate[k] = means[k] + perShare * estimate[k];
  addUp(frame, estimate);
  if (!isAmount(sample.listed?.y ?? sample.y)) return;
  observed.fill(0);
  for (let i = 0; i < sample.y.length; i++) observed[frame.area[sample.cell[i]]] += sample.y[i];
  let [above, below] = [0, 0];
  for (let k = 0; k < region; k++) {
    // A sample that overhangs its area, or is restated by size, need not lie within it.
    if (table.areaCount[k] > frame.areaSize[k] || observed[k] < 0) observed[k] = 0;
    above += Math.max(0, estimate[k] - observed[k]);
    below += Math.max(0, observed[k] - estimate[k]);
  }
  if (below === 0 || below >= above) return;
  for (let k = 0; k < region; k++)
    estimate[k] = observed[k] + Math.max(0, estimate[k] - observed[k]) * (1 - below / above);
  addUp(frame, estimate);
}
