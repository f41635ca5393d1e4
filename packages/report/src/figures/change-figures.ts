import { type EstimateRow, groupBy, type Result } from "@areaframe/base";
import * as Plot from "@observablehq/plot";
import type { FlatMap } from "../map/index.ts";
import { estimatorsOf, pixelCount, placeLabel, seriesLabel } from "../view/index.ts";
import { areaMap } from "./area-map.ts";
import { intervalFigure } from "./estimate-figures.ts";
import { colors, type Figure, numberTicks } from "./figure.ts";

/** Changes with their intervals, beside a line at zero. */
export function aroundZero(
  result: Result,
  title: string,
  subject: string,
  rows: EstimateRow[],
  labelOf: (row: EstimateRow) => string,
): Figure[] {
  if (rows.length === 0) return [];
  const figure = intervalFigure(result, title, subject, rows, labelOf);
  const marks = [Plot.ruleX([0], { stroke: colors.ink }), ...(figure.plot.marks ?? [])];
  const caption = `${figure.caption} A line that crosses zero leaves open whether there was any change.`;
  return [{ ...figure, caption, plot: { ...figure.plot, marks } }];
}

/** The figures of one variable's change: the region by each estimator, and the other places by the leading one. */
export function changeFigures(result: Result, rows: EstimateRow[], map?: FlatMap): Figure[] {
  const subject = seriesLabel(result, rows[0]);
  const estimators = estimatorsOf(result, rows).filter((name) => name !== pixelCount);
  const byEstimator = groupBy(rows, ({ estimator }) => estimator);
  const lead = byEstimator.get(estimators[0]) ?? [];
  const areas = lead
    .filter(({ area }) => area !== null)
    .sort((a, b) => (b.estimate ?? 0) - (a.estimate ?? 0));
  const sums = estimators.flatMap((name) => byEstimator.get(name) ?? []).filter(({ area }) => area === null);
  const values = new Map(areas.map(({ area, estimate }) => [area, estimate]));
  const byPlace = [...groupBy(sums, placeLabel).values()].flat();
  return [
    ...(map ? areaMap(`Estimated ${subject}`, map, values, { scheme: "brbg", format: numberTicks }) : []),
    ...aroundZero(
      result,
      `The ${subject}`,
      subject,
      byPlace,
      (row) => `${placeLabel(row)}${estimators.length > 1 ? `, ${row.estimator}` : ""}`,
    ),
    ...aroundZero(result, `Each area's change, by ${estimators[0]}`, subject, areas, placeLabel),
  ];
}
