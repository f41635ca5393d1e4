import { type EstimateRow, formatFixed, formatNumber, groupBy, isRegion, type Result } from "@areaframe/base";
import * as Plot from "@observablehq/plot";
import type { FlatMap } from "../map/index.ts";
import {
  detailsOf,
  estimatorLabel,
  estimatorsOf,
  hasClassRows,
  levelOf,
  pixelCount,
  placeLabel,
  type Scatter,
  seriesLabel,
} from "../view/index.ts";
import { areaMap } from "./area-map.ts";
import { componentsFigure } from "./components.ts";
import {
  amountAxis,
  colors,
  type Figure,
  halfWidth,
  numberTicks,
  percentTicks,
  rowLayout,
  shortLabel,
} from "./figure.ts";
import { openIntervals, openNote } from "./open-intervals.ts";

const mostLabelled = 60;

/** The figures of one variable's rows. */
export function estimateFigures(result: Result, rows: EstimateRow[], map?: FlatMap): Figure[] {
  const [{ variable }] = rows;
  const measure = seriesLabel(result, rows[0]);
  const estimators = estimatorsOf(result, rows).filter((name) => name !== pixelCount);
  const byEstimator = groupBy(
    rows.filter(({ area }) => area !== null),
    (row) => row.estimator,
  );
  if (byEstimator.size === 0) {
    const ordered = estimators.flatMap((name) => rows.filter(({ estimator }) => estimator === name));
    const label = (row: EstimateRow): string => estimatorLabel(result, row.estimator, variable);
    const isComparison = ordered.length > 1;
    const figure = intervalFigure(
      result,
      `The ${measure}${isComparison ? ", by each estimator" : ""}`,
      measure,
      ordered,
      label,
    );
    return [
      isComparison ? { ...figure, caption: `${figure.caption} The star marks the recommended one.` } : figure,
      ...componentsFigure(`Parts of the variance of ${variable}`, rows),
    ];
  }
  const isArea = (rows[0].measure ?? "area") === "area";
  const fit = isArea && detailsOf(result).variables?.find((own) => own.variable === variable);
  return [
    ...countyFigures(result, rows, map),
    ...(fit && fit.scatter.points.length > 0 ? [scatterFigure(variable, fit.scatter, fit.rSquared)] : []),
    ...(estimators.length > 1 ? [comparisonFigure(estimators, byEstimator)] : []),
  ];
}

/** One variable's areas by the leading estimator: on maps, and with their intervals. */
export function countyFigures(result: Result, rows: EstimateRow[], map?: FlatMap): Figure[] {
  const [{ variable }] = rows;
  const measure = seriesLabel(result, rows[0]);
  const inAreas = rows.filter(({ area }) => area !== null);
  const estimator = estimatorsOf(result, inAreas).find((name) => name !== pixelCount);
  const [lead, counted] = [estimator, pixelCount].map((name) =>
    inAreas.filter((row) => row.estimator === name),
  );
  const valuesOf = (key: "estimate" | "cv"): Map<string | null, number | null> =>
    new Map(lead.map((row) => [row.area, row[key]]));
  const largestFirst = lead.toSorted((a, b) => (b.estimate ?? 0) - (a.estimate ?? 0));
  const maps = map && [
    ...areaMap(`Estimated ${measure}`, map, valuesOf("estimate"), { scheme: "ylgnbu", format: numberTicks }),
    ...areaMap("Coefficient of variation (darker is less sure)", map, valuesOf("cv"), {
      scheme: "oranges",
      format: percentTicks,
    }),
  ];
  const isWeak = hasClassRows(result) && lead.some(({ flags }) => flags.includes("weak-map"));
  const caption = isWeak ? result.details.flags["weak-map"] : undefined;
  const title = `Each area's ${hasClassRows(result) ? variable : measure}, by ${estimator ?? pixelCount}`;
  return [
    ...(maps ?? []).map((figure) => ({ ...figure, caption })),
    intervalFigure(result, title, measure, largestFirst, (row) => row.area ?? "", counted),
    ...districtFigure(result, measure, rows, estimator ?? pixelCount),
  ];
}

function districtFigure(result: Result, measure: string, rows: EstimateRow[], lead: string): Figure[] {
  const districts = rows.filter((row) => row.area === null && !isRegion(row));
  const [own, counted] = [lead, pixelCount].map((name) =>
    districts.filter(({ estimator }) => estimator === name),
  );
  const title = `Each district's ${hasClassRows(result) ? rows[0].variable : measure}, by ${lead}`;
  return own.length ? [intervalFigure(result, title, measure, own, placeLabel, counted)] : [];
}

