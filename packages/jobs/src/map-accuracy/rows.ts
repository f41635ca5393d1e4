/** The result's rows: class by class, and within a class each estimator's counties and then its region. */
import { type EstimateRow, isUnmapped } from "@areaframe/base";
import {
  type Assessment,
  type ClassArea,
  type Design,
  type MapAccuracyEstimator,
  type MorePoints,
  mapAccuracyEstimators,
  sampledLand,
  weightedPoints,
} from "@areaframe/core/map-accuracy";
import { estimateRow, type RowSettings, sum } from "@areaframe/core/statistics";
import { namesOf } from "../shared/choose-estimators.ts";
import { rowSettings } from "../shared/row-settings.ts";
import type { EstimateOptions } from "./options.ts";
import type { LabelledSample, NamedCounty } from "./read-sample.ts";
import type { MapAccuracyDetails, MapAccuracyRow } from "./results.ts";

export interface AssessedMap extends LabelledSample {
  unsampled: MapAccuracyDetails["excludedAreas"];
  design: Design;
  assessment: Assessment;
  /** The classes in which some point lies, on the map or in truth. */
  seen: number[];
  /** For each class, the points that would halve its upper margin, if that rests on strata where it was not found. */
  hidden: MorePoints[][];
  /** The classes of which the map finds too little for the counties' figures. */
  weak: number[];
}

/** Of a county's land, what may lie on nodata or off the map without a flag. */
export const slightShare = 0.01;

function mappedArea(area: number, n: number): ClassArea {
  return { estimate: area, variance: Number.NaN, degreesOfFreedom: 0, n };
}

/** A row with the flags that apply, or if it has no estimate with the reason. */
function rowOf(
  answer: ClassArea & { estimator: MapAccuracyEstimator; area?: string },
  settings: RowSettings,
  { interval }: EstimateOptions,
  flags: (string | false)[],
  whyUnknown: string,
): EstimateRow {
  const { needs, isModelled } = mapAccuracyEstimators[answer.estimator];
  const limits =
    interval === "textbook" && !(isModelled && answer.area !== undefined) ? undefined : answer.limits;
  const row = estimateRow({ ...answer, limits }, settings);
  const raised = needs === "map" ? ["map-only"] : [...flags, (row.lower ?? 0) < 0 && "interval-below-zero"];
  return {
    ...row,
    flags: row.estimate === null ? [whyUnknown] : [...raised.filter((flag) => flag !== false), ...row.flags],
  };
}

function designFlags({ unsampled, design }: AssessedMap): (string | false)[] {
  return [
    unsampled.length > 0 && "excludes-unsampled-classes",
    design.groups.some(({ strata }) => strata.length > 1) && "collapsed-strata",
  ];
}

/** The classes that have rows. Pixels without data are a stratum where points were drawn in them, but no kind of land. */
function listedClasses({ classes, assessment }: AssessedMap): number[] {
  return [...classes.keys()].filter((k) => !isUnmapped(classes[k]) || assessment.areas[k].estimate !== 0);
}

/** One estimator's row of the whole region, for each class. */
export function regionRows(
  estimator: MapAccuracyEstimator,
  assessed: AssessedMap,
  options: EstimateOptions,
): EstimateRow[] {
  const { classes, sample, design, assessment, mapped, hidden } = assessed;
  const settings = rowSettings(options, design.area);
  const mappedPoints = classes.map(() => 0);
  for (const cell of sample.cells) mappedPoints[cell.mapped] += cell.count;
  return listedClasses(assessed).map((k) => {
    const area =
      mapAccuracyEstimators[estimator].needs === "map"
        ? mappedArea(mapped?.[k] ?? Number.NaN, mappedPoints[k])
        : { ...assessment.areas[k], n: weightedPoints(sample) };
    const flags = [
      mapped?.[k] === 0 && "not-mapped",
      ...designFlags(assessed),
      hidden[k].length > 0 && "may-be-hidden",
    ];
    return rowOf(
      { ...area, estimator },
      { ...settings, variable: classes[k] },
      options,
      flags,
      "unsampled-class",
    );
  });
}

/** One estimator's rows of the counties, by class. A class in which no point lies has none. */
function countyRows(
  estimator: MapAccuracyEstimator,
  assessed: AssessedMap,
  options: EstimateOptions,
): Map<string, EstimateRow[]> {
  const { classes, counties, design, assessment, seen, weak } = assessed;
  const { needs, inCounties, isModelled } = mapAccuracyEstimators[estimator];
  if (!counties || needs === "points") return new Map();
  const areas =
    inCounties?.({ design, counties, classes: seen, confidence: options.confidence }) ??
    seen.map((k) =>
      counties.map(({ mapped, cells }) =>
        mappedArea(mapped?.[k] ?? Number.NaN, sum(cells.map((cell) => (cell.mapped === k ? cell.count : 0)))),
      ),
    );
  const landOf = ({ land, mapped = [] }: NamedCounty): number =>
    land ? sampledLand(design, land) : sum(mapped);
  const { critical } = rowSettings(options, 1);
  const rowsOf = (k: number, own: ClassArea[]): EstimateRow[] =>
    counties.map((county, i) => {
      const [land, { n }] = [landOf(county), own[i]];
      const whyUnknown = Number.isNaN(assessment.areas[k].estimate)
        ? "unsampled-class"
        : county.land && land === 0
          ? "no-sampled-land"
          : undefined;
      const area = whyUnknown && needs !== "map" ? mappedArea(Number.NaN, n) : own[i];
      const settings = { critical, scale: options.statistic === "mean" ? 1 / land : 1, variable: classes[k] };
      const flags = [
        ...designFlags(assessed),
        county.unmappedShare > slightShare && "excludes-unmapped-land",
        weak.includes(k) && "weak-map",
        Boolean(isModelled) && n === 0 && "no-own-points",
      ];
      return rowOf(
        { ...area, estimator, area: county.name },
        settings,
        options,
        flags,
        whyUnknown ?? "no-own-points",
      );
    });
  return new Map(seen.map((k, c) => [classes[k], rowsOf(k, areas[c])]));
}

export function rowsByClass(
  estimators: readonly MapAccuracyEstimator[],
  assessed: AssessedMap,
  options: EstimateOptions,
): MapAccuracyRow[] {
  const { classNames } = assessed;
  const byEstimator = namesOf(mapAccuracyEstimators)
    .filter((name) => estimators.includes(name))
    .map((name) => {
      const inCounties = countyRows(name, assessed, options);
      return regionRows(name, assessed, options).map((row) => [...(inCounties.get(row.variable) ?? []), row]);
    });
  return byEstimator[0]
    .flatMap((_, k) => byEstimator.flatMap((rows) => rows[k]))
    .map((row) => (classNames.size ? { ...row, className: classNames.get(row.variable) ?? null } : row));
}
