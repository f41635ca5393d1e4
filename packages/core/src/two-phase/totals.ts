import { type Shape, shapeOf } from "../skew/index.ts";
import type { Estimate } from "../statistics/index.ts";
import { sum } from "../statistics/moments.ts";
import { degreesOfFreedom, type FirstPhase, subsampleSize, type TwoPhaseSample } from "./sample.ts";
import { type Spread, spreadFinder, totalsBySegment, varianceAmongSegments } from "./spread.ts";

/** An estimate, with the part of its variance that is owed to subsampling: (4). */
export interface TwoPhaseEstimate extends Estimate {
  subsamplingVariance: number;
  shape: Shape;
}

/** Â₁: the one-stage total of a value that is known for every tract of the first phase. */
export function firstPhaseTotal(phase: FirstPhase, values: Float64Array): Estimate & { shape: Shape } {
  const totals = totalsBySegment(phase, values);
  const variance = betweenSegments(phase, totals);
  return {
    estimator: "first-phase",
    estimate: expansionOf(phase) * sum(totals),
    variance,
    shape: shapeOfSegments(phase, totals, variance),
    degreesOfFreedom: phase.sampledSegments - 1,
    n: phase.segments.length,
  };
}

/** Â₂ (1), with the unbiased variance (5). Only the subsampled tracts' values are read. */
export function expansionTotal(sample: TwoPhaseSample, y: Float64Array): TwoPhaseEstimate {
  const totals = estimatedSegmentTotals(sample, y);
  const estimate = expansionOf(sample) * sum(totals);
  return { estimator: "expansion", estimate, ...varianceOf(sample, totals, y) };
}

/**
 * Â₁(x) Â₂(y) / Â₂(x), for an x that is known for every tract of the first phase.
 *
 * To first order its error is that of R Â₁(x) + g Â₂(y − R x), with R = Â₂(y) / Â₂(x) and g = Â₁(x) / Â₂(x).
 * So (5) applies, with those as the segments' totals, and with the residuals alone subsampled.
 */
export function ratioTotal(sample: TwoPhaseSample, y: Float64Array, x: Float64Array): TwoPhaseEstimate {
  const known = totalsBySegment(sample, x);
  const denominator = sum(estimatedSegmentTotals(sample, x));
  const ratio = denominator === 0 ? Number.NaN : sum(estimatedSegmentTotals(sample, y)) / denominator;
  const adjustment = sum(known) / denominator;
  const residuals = y.map((value, tract) => adjustment * (value - ratio * x[tract]));
  const totals = estimatedSegmentTotals(sample, residuals).map((total, s) => total + ratio * known[s]);
  return {
    estimator: "ratio",
    estimate: expansionOf(sample) * sum(known) * ratio,
    ...varianceOf(sample, totals, residuals),
    flags: denominator === 0 ? ["no-coefficient"] : [],
  };
}

function expansionOf({ populationSegments, sampledSegments }: FirstPhase): number {
  return populationSegments / sampledSegments;
}

function betweenSegments(phase: FirstPhase, totals: Float64Array): number {
  const unsampled = phase.populationSegments - (phase.isArea ? 0 : phase.sampledSegments);
  return expansionOf(phase) * unsampled * varianceAmongSegments(totals, phase.sampledSegments);
}

/** The two phases together leave unsampled the share of the segments' spread that the variance amounts to. */
function shapeOfSegments(phase: FirstPhase, totals: Float64Array, variance: number): Shape {
  const { populationSegments, sampledSegments } = phase;
  const centre = sum(totals) / sampledSegments;
  const deviations = new Float64Array(sampledSegments).fill(-centre);
  for (let segment = 0; segment < totals.length; segment++) deviations[segment] += totals[segment];
  const spread = expansionOf(phase) * populationSegments * varianceAmongSegments(totals, sampledSegments);
  const unsampled = Math.min(1, variance / spread);
  return shapeOf(deviations, () => unsampled);
}

/** Â_s = Σ_h (n_h / v_h) a_hs. */
function estimatedSegmentTotals(sample: TwoPhaseSample, values: Float64Array): Float64Array {
  const totals = new Float64Array(sample.listedSegments);
  sample.subsample.forEach((tracts, stratum) => {
    const weight = sample.tractCounts[stratum] / tracts.length;
    for (const tract of tracts) totals[sample.segments[tract]] += weight * values[tract];
  });
  return totals;
}

/** (5), from the segments' estimated totals and the values that were subsampled. */
function varianceOf(
  sample: TwoPhaseSample,
  totals: Float64Array,
  values: Float64Array,
): Omit<TwoPhaseEstimate, "estimator" | "estimate"> {
  const { populationSegments, sampledSegments, isArea } = sample;
  const expansion = expansionOf(sample);
  const pairExpansion = (expansion * (populationSegments - (isArea ? 0 : 1))) / (sampledSegments - 1);
  // With no finite-population factor, the spread between segments already holds that within them.
  const ownExpansion = isArea ? 0 : expansion;
  const spread = secondPhaseSpread(sample, values);
  const between = betweenSegments(sample, totals);
  const within = ownExpansion * spread.within;
  // The sum of the components, arranged so that the last two do not cancel when the values share a large offset.
  const variance = between - (pairExpansion - ownExpansion) * spread.within + pairExpansion * spread.overall;
  return {
    variance,
    shape: shapeOfSegments(sample, totals, variance < 0 ? between + within : variance),
    conservativeVariance: between + within,
    subsamplingVariance: expansion * expansion * spread.overall,
    components: { between, within, covariance: pairExpansion * spread.covariance },
    degreesOfFreedom: degreesOfFreedom(sample),
    n: subsampleSize(sample),
  };
}

/** v(Σ Â_s) (6), Σ v(Â_s) (7) and their difference. Collapsed strata share one sum of squares. */
function secondPhaseSpread(sample: TwoPhaseSample, values: Float64Array): Spread {
  const { subsample, tractCounts } = sample;
  const spreadOf = spreadFinder(sample);
  const total = { overall: 0, within: 0, covariance: 0 };
  for (const group of sample.groups ?? subsample.map((_, stratum) => [stratum])) {
    const strata = group.filter((stratum) => subsample[stratum].length < tractCounts[stratum]);
    if (strata.length === 0) continue;
    const scales = strata.map((stratum) => squaredScale(tractCounts[stratum], subsample[stratum].length));
    const tracts: number[] = [];
    const scaled: number[] = [];
    strata.forEach((stratum, i) => {
      const relativeScale = Math.sqrt(scales[i] / scales[0]);
      for (const tract of subsample[stratum]) {
        tracts.push(tract);
        scaled.push(relativeScale * values[tract]);
      }
    });
    const spread = spreadOf(tracts, scaled);
    const factor = tracts.length > 1 ? (scales[0] * tracts.length) / (tracts.length - 1) : Number.NaN;
    total.overall += factor * spread.overall;
    total.within += factor * spread.within;
    total.covariance += factor * spread.covariance;
  }
  return total;
}

/**
 * (n_h / v_h)² (1 − v_h / n_h). A lone tract takes no finite population correction: its weighted value is the
 * stratum's estimate, and already varies as that does.
 */
function squaredScale(tracts: number, taken: number): number {
  return (tracts * (taken === 1 ? tracts : tracts - taken)) / (taken * taken);
}
