import { balanceCredit, type Neighborhoods, withCredit } from "../sampling/index.ts";
import type { PreparedDesign } from "./design.ts";
import {
  estimateTotal,
  type StratifiedEntry,
  type StratifiedEstimator,
  stratifiedEstimators,
} from "./estimators.ts";
import type { SampleMoments } from "./stratum-moments.ts";
import type { StratifiedTotal } from "./totals.ts";

/** As `estimateTotal`. Given the neighbourhoods of a spatially balanced sample, its variance credits the balance. */
export function balancedTotal(
  estimator: StratifiedEstimator,
  design: PreparedDesign,
  sample: SampleMoments,
  neighborhoods?: readonly Neighborhoods[],
  responseRate?: number,
): StratifiedTotal {
  const total = estimateTotal(estimator, design, sample);
  if (!neighborhoods) return total;
  const { stratumCoefficient }: StratifiedEntry = stratifiedEstimators[estimator];
  const slopes = sample.strata.map(
    (own, h) => stratumCoefficient?.(design, own, h) || total.coefficient || 0,
  );
  const { y, x } = sample.observed;
  const residualOf = (unit: number, h: number): number => y[unit] - slopes[h] * x[unit];
  return withCredit(total, balanceCredit(neighborhoods, design.varianceFactors, residualOf), responseRate);
}
