import { type EstimateRow, isRegion } from "@areaframe/base";
import {
  type EstimatorName,
  extrapolatedShares,
  isLinear,
  notableShare,
  type SampleFits,
  type Tabulation,
  traitsOf,
  unsampledCellShares,
} from "@areaframe/core/small-area";
import {
  benchmarkedRow,
  benchmarkFactor,
  criticalValues,
  type Estimate,
  estimateRow,
  isAmount,
  officialRow,
  withError,
} from "@areaframe/core/statistics";
import { usageError } from "../framework/usage.ts";
import { withinLand } from "./land-limit.ts";
import type { EstimationOptions } from "./options.ts";
import type { NamedValues, Survey } from "./survey.ts";

/** The flags that matter only to an estimator that uses the map. */
const mapFlags = ["extrapolated", "partly-unseen", "x-total-mismatch"];

/** For each target, the flags that come of the design and the map, whatever was observed. */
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
    const k = frame.area[cell];
    const district = frame.district ? [frame.areaCount + 1 + frame.district[k]] : [];
    for (const target of [k, frame.areaCount, ...district]) flags[target].add(flag);
  });
  return flags.map((own) => [...own]);
}

/** What the estimators of one variable share. */
export interface Loaded {
  fits: SampleFits;
  survey: Survey;
  /** From `designFlags`. */
  shared: string[][];
  /** For each target, the variance owed to land that was not seen. */
  unseen?: Float64Array;
}

/** The `shared` flags, and one for each area or district whose few segments miss most of this variable. */
export function withUnsampledStrata({ fits, shared }: Loaded): string[][] {
  const { frame, areaCount } = fits.table;
  const shares = unsampledCellShares(fits.lines);
  return shared.map((flags, k) =>
    k !== frame.areaCount && areaCount[k] > 0 && shares[k] > 0.5 ? [...flags, "mostly-unsampled"] : flags,
  );
}

/** One estimator's totals for the sample now loaded, in the order of `survey.places`. */
export function totalsOf(name: EstimatorName, { fits, survey, shared, unseen }: Loaded): Estimate[] {
  const { table } = fits;
  const { usesMap, make } = traitsOf(name);
  const answers = make(fits)();
  const designDegrees = table.degreesOfFreedom();
  return survey.places.map((place) => {
    const k = place.target;
    const flags = shared[k].filter((flag) => usesMap || !mapFlags.includes(flag));
    const hasNoSample = name === "direct" && flags.includes("unsampled");
    const estimate = hasNoSample ? Number.NaN : answers.estimate[k];
    const variance = Number.isNaN(estimate) ? Number.NaN : answers.variance[k];
    if (!isRegion(place) && isLinear(name)) flags.push("excludes-bias");
    if (!isRegion(place) && name === "regression" && variance > 0) flags.push("conservative-variance");
    if (name === "combined" && Number.isNaN(estimate)) flags.push("stratum-unsampled");
    const total = {
      estimator: name,
      area: place.area,
      district: place.district,
      estimate,
      variance,
      conservativeVariance: answers.conservativeVariance[k],
      degreesOfFreedom: fits.degreesOf(answers, k) ?? designDegrees,
      skewness: answers.spreads?.[k]?.skewness,
      n: table.areaCount[k],
      flags: flags.concat(answers.flagsOf(k)),
      components: answers.componentsOf(k),
    };
    // The region's total by a 1978 estimator is the survey's alone.
    const restsOnMap = usesMap && !(isLinear(name) && isRegion(place));
    return restsOnMap && unseen ? withError(total, "unseen", unseen[k]) : total;
  });
}

export function checkOneVariable({ benchmark }: EstimationOptions, variableCount: number): void {
  if (benchmark === undefined || variableCount === 1) return;
  throw usageError(
    "benchmark",
    "is one variable's total, but --y names several. Estimate them one at a time.",
  );
}

/** The rows of one estimator, as totals or means, and scaled to the benchmark if there is one. */
export function rowsOf(
  { name: variable, values, isAmount: given, land }: NamedValues,
  totals: Estimate[],
  survey: Survey,
  options: EstimationOptions,
): EstimateRow[] {
  const { frame, places } = survey;
  const { benchmark, benchmarkSe, statistic } = options;
  const critical = criticalValues(options.confidence);
  const cutsAtZero = options.interval !== "textbook";
  const settings = { variable, critical, isAmount: given ?? isAmount(values), cutsAtZero };
  const rows = totals.map((total, i) => {
    const own =
      statistic === "mean" ? { ...settings, scale: 1 / frame.areaSize[places[i].target] } : settings;
    if (benchmark === undefined) return estimateRow(total, own);
    const factor = benchmarkFactor(totals[totals.length - 1].estimate, benchmark);
    return isRegion(total) && factor > 0
      ? officialRow(total, { benchmark, benchmarkSe }, own)
      : benchmarkedRow(total, factor, { benchmark, benchmarkSe }, own);
  });
  return withinLand(rows, land, survey, options);
}
