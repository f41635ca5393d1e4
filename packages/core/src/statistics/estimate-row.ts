import type { EstimateRow } from "@areaframe/base";
import { finiteOrNull } from "./moments.ts";

/** An estimator's answer. NaN stands for what cannot be computed, with a flag that says why. */
export interface Estimate {
  estimator: string;
  area?: string | null;
  estimate: number;
  variance: number;
  /** Gives the standard error and the interval when `variance` comes out negative. */
  conservativeVariance?: number;
  degreesOfFreedom: number;
  n: number;
  flags?: readonly string[];
  /** Parts of the variance. */
  components?: Record<string, number>;
}

export interface RowSettings {
  variable: string;
  /** From `criticalValues(confidence)`. */
  critical: (degreesOfFreedom: number) => number;
  /** Multiplies the estimate, and by its square the variances: 1 / N turns a total into a mean. */
  scale?: number;
}

/** The flags that `estimateRow` can add. */
export const estimateFlags: Record<string, string> = {
  "negative-variance": "The variance estimate is negative; the error and interval use a conservative one.",
  "zero-variance": "The estimated error is zero. Unless every unit was observed, the true error is not.",
  "no-interval": "The sample leaves no degrees of freedom for an interval.",
  "no-cv": "The estimate is zero, so it has no coefficient of variation.",
};

/** The variance behind the standard error and the interval. */
export function usableVariance({ variance, conservativeVariance }: Estimate): number {
  return variance < 0 ? (conservativeVariance ?? Number.NaN) : variance;
}

/** Completes an estimate with its standard error, CV and Student's t interval. */
export function estimateRow(answer: Estimate, { variable, critical, scale = 1 }: RowSettings): EstimateRow {
  const estimate = answer.estimate * scale;
  const se = Math.sqrt(usableVariance(answer)) * scale;
  const margin = se === 0 ? 0 : se * critical(answer.degreesOfFreedom);
  const flags = new Set(answer.flags);
  if (answer.variance < 0) flags.add("negative-variance");
  if (se === 0) flags.add("zero-variance");
  if (se > 0 && Number.isNaN(margin)) flags.add("no-interval");
  if (estimate === 0 && se >= 0) flags.add("no-cv");
  const row: EstimateRow = {
    variable,
    area: answer.area ?? null,
    estimator: answer.estimator,
    estimate: finiteOrNull(estimate),
    variance: finiteOrNull(answer.variance * scale * scale),
    se: finiteOrNull(se),
    cv: finiteOrNull(se / Math.abs(estimate)),
    lower: finiteOrNull(estimate - margin),
    upper: finiteOrNull(estimate + margin),
    n: answer.n,
    flags: [...flags],
  };
  if (answer.components) {
    const parts = Object.entries(answer.components);
    row.components = Object.fromEntries(
      parts.map(([name, part]) => [name, finiteOrNull(part * scale * scale)]),
    );
  }
  return row;
}
