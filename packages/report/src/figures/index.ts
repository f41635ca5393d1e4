import {
  type CountRow,
  classLabel,
  type EstimateRow,
  type EvaluateRow,
  groupBy,
  isUnmapped,
  type Result,
} from "@areaframe/base";
import type { Markup } from "../html/markup.ts";
import { flatten } from "../map/index.ts";
import {
  classNamesOf,
  countyRowsByClass,
  detailsOf,
  hasClassRows,
  kindOf,
  measureOf,
  pixelCount,
  rowsWithPoints,
  strataByName,
  withAreaLabels,
} from "../view/index.ts";
import { adaptiveGrid } from "./adaptive-grid.ts";
import { averageFigures } from "./average-figures.ts";
import { barPlot } from "./bars.ts";
import { errorMatrix } from "./error-matrix.ts";
import { countyFigures, estimateFigures, intervalFigure } from "./estimate-figures.ts";
import { evaluateFigures } from "./evaluate-figures.ts";
import { drawFigure, type Figure } from "./figure.ts";
import { frameFigures } from "./frame-figures.ts";
import { pointsFigures } from "./points-figures.ts";

/** Variables beyond these have tables alone. */
const mostVariables = 6;
const mostBars = 25;

const byJob: Record<string, typeof rowFigures> = {
  average: averageFigures,
  frame: frameFigures,
  "draw points": pointsFigures,
};

/** The pictures that suit a result. */
export function figuresOf(result: Result): Markup[] {
  return [...rowFigures(withAreaLabels(result)), ...adaptiveGrid(result), ...errorMatrix(result)].map(
    drawFigure,
  );
}

function rowFigures(result: Result): Figure[] {
  if (Object.hasOwn(byJob, result.job)) return byJob[result.job](result);
  const kind = kindOf(result);
  if (kind === "count") return [classAreas(result.rows as CountRow[])];
  if (kind === "draw") return allocation(result);
  const { outlines } = detailsOf(result);
  const map = outlines?.length ? flatten(outlines) : undefined;
  if (hasClassRows(result)) {
    const classes = countyRowsByClass(result).slice(0, mostVariables);
    return [correctedAreas(result), ...classes.flatMap((rows) => countyFigures(result, rows, map))];
  }
  return [...groupBy(result.rows, (row) => row.variable).values()]
    .slice(0, mostVariables)
    .flatMap((rows) =>
      kind === "estimate"
        ? estimateFigures(result, rows as EstimateRow[], map)
        : evaluateFigures(result, rows as EvaluateRow[], map),
    );
}

/** A count has no map of its zones, since they may be sampled segments. */
function classAreas(rows: CountRow[]): Figure {
  const bars = Array.from(
    groupBy(rows, (row) => row.class),
    ([name, own]) => ({
      label: classLabel(name, own[0].className),
      value: own.reduce((total, { hectares }) => total + hectares, 0),
      isMuted: isUnmapped(name),
    }),
  ).sort((a, b) => b.value - a.value);
  const caption = bars.length > mostBars ? `The ${mostBars} largest of ${bars.length} classes.` : undefined;
  return {
    title: "Mapped area of each class, over all zones",
    caption,
    plot: barPlot(bars.slice(0, mostBars), "hectares"),
  };
}

function allocation(result: Result): Figure[] {
  const strata = strataByName(result);
  const bars = strata.slice(0, mostBars).map(({ stratum, n }) => ({ label: stratum ?? "(all)", value: n }));
  const caption = strata.length > mostBars ? `The first ${mostBars} of ${strata.length} strata.` : undefined;
  return bars.length
    ? [{ title: "The sample in each stratum", caption, plot: barPlot(bars, "units drawn") }]
    : [];
}

function correctedAreas(result: Result): Figure {
  const names = classNamesOf(result);
  const rows = rowsWithPoints(result);
  const [estimated, counted] = [false, true].map((isCount) =>
    rows.filter(({ estimator }) => (estimator === pixelCount) === isCount),
  );
  const largestFirst = estimated.toSorted((a, b) => (b.estimate ?? 0) - (a.estimate ?? 0));
  const title = "The area of each class, corrected for the map's errors";
  return intervalFigure(
    result,
    title,
    measureOf(result, "area"),
    largestFirst,
    (row) => classLabel(row.variable, names.get(row.variable)),
    counted,
  );
}
