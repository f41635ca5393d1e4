import type { Shape } from "../skew/index.ts";
import type { Estimate } from "../statistics/index.ts";
import { type Compatible, compatibleWith } from "./compatible.ts";
import { type AdaptiveEstimator, type Averaging, type Base, formOf, type RatioForm } from "./estimators.ts";
import { linearEstimate } from "./linear.ts";
import { averagedRatio, type RatioSettings, residualOf, roundingOf } from "./ratio.ts";
import type { AdaptiveSample } from "./sample.ts";
import { shapeOfTotal } from "./shape.ts";
import type { SimulatedMean } from "./simulated-ratio.ts";

export interface AdaptiveSettings extends RatioSettings {
  /** The auxiliary's total in each part of the sample, and in the population. Ratio estimators need it. */
  auxiliary?: { totals: readonly number[]; populationTotal: number };
}

export interface AdaptiveEstimate extends Estimate {
  estimator: AdaptiveEstimator;
  flags: string[];
  /** The variance that averaging removed, given this sample. For a ratio it is that of y − R̂x. */
  gain: number;
  shape?: Shape;
  /** Where the average of a ratio had to be simulated; it describes the ratio, not the total. */
  simulation?: SimulatedMean;
}

const ratioOfEstimates: typeof averagedRatio = (compatible, y, x, base, { route }) => {
  const { initialSize, populationSize } = compatible.sample;
  const [above, below] = [y, x].map((v) => linearEstimate(compatible, v, base, route).estimate);
  const isZero = (Math.abs(below) * initialSize) / populationSize <= roundingOf(x);
  return { value: isZero ? Number.NaN : above / below };
};

const ratios: Record<RatioForm, typeof averagedRatio> = {
  "of-estimates": ratioOfEstimates,
  averaged: averagedRatio,
};

const undefinedRatio = { variance: Number.NaN, conservativeVariance: Number.NaN, gain: Number.NaN };

/** Estimates a population total from its totals in the parts of a sample, by each of the estimators. */
export function estimateAdaptive(
  sample: AdaptiveSample,
  totals: readonly number[],
  estimators: readonly AdaptiveEstimator[],
  settings: AdaptiveSettings = {},
): AdaptiveEstimate[] {
  const known: Partial<Record<Averaging, Compatible>> = {};
  const shapes: Partial<Record<Base, Shape>> = {};
  const { auxiliary, route } = settings;
  const n = sample.initialSize;
  return estimators.map((estimator) => {
    const { base, averaging, ratio: use } = formOf(estimator);
    known[averaging] ??= compatibleWith(sample, averaging);
    const compatible = known[averaging];
    const flags: string[] = [];
    if (sample.networkCount === 0 && n < sample.populationSize) flags.push("no-network");
    if (n === 1 && n < sample.populationSize) flags.push("no-variance");
    const about = { estimator, n, degreesOfFreedom: n - 1, flags };
    if (!use) {
      shapes[base] ??= shapeOfTotal(sample, totals, base);
      return Object.assign(about, linearEstimate(compatible, totals, base, route), { shape: shapes[base] });
    }
    if (!auxiliary) throw new Error(`${estimator} needs an auxiliary.`);

    const x = auxiliary.totals;
    const ratio = ratios[use](compatible, totals, x, base, settings);
    if (Number.isNaN(ratio.value)) {
      flags.push("no-coefficient");
      return Object.assign(about, undefinedRatio, { estimate: Number.NaN });
    }
    if (ratio.changesSign) flags.push("denominator-changes-sign");
    if (ratio.simulation) flags.push("simulated-average");
    const residuals = totals.map((y, part) => residualOf(y, x[part], ratio.value));
    return Object.assign(about, linearEstimate(compatible, residuals, base, route), {
      estimate: ratio.value * auxiliary.populationTotal,
      simulation: ratio.simulation,
      shape: shapeOfTotal(sample, residuals, base),
    });
  });
}
