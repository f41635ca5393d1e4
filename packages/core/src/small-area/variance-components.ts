import type { AreaEffects } from "./area-effects.ts";
import type { NestedErrorModel } from "./nested-error.ts";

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
export function posteriorVarianceComponents(effects: AreaEffects): VarianceComponents {
  return {
    areaVariance: effects.meanOf(({ ratio, fit }) => ratio * fit.errorVariance),
    segmentVariance: effects.meanOf(({ fit }) => fit.errorVariance),
  };
}
