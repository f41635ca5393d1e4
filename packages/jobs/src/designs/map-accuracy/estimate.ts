import { type EstimateRow, isUnmapped, type Warn } from "@areaframe/base";
import {
  type Assessment,
  assessMap,
  designOf,
  errorMatrix,
  type MapAccuracyEstimator,
  type MorePoints,
  mapAccuracyEstimators,
  pointsToHalveMargin,
  sampledArea,
} from "@areaframe/core/map-accuracy";
import { estimateRow, finiteOrNull } from "@areaframe/core/statistics";
import type { JobContext } from "../../framework/context.ts";
import type { Outcome } from "../../framework/job.ts";
import { chooseEstimators, namesOf } from "../../shared/choose-estimators.ts";
import { rowSettings } from "../../shared/row-settings.ts";
import { varianceGroups } from "../../shared/variance-groups.ts";
import { describeAccuracies } from "./accuracies.ts";
import { checkClasses, flagsOfEstimate, warnOfHiddenClass, warnOfZeroErrors } from "./flags.ts";
import type { EstimateOptions } from "./options.ts";
import { type LabelledMatrix, readSample } from "./read-sample.ts";
import type { MapAccuracyDetails, MapAccuracyRow } from "./results.ts";
import { shares, summarizeEstimate } from "./summary.ts";

export async function run(
  options: EstimateOptions,
  context: JobContext,
): Promise<Outcome<MapAccuracyRow, MapAccuracyDetails>> {
  const sample = await readSample(options, context);
  const estimators = chooseEstimators(mapAccuracyEstimators, {
    asked: options.estimator,
    refusal: () => undefined,
  });
  const unsampled = checkClasses(sample, context.warn);
  const groups = groupClasses(sample, options.collapseStrata, context.warn);

  const design = designOf(sample.matrix, groups);
  const assessment = assessMap(sample.matrix, design, options.confidence);
  const hidden = assessment.areas.map(({ estimate }, k) =>
    estimate > 0 ? pointsToHalveMargin(sample.matrix, design, k, options.confidence) : [],
  );
  for (const [k, needed] of hidden.entries())
    warnOfHiddenClass(sample.classes[k], needed, sample.classes, context.warn);
  const assessed = { ...sample, unsampled, groups, assessment, hidden };
  const rows = rowsByClass(estimators, assessed, options);
  const details = detailsOf(assessed, options);

  const estimated = areaRows("stratified", assessed, options);
  const mapped = areaRows("pixel-count", assessed, options);
  warnOfZeroErrors(estimated, details, context.warn);
  const summary = summarizeEstimate(estimated, mapped, details, options.confidence, sample.classNames);
  const [recommended] = estimators.toSorted(
    (a, b) => mapAccuracyEstimators[a].preference - mapAccuracyEstimators[b].preference,
  );
  return { rows, details: { summary, recommended, ...details }, flags: flagsOfEstimate };
}

interface AssessedMap extends LabelledMatrix {
  unsampled: MapAccuracyDetails["excludedAreas"];
  groups: number[][];
  assessment: Assessment;
  hidden: MorePoints[][];
}

/** The map classes that have both area and points, in the groups that share a variance. */
function groupClasses(
  { sampleFile, classes, matrix }: LabelledMatrix,
  collapse: boolean,
  warn: Warn,
): number[][] {
  const strata = classes.flatMap((_, k) => (matrix.areas[k] > 0 && matrix.points[k] > 0 ? k : []));
  const design = {
    file: sampleFile,
    names: strata.map((k) => classes[k]),
    sizes: strata.map(() => Infinity),
    sampleSizes: strata.map((k) => matrix.points[k]),
  };
  return varianceGroups(design, collapse, warn).map((group) => group.map((h) => strata[h]));
}

/** One estimator's row for each class. */
function areaRows(
  estimator: MapAccuracyEstimator,
  { classes, matrix, assessment, unsampled, groups, hidden }: AssessedMap,
  options: EstimateOptions,
): EstimateRow[] {
  const { area, needs } = mapAccuracyEstimators[estimator];
  const settings = rowSettings(options, sampledArea(matrix));
  const isCollapsed = groups.some((group) => group.length > 1);
  return classes.flatMap((variable, k) => {
    // Pixels without data are a stratum where points were drawn in them, but no kind of land.
    if (isUnmapped(variable) && assessment.areas[k].estimate === 0) return [];
    const answer = { ...area(matrix, assessment, k), estimator };
    if (options.interval === "textbook") answer.limits = undefined;
    if (needs === "map") return estimateRow({ ...answer, flags: ["map-only"] }, { ...settings, variable });
    const row = estimateRow(answer, { ...settings, variable });
    const raised = [
      matrix.areas[k] === 0 && "not-mapped",
      unsampled.length > 0 && "excludes-unsampled-classes",
      isCollapsed && "collapsed-strata",
      hidden[k].length > 0 && "may-be-hidden",
      (row.lower ?? 0) < 0 && "interval-below-zero",
    ].filter((flag) => flag !== false);
    return { ...row, flags: row.estimate === null ? ["unsampled-class"] : [...raised, ...row.flags] };
  });
}

/** Class by class, and within a class in the table's order. */
function rowsByClass(
  estimators: readonly MapAccuracyEstimator[],
  assessed: AssessedMap,
  options: EstimateOptions,
): MapAccuracyRow[] {
  const { classNames } = assessed;
  const byEstimator = namesOf(mapAccuracyEstimators)
    .filter((name) => estimators.includes(name))
    .map((name) => areaRows(name, assessed, options));
  return byEstimator[0]
    .flatMap((_, k) => byEstimator.map((rows) => rows[k]))
    .map((row) => (classNames.size ? { ...row, className: classNames.get(row.variable) ?? null } : row));
}

function detailsOf(
  { classes, matrix, assessment, unit, unsampled, unmapped }: AssessedMap,
  options: EstimateOptions,
): MapAccuracyDetails {
  const regionArea = sampledArea(matrix);
  const { counts, proportions } = errorMatrix(matrix);
  return {
    unit: options.statistic === "mean" ? shares : unit,
    regionArea,
    excludedAreas: [...unsampled, ...unmapped],
    errorMatrix: {
      classes,
      counts,
      proportions: proportions.map((row) => row.map(finiteOrNull)),
    },
    ...describeAccuracies(assessment, classes, options),
  };
}
