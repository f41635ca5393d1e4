/** The classes of `estimate map-accuracy` as views show them: by name, and only those that have points. */
import {
  classLabel,
  countOf,
  type EstimateRow,
  formatNumber,
  groupBy,
  isRegion,
  type Result,
} from "@areaframe/base";
import { type DetailsOf, detailsOf } from "./details.ts";
import { pixelCount } from "./reading.ts";

export interface PointMatrix {
  classes: string[];
  /** Rows are mapped classes, and columns true ones. */
  counts: number[][];
}

const mostListed = 8;

/** The name of each class that has one, by its code. */
export function classNamesOf(result: Result): Map<string, string> {
  const rows = result.rows as { variable?: string; className?: string | null }[];
  return new Map(
    rows.flatMap(({ variable = "", className }) => (className ? [[variable, className] as const] : [])),
  );
}

/** The error matrix of the classes in which some point lies, on the map or in truth. */
export function pointMatrixOf(result: Result): PointMatrix {
  const { classes = [], counts = [] } = detailsOf(result).errorMatrix ?? {};
  const kept = [...classes.keys()].filter((k) => counts[k].some(Boolean) || counts.some((row) => row[k]));
  return { classes: kept.map((k) => classes[k]), counts: kept.map((i) => kept.map((k) => counts[i][k])) };
}

/** The whole region's rows, less those of the classes in which no point lies. */
export function rowsWithPoints(result: Result): EstimateRow[] {
  const others = new Set(detailsOf(result).errorMatrix?.classes);
  for (const code of pointMatrixOf(result).classes) others.delete(code);
  const rows = (result.rows as EstimateRow[]).filter((row) => isRegion(row) && !others.has(row.variable));
  // The estimators of counties all give the stratified estimate for the region, so one of them is enough.
  const lead = rows.find(({ estimator }) => estimator !== pixelCount)?.estimator;
  return rows.filter(({ estimator }) => estimator === lead || estimator === pixelCount);
}

/** The rows of each class that has county figures, named for people: the sound ones first, from the largest down. */
export function countyRowsByClass(result: Result): EstimateRow[][] {
  const names = classNamesOf(result);
  const rows = (result.rows as EstimateRow[]).filter(({ estimator }) => estimator !== "stratified");
  const isWeak = (own: EstimateRow[]): number => Number(own.some(({ flags }) => flags.includes("weak-map")));
  const sizeOf = (own: EstimateRow[]): number => own.find(isRegion)?.estimate ?? 0;
  return [...groupBy(rows, (row) => row.variable).values()]
    .filter((own) => own.some(({ area }) => area !== null))
    .sort((a, b) => isWeak(a) - isWeak(b) || sizeOf(b) - sizeOf(a))
    .map((own) =>
      own.map((row) => ({ ...row, variable: classTitle(row.variable, names.get(row.variable)) })),
    );
}

/** A class as the subject of a title: "Corn (1)", "class 1" or "forest". */
export function classTitle(code: string, name?: string): string {
  return !name && /^-?[\d.]+$/.test(code) ? `class ${code}` : classLabel(code, name);
}

export function agreementIn(result: Result): DetailsOf<"estimateMapAccuracy">["agreement"] {
  return (result.details as Partial<DetailsOf<"estimateMapAccuracy">>).agreement;
}

/** Says which mapped classes the views leave out, the largest first, if there are any. */
export function otherClassesNote(result: Result): string | undefined {
  const { excludedAreas = [], regionArea = 0, unit, strata } = detailsOf(result);
  const shown = new Set(pointMatrixOf(result).classes);
  const others = excludedAreas.filter((item) => !shown.has(item.class)).sort((a, b) => b.area - a.area);
  if (!others.length || strata) return undefined;
  const areaOf = (items: { area: number }[]): number => items.reduce((total, { area }) => total + area, 0);
  const extent =
    result.details.options.statistic === "mean"
      ? `${formatNumber((100 * areaOf(others)) / (regionArea + areaOf(excludedAreas)), 2)}% of the frame`
      : `${formatNumber(areaOf(others))} ${unit}`;
  const names = classNamesOf(result);
  const listed = others.slice(0, mostListed).map((item) => classLabel(item.class, names.get(item.class)));
  const rest = others.length > mostListed ? ` and ${others.length - mostListed} smaller` : "";
  return `Not shown: ${countOf(others.length, "mapped class", "mapped classes")} with no points (${extent}): ${listed.join(", ")}${rest}.`;
}
