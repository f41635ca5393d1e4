import {
  countOf,
  type EstimateRow,
  formatNumber,
  formatPercent,
  formatToError,
  isUnmapped,
  listOf,
  quote,
} from "@areaframe/base";
import { areaProportions, assessMap, sampledArea } from "@areaframe/core/map-accuracy";
import { estimateFlags, estimateRow, finiteOrNull, sum } from "@areaframe/core/statistics";
import type { JobContext } from "../../framework/context.ts";
import type { Outcome } from "../../framework/job.ts";
import { rowSettings } from "../../shared/row-settings.ts";
import { varianceGroups } from "../../shared/variance-groups.ts";
import { describeInterval, percentText } from "../../shared/wording.ts";
import { describeAccuracies } from "./accuracies.ts";
import type { MapAccuracyDetails, MapAccuracyRow } from "./jobs.ts";
import { type MapAccuracyOptions, readMatrix } from "./read-matrix.ts";
import { checkClasses, warnOfZeroErrors } from "./warnings.ts";

const flags: Record<string, string> = {
  ...estimateFlags,
  "map-only": "This is the mapped area. It has no standard error, and the map's mistakes bias it.",
  "unsampled-class": "No point was drawn in this map class, so its true area is unknown.",
  "excludes-unsampled-classes":
    "This leaves out the land of map classes without points, so it may be too low.",
  "not-mapped": "The frame gives this class no area: only the points found it.",
  "collapsed-strata": "Map classes with one point share a neighbour's variance, so the error is rough.",
  "interval-below-zero": "The interval reaches below zero: too few points found this class to trust it.",
};

const shares = "shares of the region";

/** Leads with the class whose mapped area is furthest off, in standard errors. */
function summarize(
  estimated: EstimateRow[],
  mapped: EstimateRow[],
  details: MapAccuracyDetails,
  level: number,
  classNames: ReadonlyMap<string, string>,
): string[] {
  const labelOf = (code: string): string =>
    classNames.has(code) ? `${classNames.get(code)} (${code})` : code;
  const misses = estimated.map(({ estimate, se }, k) =>
    se ? Math.abs((estimate ?? 0) - (mapped[k].estimate ?? 0)) / se : 0,
  );
  const worst = misses.indexOf(Math.max(...misses));
  const { estimate, lower, upper } = details.overallAccuracy;
  const range = `${percentText(level)} interval ${formatPercent(lower)} to ${formatPercent(upper)}`;
  const summary = [
    `The map's overall accuracy is ${formatPercent(estimate)} (${range}), from ${countOf(estimated[0].n, "point")}.`,
  ];
  if (misses[worst] > 0) {
    const row = estimated[worst];
    const unit = details.unit === shares ? "of the region" : details.unit;
    const shown = formatToError(mapped[worst].estimate, row.se);
    summary.push(
      `Its clearest bias is in class ${quote(labelOf(row.variable))}, which covers ${describeInterval(row, level, unit)} where the map shows ${shown}.`,
    );
  }
  const left = sum(details.excludedAreas.map(({ area }) => area));
  if (left > 0) {
    const share = formatNumber((100 * left) / (left + details.regionArea), 2);
    summary.push(
      `The figures leave out ${share}% of the frame, which has no points: ${listOf(details.excludedAreas.toSorted((a, b) => b.area - a.area).map((item) => labelOf(item.class)))}.`,
    );
  }
  return summary;
}

export async function run(
  options: MapAccuracyOptions,
  context: JobContext,
): Promise<Outcome<MapAccuracyRow, MapAccuracyDetails>> {
  const input = await readMatrix(options, context);
  const { classes, classNames, matrix } = input;
  const unsampled = checkClasses(input, context.warn);
  const strata = classes.flatMap((_, k) => (matrix.areas[k] > 0 && matrix.points[k] > 0 ? k : []));
  const sampleSizes = strata.map((k) => matrix.points[k]);
  const design = {
    file: input.sampleFile,
    names: strata.map((k) => classes[k]),
    sizes: strata.map(() => Infinity),
    sampleSizes,
  };
  const groups = varianceGroups(design, options.collapseStrata, context.warn).map((group) =>
    group.map((h) => strata[h]),
  );
  const assessment = assessMap(matrix, groups);

  const regionArea = sampledArea(matrix);
  const { critical, scale } = rowSettings(options, regionArea);
  const n = sum(sampleSizes);
  // Pixels without data are a stratum where points were drawn in them, but no kind of land.
  const shown = classes.flatMap((name, k) =>
    isUnmapped(name) && assessment.areas[k].estimate === 0 ? [] : k,
  );
  const estimated = shown.map((k) => {
    const figure = assessment.areas[k];
    const row = estimateRow(
      { ...figure, estimator: "stratified", n },
      { variable: classes[k], critical, scale },
    );
    const raised = [
      matrix.areas[k] === 0 && "not-mapped",
      unsampled.length > 0 && "excludes-unsampled-classes",
      groups.length < strata.length && "collapsed-strata",
      (row.lower ?? 0) < 0 && "interval-below-zero",
    ].filter((flag) => flag !== false);
    return { ...row, flags: row.estimate === null ? ["unsampled-class"] : [...raised, ...row.flags] };
  });
  const mapped = shown.map((k) => {
    const figure = { estimate: matrix.areas[k], variance: Number.NaN, degreesOfFreedom: 0 };
    return estimateRow(
      { ...figure, estimator: "pixel-count", n: matrix.points[k], flags: ["map-only"] },
      { variable: classes[k], critical, scale },
    );
  });
  const details: MapAccuracyDetails = {
    unit: options.statistic === "mean" ? shares : input.unit,
    regionArea,
    excludedAreas: [...unsampled, ...input.unmapped],
    errorMatrix: {
      classes,
      counts: matrix.counts.map((row) => [...row]),
      proportions: areaProportions(matrix).map((row) => row.map(finiteOrNull)),
    },
    ...describeAccuracies(assessment, classes, critical),
  };
  warnOfZeroErrors(estimated, details, context.warn);
  const { estimator: wanted = ["stratified", "pixel-count"] } = options;
  const rows = estimated
    .flatMap((row, k) => [row, mapped[k]])
    .filter(({ estimator }) => wanted.some((name) => name === estimator))
    .map((row) => (classNames.size ? { ...row, className: classNames.get(row.variable) ?? null } : row));
  const recommended = wanted.includes("stratified") ? "stratified" : "pixel-count";
  return {
    rows,
    details: {
      summary: summarize(estimated, mapped, details, options.confidence, classNames),
      recommended,
      ...details,
    },
    flags,
  };
}