/** Estimates with their intervals, beside the map's own figures if there are any. */
export function intervalFigure(
  result: Result,
  title: string,
  measure: string,
  rows: EstimateRow[],
  labelOf: (row: EstimateRow) => string,
  counted: EstimateRow[] = [],
): Figure {
  const mapped = new Map(counted.map((row) => [labelOf(row), row.estimate]));
  const isLabelled = rows.length <= mostLabelled;
  const y = (_: unknown, i: number): number => i;
  const size = isLabelled ? 1 : 0.35;
  const layout = isLabelled
    ? rowLayout(rows.map(labelOf))
    : { height: 480, marginBottom: 44, marginRight: 44, y: { axis: null, reverse: true } };
  const open = openIntervals(rows);
  return {
    title,
    caption: `Dots are estimates, and lines their ${levelOf(result)} intervals.${open.length ? openNote : ""}${isLabelled ? "" : " The largest is at the top."}`,
    key: mapped.size
      ? [
          { color: colors.main, label: "estimate" },
          { color: colors.second, label: "pixel count (diamond)" },
        ]
      : [],
    plot: {
      ...layout,
      x: amountAxis(measure),
      marks: [
        Plot.ruleY(rows, {
          y,
          x1: "lower",
          x2: "upper",
          stroke: colors.main,
          strokeWidth: 2 * size,
          strokeOpacity: 0.6,
        }),
        open.length > 0
          ? Plot.ruleY(open, {
              y: "place",
              x1: "lower",
              x2: "upper",
              stroke: colors.main,
              strokeDasharray: "3 4",
            })
          : null,
        Plot.dot(rows, {
          y,
          x: (row) => mapped.get(labelOf(row)),
          fill: colors.second,
          symbol: "diamond2",
          r: 4 * size,
        }),
        Plot.dot(rows, { y, x: "estimate", fill: colors.main, r: 4 * size }),
      ],
    },
  };
}

function scatterFigure(
  variable: string,
  { auxiliary, points, line, n }: Scatter,
  rSquared: number | null,
): Figure {
  const outliers = points.filter(({ outlier }) => outlier);
  const ends =
    line && points.length
      ? [points[0].x, points[points.length - 1].x].map((x) => [x, line.intercept + line.slope * x])
      : [];
  const thinned =
    points.length < n ? ` (${formatNumber(points.length)} of ${formatNumber(n)} are drawn)` : "";
  return {
    title: `The ground against the map${rSquared === null ? "" : `: r² ${formatFixed(rSquared, 2)}`}`,
    caption: `Each dot is a surveyed segment${thinned}.${outliers.length ? " Crosses mark outliers, which were kept." : ""}`,
    plot: {
      width: halfWidth,
      height: 340,
      marginLeft: 52,
      marginTop: 28,
      marginBottom: 44,
      x: amountAxis(auxiliary),
      y: { ...amountAxis(`${variable} on the ground`), labelAnchor: "top" },
      marks: [
        Plot.dot(
          points.filter(({ outlier }) => !outlier),
          { x: "x", y: "y", fill: colors.main, fillOpacity: 0.5, r: 2.8 },
        ),
        Plot.line(ends, { stroke: colors.ink }),
        Plot.dot(outliers, { x: "x", y: "y", stroke: colors.alert, strokeWidth: 2, symbol: "times", r: 5 }),
      ],
    },
  };
}

function comparisonFigure([lead, ...others]: string[], byEstimator: Map<string, EstimateRow[]>): Figure {
  const reference = new Map(byEstimator.get(lead)?.map(({ area, estimate }) => [area, estimate]));
  const every = Math.ceil(reference.size / 200);
  const gaps = others.flatMap((name, y) =>
    (byEstimator.get(name) ?? []).flatMap(({ area, estimate }, i) => {
      const base = reference.get(area);
      return base && estimate !== null && i % every === 0 ? { y, x: estimate / base - 1, area } : [];
    }),
  );
  return {
    title: `How far the other estimators are from ${lead}`,
    isDetail: true,
    caption: `Each dot is an area${every > 1 ? ` (one in ${every} is drawn)` : ""}.`,
    plot: {
      ...rowLayout(others),
      width: halfWidth,
      height: 58 + 35 * others.length,
      marginRight: 20,
      x: amountAxis(`difference from ${lead}`, percentTicks, 5),
      marks: [
        Plot.ruleX([0]),
        Plot.dot(gaps, {
          x: "x",
          y: "y",
          fill: colors.main,
          fillOpacity: 0.45,
          r: 3,
          title: ({ area }) => shortLabel(area),
        }),
      ],
    },
  };
}
