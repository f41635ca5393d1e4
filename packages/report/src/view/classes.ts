/** The classes of `estimate map-accuracy` as views show them: by name, and only those that have points. */
import { countOf, type EstimateRow, formatNumber, type Result } from "@areaframe/base";
import { detailsOf } from "./details.ts";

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

/** A class in a picture or a sentence: "Corn (1)". */
export function classLabel(code: string, name?: string | null): string {
  return name ? `${name} (${code})` : code;
}

/** The error matrix of the classes in which some point lies, on the map or in truth. */
export function pointMatrixOf(result: Result): PointMatrix {
  const { classes = [], counts = [] } = detailsOf(result).errorMatrix ?? {};
  const kept = [...classes.keys()].filter((k) => counts[k].some(Boolean) || counts.some((row) => row[k]));
  return { classes: kept.map((k) => classes[k]), counts: kept.map((i) => kept.map((k) => counts[i][k])) };
}

/** The rows less those of the classes in which no point lies. */
export function rowsWithPoints(result: Result): EstimateRow[] {
  const others = new Set(detailsOf(result).errorMatrix?.classes);
  for (const code of pointMatrixOf(result).classes) others.delete(code);
  return (result.rows as EstimateRow[]).filter(({ variable }) => !others.has(variable));
}

/** Says which mapped classes the views leave out, the largest first, if there are any. */
export function otherClassesNote(result: Result): string | undefined {
  const { excludedAreas = [], regionArea = 0, unit } = detailsOf(result);
  const shown = new Set(pointMatrixOf(result).classes);
  const others = excludedAreas.filter((item) => !shown.has(item.class)).sort((a, b) => b.area - a.area);
  if (!others.length) return undefined;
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
