import {
  coefficientsOf,
  type EffectsKind,
  lineOf,
  type NestedErrorModel,
  posteriorVarianceComponents,
  type Sample,
  type SampleFits,
  varianceComponents,
} from "@areaframe/core/small-area";
import { finiteOrNull } from "@areaframe/core/statistics";
import type { ModelFit, Scatter, SlopedModelFit } from "./results.ts";
import type { Survey } from "./survey.ts";

const mostPoints = 2000;

export function describeFit(model: NestedErrorModel, survey: Survey, auxiliaries: string[]): ModelFit {
  const { strata, isStratified } = survey;
  const coefficients = coefficientsOf(model).map(({ estimate, se }) => ({
    estimate: finiteOrNull(estimate),
    se: finiteOrNull(se),
  }));
  return {
    intercepts: strata.map((name, h) => ({ stratum: isStratified ? name : null, ...coefficients[h] })),
    slopes: auxiliaries.map((auxiliary, j) => ({ auxiliary, ...coefficients[strata.length + j] })),
    ...varianceComponents(model),
    lambda: model.ratio,
  };
}

export function describeSlopedModel(
  fits: SampleFits,
  effects: EffectsKind,
  { strata, isStratified }: Survey,
  auxiliaries: string[],
): SlopedModelFit {
  const model = fits.slopedModel();
  const { areaVariance, segmentVariance } = posteriorVarianceComponents(fits.areaEffects(effects));
  const { slopes, steepness } = fits.lines;
  return {
    slopes: strata.flatMap((name, h) =>
      auxiliaries.map((auxiliary, j) => ({
        stratum: isStratified ? name : null,
        auxiliary,
        estimate: finiteOrNull(slopes[j] * steepness[fits.table.lineOf(h)]),
      })),
    ),
    areaVariance: finiteOrNull(areaVariance),
    segmentVariance: finiteOrNull(segmentVariance),
    degreesOfFreedom: finiteOrNull(model.spread.degreesOfFreedom),
    regionDegreesOfFreedom: finiteOrNull(fits.region.degreesOfFreedom),
  };
}

/** A large sample is thinned evenly along x, but keeps its outliers. */
export function scatterOf(sample: Sample, auxiliary: string, outliers: number[]): Scatter {
  const {
    x: [x],
    y,
  } = sample;
  const isOutlier = new Set(outliers);
  const step = Math.ceil(y.length / mostPoints);
  const shown = Int32Array.from(y.keys())
    .sort((a, b) => x[a] - x[b] || y[a] - y[b])
    .filter((segment, rank) => rank % step === 0 || isOutlier.has(segment));
  const line = lineOf(sample);
  return {
    auxiliary,
    points: Array.from(shown, (i) => ({ x: x[i], y: y[i], outlier: isOutlier.has(i) })),
    n: y.length,
    line: Number.isFinite(line.slope) ? line : null,
  };
}
