/** Scaling areas so that they add up to an official total. */
import type { EstimateRow } from "@areaframe/base";
import { type Estimate, estimateRow, type RowSettings, withError } from "./estimate-row.ts";

export interface Benchmark {
  benchmark: number;
  /** Without it the total is taken as exact, and its own row has no error. */
  benchmarkSe?: number;
}

/** What multiplies areas that add up to `total`; NaN if that is not positive. */
export function benchmarkFactor(total: number, benchmark: number): number {
  return total > 0 ? benchmark / total : Number.NaN;
}

/** The region's row, which is the official total itself. */
export function officialRow(
  { estimator, area, district, n }: Estimate,
  { benchmark, benchmarkSe = Number.NaN }: Benchmark,
  settings: RowSettings,
): EstimateRow {
  const error = { variance: benchmarkSe ** 2, degreesOfFreedom: Infinity };
  return estimateRow(
    { estimator, area, district, n, estimate: benchmark, ...error, flags: ["official-total"] },
    settings,
  );
}

/** An area's row, multiplied by `factor` and with the benchmark's relative error added to its own. */
export function benchmarkedRow(
  answer: Estimate,
  factor: number,
  { benchmark, benchmarkSe = 0 }: Benchmark,
  settings: RowSettings,
): EstimateRow {
  const { estimate, limits, flags = [] } = answer;
  const added = (estimate * benchmarkSe) / benchmark;
  const marginTo = (limit: number): number =>
    Math.hypot(limit - estimate, settings.critical(Infinity) * added);
  return estimateRow(
    {
      ...withError(answer, "benchmark", added * added),
      limits: limits && {
        lower: estimate - marginTo(limits.lower),
        upper: estimate + marginTo(limits.upper),
      },
      flags: [...flags, factor > 0 ? "benchmarked" : "not-benchmarked"],
    },
    { ...settings, scale: (settings.scale ?? 1) * factor },
  );
}

/** Whether an estimate and an independent total are over three standard errors apart. */
export function isFarFrom(
  { estimate, variance }: Estimate,
  { benchmark, benchmarkSe = 0 }: Benchmark,
): boolean {
  return Math.abs(benchmark - estimate) > 3 * Math.sqrt(variance + benchmarkSe ** 2);
}
