import type { EstimateRow } from "@areaframe/base";
import {
  type EstimatorName,
  type Estimators,
  extrapolatedShares,
  isLinear,
  isModelled,
  mseParts,
  type Tabulation,
  traitsOf,
} from "@areaframe/core/small-area";
import { criticalValues, type Estimate, estimateRow } from "@areaframe/core/statistics";
import { usageError } from "../../framework/usage.ts";
import { notableShare } from "./flags.ts";
import type { EstimationOptions } from "./options.ts";
import type { Survey } from "./survey.ts";

/** The flags that matter only to an estimator that uses the map. */
const mapFlags = ["extrapolated", "partly-unseen", "x-total-mismatch"];

/** For each area and then the region, the flags that come of the design and the map, whatever was observed. */
export function designFlags(survey: Survey, table: Tabulation): string[][] {
  const { frame, areaCount, stratumCount } = table;
  const extrapolated = extrapolatedShares(table);
  const flags = Array.from(frame.areaSize, (size, k) => {
    const own = new Set<string>();
    if (size === 0) own.add("empty-area");
    else if (areaCount[k] === 0) own.add("unsampled");
    if (extrapolated[k] > notableShare) own.add("extrapolated");
    if ((survey.unseenShare?.[k] ?? 0) > notableShare) own.add("partly-unseen");
    if (survey.isOversampled[k]) own.add("oversampled");
    return own;
  });
  frame.stratum.forEach((h, cell) => {
    if (stratumCount[h] > 1 || table.unsampledShare(h) === 0) return;
    const flag = stratumCount[h] ? "collapsed-strata" : "stratum-unsampled";
    for (const k of [frame.area[cell], frame.areaCount]) flags[k].add(flag);
  });
  return flags.map((own) => [...own]);
}

/** One estimator's totals for the sample now loaded: each area's, and last the region's. */
export function totalsOf(
  name: EstimatorName,
  estimators: Estimators,
  survey: Survey,
  shared: string[][],
): Estimate[] {
  const { table } = estimators;
  const region = survey.areas.length;
  const answers = estimators.get(name)();

  const parts = isModelled(name) ? estimators.predictor(name)?.parts : undefined;
  const degreesOfFreedom = table.degreesOfFreedom();
  const canBeNegative = table.sample.y.some((value) => value < 0);
  const { usesMap } = traitsOf(name);
  return shared.map((common, k) => {
    const flags = common.filter((flag) => usesMap || !mapFlags.includes(flag));
    const hasNoSample = name === "direct" && flags.includes("unsampled");
    const estimate = hasNoSample ? Number.NaN : answers.estimate[k];
    const variance = Number.isNaN(estimate) ? Number.NaN : answers.variance[k];
    if (k < region && isLinear(name)) flags.push("excludes-bias");
    if (k < region && name === "regression" && variance > 0) flags.push("conservative-variance");
    if (estimate < 0 && !canBeNegative) flags.push("negative-estimate");
    if (name === "combined" && Number.isNaN(estimate)) flags.push("stratum-unsampled");
    return {
      estimator: name,
      area: survey.areas[k] ?? null,
      estimate,
      variance,
      conservativeVariance: answers.conservativeVariance[k],
      degreesOfFreedom,
      n: table.areaCount[k],
      flags: flags.concat(answers.flagsOf(k)),
      components:
        parts && Object.fromEntries(mseParts.map((part, i) => [part, parts[k * mseParts.length + i]])),
    };
  });
}

export function checkOneVariable({ benchmark }: EstimationOptions, variableCount: number): void {
  if (benchmark === undefined || variableCount === 1) return;
  throw usageError(
    "benchmark",
    "is one variable's total, but --y names several. Estimate them one at a time.",
  );
}

/** What `--benchmark` multiplies an estimator by; NaN if its regional total is not positive. */
export function benchmarkFactor(totals: Estimate[], benchmark: number): number {
  const { estimate } = totals[totals.length - 1];
  return estimate > 0 ? benchmark / estimate : Number.NaN;
}

/** The rows of one estimator, as totals or means, and scaled to the benchmark if there is one. */
export function rowsOf(
  variable: string,
  totals: Estimate[],
  survey: Survey,
  options: EstimationOptions,
): EstimateRow[] {
  const { benchmark, statistic } = options;
  const critical = criticalValues(options.confidence);
  const factor = benchmark === undefined ? 1 : benchmarkFactor(totals, benchmark);
  return totals.map((total, k) => {
    const scale = statistic === "mean" ? 1 / survey.frame.areaSize[k] : 1;
    if (benchmark === undefined) return estimateRow(total, { variable, critical, scale });
    if (total.area === null && factor > 0) {
      const { components: _, ...rest } = total;
      const official = { ...rest, estimate: benchmark, variance: Number.NaN, flags: ["official-total"] };
      return estimateRow(official, { variable, critical, scale });
    }
    const flags = [...(total.flags ?? []), factor > 0 ? "benchmarked" : "not-benchmarked"];
    return estimateRow({ ...total, flags }, { variable, critical, scale: scale * factor });
  });
}
