import { sum } from "../statistics/index.ts";
import type { Prediction } from "./adding-up.ts";
import { type AreaLevelSurvey, hasVariance } from "./fay-herriot.ts";

export type DirectEstimate = Prediction & { degreesOfFreedom: number; n: number };

/** An area's estimate as it was given. Without sample sizes its variance is taken as exact, and it counts as one unit. */
export function directArea(survey: AreaLevelSurvey, area: number): DirectEstimate {
  const { y, variances, sampleSizes } = survey;
  return {
    estimate: y[area],
    variance: hasVariance(survey, area) ? variances[area] : Number.NaN,
    degreesOfFreedom: sampleSizes ? sampleSizes[area] - 1 : Infinity,
    n: Number.isNaN(y[area]) ? 0 : (sampleSizes?.[area] ?? 1),
  };
}

/**
 * The region's total: the survey's own if it is `given`, and otherwise the sum of the areas, taken as independent.
 * Standard errors of 3 and 4 then give a variance of 25.
 */
export function directRegion(
  survey: AreaLevelSurvey,
  given?: { y: number; se: number; n?: number },
): DirectEstimate {
  const areas = Array.from(survey.y, (_, area) => directArea(survey, area));
  const n = given?.n || sum(areas.map((own) => own.n));
  return {
    estimate: given?.y ?? sum(survey.y),
    variance: given ? given.se ** 2 : sum(areas.map((own) => own.variance)),
    degreesOfFreedom: survey.sampleSizes ? n - 1 : Infinity,
    n,
  };
}

/** The forms in which an estimate's error is published, and the standard error from each. */
export const errorKinds = {
  se: { noun: "a standard error", toError: (se) => se },
  variance: { noun: "a variance", toError: (variance) => Math.sqrt(variance) },
  cv: { noun: "a CV", toError: (cv, estimate) => cv * Math.abs(estimate) },
  "cv-percent": { noun: "a CV", toError: (cv, estimate) => (cv / 100) * Math.abs(estimate) },
} satisfies Record<string, { noun: string; toError(given: number, estimate: number): number }>;
