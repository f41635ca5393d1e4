/** The answers for the items of one sample. What they share follows from the design, never from their values. */
import type { EstimateRow, Warn } from "@areaframe/base";
import { estimateRow, finiteOrNull, isAmount, sum } from "@areaframe/core/statistics";
import {
  DomainEstimator,
  type PreparedWeights,
  type StratifiedEstimator,
  thinStratum,
  uncalibrated,
} from "@areaframe/core/stratified";
import type { JobContext } from "../framework/context.ts";
import type { Item } from "../shared/label-items.ts";
import { rowSettings } from "../shared/row-settings.ts";
import { varianceGroups } from "../shared/variance-groups.ts";
import { checkXTotal } from "../shared/x-total.ts";
import type { Answer } from "./answers.ts";
import { classicAnswers } from "./classic-answers.ts";
import type { EstimateOptions } from "./options.ts";
import type { StratifiedSample } from "./read-sample.ts";
import type { EstimateDetails, Fit } from "./results.ts";
import {
  beyondClassic,
  type Estimator,
  isClassic,
  isWeighted,
  recommendedOf,
  surveyEstimators,
} from "./survey-estimators.ts";
import { domainAnswerers, type Weighting, weightedDesignOf, weightingOf } from "./weighted-answers.ts";

export interface ItemEstimate extends PreparedSample {
  item: Item;
  rows: EstimateRow[];
  fits: Fit[];
}

/** What all figures from one sample share. */
export interface PreparedSample {
  sample: StratifiedSample;
  survey: Survey;
  /** The flags that every row of an estimator has. */
  flagsOfEstimator(estimator: string): string[];
  recommended: Estimator;
  /** Whether every unit was observed. */
  isCensus: boolean;
  /** Whether the recommended estimator's error allows for a spatially balanced draw. */
  creditsBalance: boolean;
  /** The strata whose few units give most of the error, if any do. */
  thinStrata?: number[];
  auxiliaries: Pick<EstimateDetails, "auxiliary" | "auxiliaries">;
  weightChanges: NonNullable<EstimateDetails["weightChanges"]>;
}

export function prepareSample(
  sample: StratifiedSample,
  options: EstimateOptions,
  context: JobContext,
): PreparedSample {
  const survey = prepareSurvey(sample, options, context);
  const { design, estimators, weightings } = survey;
  const { isMismatch, ...auxiliaries } = checkAuxiliaries(sample, design, context.warn);
  const recommended = recommendedOf(estimators, sample.x.length, design.degreesOfFreedom);
  const thin = thinStratum(design);
  return {
    sample,
    survey,
    flagsOfEstimator: (name) =>
      isMismatch && name !== "expansion" && name !== "post-stratified" ? ["x-total-mismatch"] : [],
    recommended,
    isCensus: design.degreesOfFreedom === 0,
    creditsBalance: !weightings.some(({ estimator }) => estimator === recommended),
    thinStrata: thin === undefined ? undefined : survey.groups[thin],
    auxiliaries,
    weightChanges: weightings.flatMap(({ changes }) => changes ?? []),
  };
}

/** The sample as the estimators take it. */
export interface Survey {
  /** The strata that share a variance. */
  groups: number[][];
  design: PreparedWeights;
  estimators: Estimator[];
  /** For those of the estimators that are not computed from the strata's moments. */
  weightings: Weighting[];
}

/** The clusters that each stratum could give. Drawn with replacement they have no end, unless one was certain. */
function populationsOf({
  isFinite: areCounted,
  areAreas,
  sizes,
  members,
  weights,
}: StratifiedSample): number[] {
  if (areCounted) return sizes;
  return members.map((rows) => (!areAreas && rows.length === 1 && weights[rows[0]] === 1 ? 1 : Infinity));
}

function prepareSurvey(sample: StratifiedSample, options: EstimateOptions, context: JobContext): Survey {
  const { items, areas, sizes, weights, postStrata, x } = sample;
  const populations = populationsOf(sample);
  const groups = varianceGroups({ ...sample, sizes: populations }, options.collapseStrata, context.warn);
  const estimators = surveyEstimators(sample, options);
  const isBeyond = beyondClassic(sample) !== undefined;
  const weighted = estimators.filter(isWeighted).filter((name) => isBeyond || !isClassic(name));
  // A stratum's moments, and a row of the result, weigh far more than a row of the sample.
  const domains = (areas?.names.length ?? 0) * estimators.length;
  const passes = weighted.length * (1 + x.length) * weights.length;
  const products = areas && postStrata ? postStrata.sizes.length ** 2 : 0;
  context.spend(
    (100 * (sizes.length + domains) + passes) * items.length +
      products +
      (weighted.length && x.length ** 2 * weights.length),
    "Ask for fewer --y columns, areas or estimators.",
  );
  const weightings = weighted.map((name) => weightingOf(name, sample, context.warn));
  return { groups, design: weightedDesignOf(sample, groups, populations), estimators, weightings };
}

function checkAuxiliaries(
  { x, cluster }: StratifiedSample,
  design: PreparedWeights,
  warn: Warn,
): Pick<EstimateDetails, "auxiliary" | "auxiliaries"> & { isMismatch: boolean } {
  if (x.length === 0) return { auxiliary: null, isMismatch: false };
  const expansion = new DomainEstimator(design, uncalibrated(design.weights));
  const rows = cluster.map((_, row) => row);
  const checks = x.map((auxiliary) => {
    const { estimate, textbook } = expansion.estimate(auxiliary.values, rows, "total");
    return checkXTotal(auxiliary, { estimate, ...textbook }, warn);
  });
  if (x.length === 1) return checks[0];
  return {
    auxiliary: null,
    auxiliaries: checks.map(({ auxiliary }, k) => ({ name: x[k].name, ...auxiliary })),
    isMismatch: checks.some(({ isMismatch }) => isMismatch),
  };
}

/** Those of the estimators that are computed from the strata's moments. */
export function classicOf(sample: StratifiedSample, { estimators }: Survey): StratifiedEstimator[] {
  return beyondClassic(sample) ? [] : estimators.filter(isClassic);
}

export function estimateItems(prepared: PreparedSample, options: EstimateOptions): ItemEstimate[] {
  const { sample, survey, flagsOfEstimator } = prepared;
  const { groups, design, weightings } = survey;
  const classic = classicOf(sample, survey);
  const fromMoments = classic.length ? classicAnswers(sample, groups, classic, options) : undefined;
  const answerers = domainAnswerers(sample, design, weightings, options);
  const { critical, scale } = rowSettings(options, sum(sample.sizes));
  return sample.items.map((item) => {
    const { variable, values } = item;
    const rows: EstimateRow[] = [];
    const fits: Fit[] = [];
    const y = values();
    const settings = { variable, critical, isAmount: options.interval !== "textbook" && isAmount(y) };
    const add = (answer: Answer, factor: number): void => {
      const { area, estimator, coefficient = Number.NaN, degreesOfFreedom, clusters } = answer;
      answer.flags.push(...flagsOfEstimator(estimator));
      rows.push(estimateRow(answer, { ...settings, scale: factor }));
      fits.push({
        variable,
        ...(area && { area }),
        estimator,
        coefficient: finiteOrNull(coefficient),
        degreesOfFreedom: degreesOfFreedom || 0,
        ...(options.cluster && { clusters }),
      });
    };
    // A weighted answer is already a mean if one was asked for, as its divisor is an estimate too.
    for (const answer of fromMoments?.(y) ?? []) add(answer, scale);
    for (const { answerOf } of answerers) add(answerOf(y, item.isLabel).answer, 1);
    return { ...prepared, item, rows, fits };
  });
}
