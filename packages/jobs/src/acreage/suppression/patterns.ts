/** The pools of each of a crop's tables. */
import { AreaframeError, type EstimateRow, groupBy, isRegion, quote } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import { identifierKey } from "@areaframe/tables";
import type { AcreageOptions } from "../options.ts";
import { type Candidate, type Pool, poolAreas, showsReports } from "./pools.ts";

/** One crop in one year: its rows of area by the leading estimator, and each sampled segment's area and report. */
export interface CropYear {
  rows: EstimateRow[];
  reports: { area: string; amount: number }[];
  /** What `--benchmark` multiplied every area by. */
  factor: number;
}

/** `harvest` serves yield and production, and `change` the composite too. */
export type Table = "area" | "harvest" | "change";

export function tableOf({ measure = "area", estimator }: EstimateRow): Table {
  return measure === "change" || estimator === "composite"
    ? "change"
    : measure === "area"
      ? "area"
      : "harvest";
}

export function isImprecise({ cv }: EstimateRow, { suppressCv }: AcreageOptions): boolean {
  return suppressCv !== undefined && (cv === null || cv > suppressCv);
}

/** `judged` are the rows that must meet the limits. The first of an area's gives its number of segments. */
function candidatesOf(
  { rows, reports, factor }: CropYear,
  judged: EstimateRow[],
  options: AcreageOptions,
): Candidate[] {
  const [reportsOf, judgedOf] = [groupBy(reports, ({ area }) => area), groupBy(judged, ({ area }) => area)];
  return rows.flatMap(({ area, district = null, estimate, flags }) => {
    if (area === null) return [];
    const amounts = reportsOf.get(area)?.map(({ amount }) => amount) ?? [];
    const own = judgedOf.get(area) as EstimateRow[];
    const figure = {
      estimate: estimate ?? 0,
      n: own[0].n,
      reported: factor * sum(amounts),
      reporting: amounts.filter(Boolean).length,
    };
    const fails =
      (figure.reporting > 0 && showsReports(figure)) ||
      own.some((row) => isImprecise(row, options) || row.n < (options.suppressN ?? 0));
    return { ...figure, area, district, fails, hasLand: !flags.includes("empty-area") };
  });
}

function poolsOf(year: CropYear, judged: EstimateRow[], options: AcreageOptions, earlier?: Pool[]): Pool[] {
  const pools = poolAreas(candidatesOf(year, judged, options), options.suppressN ?? 0, earlier);
  if (pools) return pools;
  const { variable, measure = "area" } = judged.find(isRegion) as EstimateRow;
  const message = `The ${measure} of ${quote(variable)} cannot be published, even for all the areas together: they are too few, or have too few reports of it. Leave it out, or lower the limits.`;
  throw new AreaframeError("input", message, {
    option: options.suppressN === undefined ? "suppressCv" : "suppressN",
  });
}

/**
 * The table of area depends on nothing else, so that it is the same with and without the others. Their pools contain its
 * pools. Those of change also contain last year's, as this year's figure less its change is last year's.
 */
export function patternsOf(
  now: CropYear,
  rows: EstimateRow[],
  last: CropYear | undefined,
  options: AcreageOptions,
): Map<Table, Pool[]> {
  const area = poolsOf(now, now.rows, options);
  const patterns = new Map<Table, Pool[]>([["area", area]]);
  const harvest = rows.filter((row) => tableOf(row) === "harvest");
  if (harvest.length) patterns.set("harvest", poolsOf(now, harvest, options, area));
  if (!last) return patterns;
  const spelling = new Map(
    now.rows.flatMap(({ area }) =>
      area === null
        ? []
        : ([
            [identifierKey(area), area],
            [area, area],
          ] as const),
    ),
  );
  const before = poolsOf(last, last.rows, options).map(({ district, areas }) => ({
    district,
    areas: areas.map((name) => spelling.get(name) ?? spelling.get(identifierKey(name)) ?? name),
  }));
  const composite = rows.filter(({ estimator, measure }) => estimator === "composite" && measure === "area");
  return patterns.set("change", poolsOf(now, [...now.rows, ...composite], options, [...area, ...before]));
}
