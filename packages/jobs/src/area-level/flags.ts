import { countOf, formatNumber, listOf, quote, type Warn } from "@areaframe/base";
import {
  type AreaLevelFit,
  type AreaLevelSurvey,
  hasVariance,
  leastDegrees,
  outlierLimit,
  straysFromDirect,
} from "@areaframe/core/area-level";
import { type Estimate, estimateFlags } from "@areaframe/core/statistics";
import { benchmarkFlags } from "../shared/benchmark.ts";
import type { EstimateOptions } from "./options.ts";
import type { AreaFrame } from "./read-frame.ts";

export const areaLevelFlags: Record<string, string> = {
  ...estimateFlags,
  unsampled: "There is no direct estimate here, so the model's rests on the covariates and the other areas.",
  "no-variance": "The standard error that was given is zero or missing, so the error is unknown.",
  "se-imputed":
    "The standard error that was given is zero or missing. The model took one from the other areas.",
  "no-area-effect":
    "The variance between areas was estimated as zero, so the estimate is the line's value alone.",
  extrapolated: "A covariate lies well outside its range among the areas that have a direct estimate.",
  "partly-unseen":
    "Over a tenth is under cloud or off the map, and counts as its stratum's mapped share; the error does not allow for the land not seen.",
  "group-unsampled": "It depends on a group in which no area has a direct estimate, and so no intercept.",
  "not-fitted": `The model needs ${leastDegrees} more direct estimates than it has coefficients, and ${leastDegrees} standard errors above zero.`,
  "survey-total":
    "This is the survey's own total, or the sum of its figures, to which the areas were scaled.",
  "noisy-errors":
    "The standard errors are taken as exact. If low estimates come with small ones, this is too low.",
  incomplete: "Some areas have no direct estimate, so these have no sum.",
  ...benchmarkFlags,
};

interface Modelled {
  variable: string;
  survey: AreaLevelSurvey;
  frame: AreaFrame;
  options: EstimateOptions;
}

/** Of the leading estimator's fit. */
export function warnOfModel(
  modelled: Modelled,
  estimator: string,
  fit: AreaLevelFit | undefined,
  warn: Warn,
): void {
  const { variable, survey, frame, options } = modelled;
  const name = quote(variable);
  if (!fit) {
    warn(
      "not-fitted",
      `The model cannot be fitted to ${name}. ${areaLevelFlags["not-fitted"]} Give more areas, or fewer covariates or groups.`,
    );
    return;
  }
  const { line, residuals, predictions } = fit;
  const report = (
    code: string,
    applies: (area: number) => boolean,
    text: (areas: string) => string,
  ): void => {
    const areas = frame.names.filter((_, area) => applies(area));
    if (areas.length) warn(code, text(`${countOf(areas.length, "area")} (${listOf(areas)})`), areas);
  };
  report(
    "se-imputed",
    (area) => !Number.isNaN(survey.y[area]) && !hasVariance(survey, area),
    (areas) =>
      `The standard error of ${name} is zero or missing in ${areas}. That is not taken to mean exact: the model uses what the other areas suggest. For a true census, give a very small one.`,
  );
  report(
    "group-unsampled",
    (area) => Number.isNaN(predictions[area].estimate),
    (areas) =>
      `${name} cannot be predicted in ${areas}, whose group has no direct estimate. Join it to another.`,
  );
  const farthest = outlierLimit(fit);
  report(
    "outliers",
    (area) => Math.abs(residuals[area]) > farthest,
    (areas) =>
      `${name} is far from what the model predicts in ${areas}. Nothing was left out; check the figures, as the model may not suit such an area.`,
  );
  const dropped = frame.x.flatMap(({ name }, j) => (line.kept[j] ? [] : name));
  if (dropped.length)
    warn(
      "auxiliary-dropped",
      `The model leaves out ${listOf(dropped)}: constant within groups, or implied by the other covariates.`,
    );
  if (line.areaVariance === 0) {
    const consequence =
      options.interval === "robust"
        ? "The errors and intervals allow for the larger values that these data cannot rule out."
        : "The textbook errors take that to be exact, and may be far too small.";
    warn(
      "no-area-effect",
      `The variance of ${name} between areas was estimated as zero, so every estimate lies on the fitted line. ${consequence}`,
    );
  }
  if (survey.sampleSizes && estimator === "fay-herriot") {
    warn(
      "noisy-errors",
      `fay-herriot takes the standard errors of ${name} as exact. Where a low estimate comes with a small one, as for a crop, its estimates are too low: use fay-herriot-smoothed.`,
    );
  }
  if (fit.factor !== undefined && Math.abs(Math.log(fit.factor)) > Math.log(1.25)) {
    warn(
      "model-misfit",
      `The model's areas of ${name} had to be multiplied by ${formatNumber(fit.factor, 3)} to add up as the direct estimates do. That happens with a rare crop or very few units an area, and the areas' intervals may then not hold.`,
    );
  }
  warnOfUnevenAreas(modelled, warn);
}

/** One variance between areas cannot suit totals of very different size. The standard errors show that, in any unit. */
function warnOfUnevenAreas({ variable, survey, options }: Modelled, warn: Warn): void {
  if (survey.sizes || options.statistic === "mean") return;
  const amounts = survey.y.filter((value) => value > 0).sort();
  const tenth = Math.floor(amounts.length / 10);
  if (!(amounts[amounts.length - 1 - tenth] > 10 * amounts[tenth])) return;
  warn(
    "uneven-areas",
    `The totals of ${quote(variable)} differ over tenfold, but the model gives all areas one variance, so the largest may have too narrow an interval. Give each area's size with --size.`,
  );
}

export function warnOfMeans(variable: string, file: string, warn: Warn): void {
  warn(
    "not-totals",
    `In ${file} the areas of ${quote(variable)} do not add up to the region's row, but are read as totals. If they are means, give --statistic mean.`,
  );
}

export function warnOfSharedClasses(variables: string[], warn: Warn): void {
  warn(
    "shared-classes",
    `The same --classes predict each of ${listOf(variables)}. To give each its own, run them one at a time with --variable.`,
  );
}

/** The survey's own total is unbiased, so a model whose sum lies outside its interval is seen to fail. */
export function warnOfStrayingSum(variable: string, model: Estimate, direct: Estimate, warn: Warn): void {
  if (!straysFromDirect(model, direct)) return;
  warn(
    "sum-strays",
    `The model's areas of ${quote(variable)} add up to ${formatNumber(model.estimate)}, over two standard errors from the survey's ${formatNumber(direct.estimate)}. Give that as --benchmark, with --benchmark-se.`,
  );
}
