import type { EstimateRow, Warn } from "@areaframe/base";
import {
  byPreference,
  type EstimatorName,
  findOutliers,
  isModelled,
  rSquaredOf,
  traitsOf,
  unseenVariances,
} from "@areaframe/core/small-area";
import {
  benchmarkFactor,
  type Estimate,
  finiteOrNull,
  relativeEfficiency,
  usableVariance,
} from "@areaframe/core/statistics";
import { checkBenchmark } from "../shared/benchmark.ts";
import { checkModels } from "./check-models.ts";
import { describeFit, describeSlopedModel, scatterOf } from "./fit-details.ts";
import {
  warnOfAbsence,
  warnOfDroppedAuxiliaries,
  warnOfLongTails,
  warnOfOutliers,
  warnOfUnfitted,
} from "./flags.ts";
import { warnOfExcess } from "./land-limit.ts";
import type { EstimationOptions } from "./options.ts";
import type { VariableDetails } from "./results.ts";
import { type Loaded, rowsOf, totalsOf, withUnsampledStrata } from "./rows.ts";
import type { AreaSample, NamedValues } from "./survey.ts";

interface Setting extends Loaded {
  names: EstimatorName[];
  sample: AreaSample;
  options: EstimationOptions;
  warn: Warn;
}

type Totals = (name: EstimatorName) => Estimate[];

/** The rows and details of the variable that is now loaded. */
export function estimateVariable(
  variable: NamedValues,
  setting: Setting,
): { rows: EstimateRow[]; details: VariableDetails } {
  const { names, fits, survey, sample, options, warn } = setting;
  const { name } = variable;
  const unseen =
    survey.unseenOfCells && !fits.isTextbook
      ? unseenVariances(fits.lines, survey.unseenOfCells, sample.unseenShare)
      : undefined;
  const shared = withUnsampledStrata(setting);
  const needed = new Set<EstimatorName>([...names, "direct", "regression", "eblup", "hierarchical"]);
  const totals = new Map([...needed].map((own) => [own, totalsOf(own, { ...setting, shared, unseen })]));
  const of: Totals = (own) => totals.get(own) as Estimate[];

  const model = fits.predictor("eblup")?.model;
  const recommended = recommend(names, of, model?.isSeparable ?? false);
  const outliers = model ? findOutliers(model, fits.lines) : [];
  const isFitted = model !== undefined && model.status !== "inseparable";
  if (!isFitted && names.includes("eblup")) warnOfUnfitted(name, recommended, warn);
  if (model) warnOfDroppedAuxiliaries(model, sample, warn);
  warnOfOutliers(name, outliers, sample, warn);
  warnOfAbsence(name, fits.table, survey, warn);
  if (fits.canModel) warnOfLongTails(name, fits.slopedModel().spread.kurtosis, warn);
  const checked = fits.canModel ? checkModels(name, of, setting) : undefined;

  const { effects } = traitsOf(recommended);
  const auxiliaries = sample.x.map((auxiliary) => auxiliary.name);
  const withMap = regionOf(of(effects ? recommended : isFitted ? "eblup" : "regression"));
  const details: VariableDetails = {
    variable: name,
    recommended,
    fit: isFitted ? describeFit(model, survey, auxiliaries) : null,
    hierarchical: fits.canModel ? describeSlopedModel(fits, effects ?? "by-size", survey, auxiliaries) : null,
    rSquared: finiteOrNull(rSquaredOf(fits.table.sample)),
    gain: finiteOrNull(relativeEfficiency(withMap, regionOf(of("direct")))),
    scatter: scatterOf(fits.table.sample, auxiliaries[0], outliers),
  };
  if (options.benchmark !== undefined) {
    details.benchmark = describeScaling(names, of, options.benchmark);
    checkBenchmark(options, regionOf(of(recommended)), warn);
  }
  const rows = names.map((own) => rowsOf(variable, checked?.get(own) ?? of(own), survey, options));
  warnOfExcess(rows[names.indexOf(recommended)], warn);
  return { rows: rows.flat(), details };
}

function regionOf(totals: Estimate[]): Estimate {
  return totals[totals.length - 1];
}

/** The most preferred estimator to which the design gives a variance. What was observed has no say. */
function recommend(names: EstimatorName[], of: Totals, isSeparable: boolean): EstimatorName {
  const ranked = byPreference(names);
  return (
    ranked.find((name) => usableVariance(regionOf(of(name))) >= 0 && (isSeparable || !isModelled(name))) ??
    ranked[0]
  );
}

function describeScaling(
  names: EstimatorName[],
  of: Totals,
  benchmark: number,
): VariableDetails["benchmark"] {
  return names.map((estimator) => ({
    estimator,
    estimate: finiteOrNull(regionOf(of(estimator)).estimate),
    se: finiteOrNull(Math.sqrt(usableVariance(regionOf(of(estimator))))),
    factor: finiteOrNull(benchmarkFactor(regionOf(of(estimator)).estimate, benchmark)),
  }));
}
