/** The rows of change, and of the composite. */

import { type EstimateRow, groupBy } from "@areaframe/base";
import { type Comparison, changeBetween, type Figure, sumOfFigures } from "@areaframe/core/change";
import { criticalValues, estimateRow } from "@areaframe/core/statistics";
import { withinLand } from "../land-limit.ts";
import type { EstimationOptions } from "../options.ts";
import type { Survey } from "../survey.ts";

/** The flags of an area's row that also hold for its change and its composite. */
export const lasting = new Set([
  "benchmarked",
  "collapsed-strata",
  "empty-area",
  "extrapolated",
  "leaves-out-unseen",
  "map-only",
  "mostly-unsampled",
  "no-variance",
  "not-fitted",
  "official-total",
  "partly-unseen",
  "stratum-unsampled",
  "unsampled",
  "x-total-mismatch",
]);

/** What the new rows of one variable share. */
export interface RowSetting {
  survey: Survey;
  options: Pick<EstimationOptions, "confidence" | "statistic" | "interval">;
  comparison: Comparison;
  /** See `NamedValues.land`. */
  land?: Float64Array;
}

/** A row of last year's, and the target of this year's that it is about. */
interface Published {
  target: number;
  row: EstimateRow;
}

export function withMeasure(row: EstimateRow, measure: EstimateRow["measure"]): EstimateRow {
  // Keys keep the place of their first mention.
  return Object.assign({ variable: row.variable, measure }, row, { measure });
}

/** What turns a target's total into its row's figure. */
function scaleOf(target: number, { survey, options }: RowSetting): number {
  return options.statistic === "mean" ? 1 / survey.frame.areaSize[target] : 1;
}

/** Rows for the places of `like`, which are one estimator's in the order of `survey.places`. */
function rowsLike(
  like: EstimateRow[],
  { estimator, measure, isAmount }: { estimator: string; measure: "area" | "change"; isAmount?: boolean },
  figureOf: (target: number, place: number) => Figure & { flags?: string[] },
  setting: RowSetting,
): EstimateRow[] {
  const { survey, options, comparison } = setting;
  const settings = {
    critical: criticalValues(options.confidence),
    isAmount,
    cutsAtZero: options.interval !== "textbook",
  };
  return survey.places.map(({ target, area, district }, i) => {
    const { variable, n } = like[i];
    const figure = figureOf(target, i);
    const flags = [...like[i].flags, ...(figure.flags ?? [])].filter((flag) => lasting.has(flag));
    const answer = {
      ...figure,
      estimator,
      area,
      district,
      flags,
      n: measure === "area" ? n : comparison.matches[target],
    };
    return withMeasure(
      estimateRow(answer, { ...settings, variable, scale: scaleOf(target, setting) }),
      measure,
    );
  });
}

/**
 * Last year's rows of one estimator for each of this year's places: its own row, or the rows of its areas for a
 * district that last year lacked or drew otherwise. `areas` gives this year's place for each of last year's names.
 */
export function publishedFor(
  rows: EstimateRow[],
  { places }: Survey,
  areas: ReadonlyMap<string, number>,
): Published[][] | undefined {
  const ofArea = new Map(
    rows.flatMap((row) => (row.area === null ? [] : [[areas.get(row.area), row] as const])),
  );
  const sums = new Map(rows.filter(({ area }) => area === null).map((row) => [row.district ?? null, row]));
  const inAreas = places.filter(({ area }) => area !== null);
  if (!sums.has(null) || inAreas.some(({ target }) => !ofArea.has(target))) return undefined;
  const [members, formerMembers] = [
    groupBy(inAreas, ({ district }) => district),
    groupBy([...ofArea.values()], ({ district }) => district),
  ];
  return places.map(({ target, area, district = null }) => {
    if (area !== null) return [{ target, row: ofArea.get(target) as EstimateRow }];
    const own = sums.get(district);
    if (district === null) return [{ target, row: own as EstimateRow }];
    const parts = (members.get(district) ?? []).map((place) => ({
      target: place.target,
      row: ofArea.get(place.target) as EstimateRow,
    }));
    const isSame =
      formerMembers.get(district)?.length === parts.length &&
      parts.every(({ row }) => row.district === district);
    return own && isSame ? [{ target, row: own }] : parts;
  });
}

/** This year's rows of one estimator, less last year's. */
export function changeRows(
  after: EstimateRow[],
  before: Published[][],
  degrees: number[],
  setting: RowSetting,
): EstimateRow[] {
  const { confidence, interval } = setting.options;
  const critical = interval === "textbook" ? undefined : criticalValues(confidence);
  const figureOf = (target: number, i: number): Figure & { flags: string[] } => {
    const read = ({ estimate, se }: EstimateRow, own: number): Figure => ({
      estimate: (estimate ?? Number.NaN) / scaleOf(own, setting),
      variance: ((se ?? Number.NaN) / scaleOf(own, setting)) ** 2,
      degreesOfFreedom: degrees[target],
    });
    const earlier = before[i].map(({ row, target: own }) => read(row, own));
    // The samples say nothing of the error in a pixel count, or in two official totals.
    const rows = before[i].map(({ row }) => row);
    const isOutside = [after[i], ...rows].every(
      ({ flags }) => flags.includes("map-only") || flags.includes("official-total"),
    );
    const change = changeBetween(
      sumOfFigures(earlier),
      read(after[i], target),
      isOutside ? undefined : setting.comparison.anchors[target],
      critical,
    );
    return {
      ...change,
      flags: rows.flatMap(({ estimate, se, flags }) => (estimate === null || se === null ? flags : [])),
    };
  };
  return rowsLike(after, { estimator: after[0].estimator, measure: "change" }, figureOf, setting);
}

/** The composite's areas and its change. `like` are this year's rows by the leading estimator. */
export function compositeRows(like: EstimateRow[], isAmount: boolean, setting: RowSetting): EstimateRow[] {
  const { composite } = setting.comparison;
  if (!composite) return [];
  const estimator = "composite";
  const levels = rowsLike(
    like,
    { estimator, measure: "area", isAmount },
    (target) => composite.levels[target],
    setting,
  );
  return [
    ...withinLand(levels, setting.land, setting.survey, setting.options),
    ...rowsLike(like, { estimator, measure: "change" }, (target) => composite.changes[target], setting),
  ];
}
