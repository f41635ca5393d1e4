import { criticalValue } from "../statistics/index.ts";
import type { Prediction } from "./adding-up.ts";
import type { AreaLevelFit, AreaLevelSurvey } from "./fay-herriot.ts";

/** Whether each area has a covariate that lies beyond those of the areas with an estimate, by a tenth of their range. */
export function extrapolatedAreas({ x, y }: AreaLevelSurvey, kept: readonly boolean[]): Uint8Array {
  const isBeyond = new Uint8Array(y.length);
  for (const values of x.filter((_, j) => kept[j])) {
    const seen = values.filter((_, area) => !Number.isNaN(y[area])).sort();
    const [low, high] = [seen[0], seen[seen.length - 1]];
    values.forEach((value, area) => {
      if (Math.max(low - value, value - high) > (high - low) / 10) isBeyond[area] = 1;
    });
  }
  return isBeyond;
}

/** The standardized residual beyond which an area is an outlier: Bonferroni's limit at 1%, 3.48 for 20 degrees. */
export function outlierLimit({ line }: AreaLevelFit): number {
  return criticalValue(1 - 0.01 / line.degreesOfFreedom, Infinity);
}

/** Whether the model's total is over two of the direct total's standard errors from it. */
export function straysFromDirect(model: Prediction, direct: Prediction): boolean {
  return Math.abs(model.estimate - direct.estimate) > 2 * Math.sqrt(direct.variance);
}
