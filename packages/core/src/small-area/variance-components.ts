import type { NestedErrorModel } from "./nested-error.ts";
import type { SlopedModel } from "./sloped-model.ts";

/** σ²_u, between areas, and σ²_e, between the segments of an area. */
export interface VarianceComponents {
  areaVariance: number;
  segmentVariance: number;
}

/** A fit holds σ²_e and the ratio σ²_u / σ²_e. */
export function varianceComponents({ ratio, errorVariance }: NestedErrorModel): VarianceComponents {
  return { areaVariance: ratio * errorVariance, segmentVariance: errorVariance };
}

/** Their means over the posterior of the ratio. */
export function posteriorVarianceComponents(model: SlopedModel): VarianceComponents {
  return {
    areaVariance: model.meanOf(({ ratio, fit }) => ratio * fit.errorVariance),
    segmentVariance: model.meanOf(({ fit }) => fit.errorVariance),
  };
}
