import {
  allocationRows,
  averageRows,
  type CountRow,
  classEstimateRows,
  classEvaluationRows,
  classLabel,
  countRows,
  type EstimateRow,
  estimateRows,
  evaluationRows,
  groupBy,
  isUnmapped,
  pointRows,
  type Result,
  type Series,
  segmentRows,
  seriesKey,
  unitRows,
  visitRows,
} from "@areaframe/base";
import type { Markup } from "../html/markup.ts";
import { type FlatMap, flatten } from "../map/index.ts";
import {
  classNamesOf,
  countyRowsByClass,
  declarationOf,
  detailsOf,
  hasDerivedRows,
  measureOf,
  pixelCount,
  rowsWithPoints,
  strataByName,
  withAreaLabels,
  withoutDerived,
} from "../view/index.ts";
import { withClassTitles } from "../view/trial-tables.ts";
import { adaptiveGrid } from "./adaptive-grid.ts";
import { averageFigures } from "./average-figures.ts";
import { barPlot } from "./bars.ts";
import { changeFigures } from "./change-figures.ts";
import { classPicture } from "./class-picture.ts";
import { derivedFigures } from "./derived-figures.ts";
import { errorMatrix } from "./error-matrix.ts";
import { countyFigures, estimateFigures, intervalFigure } from "./estimate-figures.ts";
import { evaluateFigures } from "./evaluate-figures.ts";
import { drawFigure, type Figure } from "./figure.ts";
import { frameFigures } from "./frame-figures.ts";
import { planFigures } from "./plan-figures.ts";
import { pointsFigures } from "./points-figures.ts";
import { trialAreaFigures, trialFigures } from "./trial-figures.ts";

/** Variables beyond these have tables alone. */
const mostVariables = 6;
const mostBars = 25;

/** By the name of the rows' shape. */
const views = new Map<string, (result: Result) => Figure[]>([
  [estimateRows.name, (result) => byVariable(result, seriesFigures)],
  [classEstimateRows.name, classFigures],
  [evaluationRows.name, (result) => byVariable(result, evaluateFigures)],
  [
    classEvaluationRows.name,
    (result) => [...trialFigures(result), ...byVariable(withClassTitles(result), trialAreaFigures)],
  ],
  [countRows.name, (result) => [...classPicture(result), classAreas(result.rows as CountRow[])]],
  [unitRows.name, allocation],
  [visitRows.name, allocation],
  [allocationRows.name, planFigures],
  [averageRows.name, averageFigures],
  [segmentRows.name, frameFigures],
  [pointRows.name, pointsFigures],
]);

/** The pictures that suit a result. Rows that have no view have none. */
export function figuresOf(result: Result): Markup[] {
  const view = views.get(declarationOf(result).rows.name);
  if (!view) return [];
  const labelled = withAreaLabels(result);
  const [derived, others] = hasDerivedRows(result)
    ? [derivedFigures(labelled, mapOf(labelled)), withoutDerived(labelled)]
    : [[], labelled];
  const own = derived.length && others.rows.length === 0 ? [] : view(others);
  return [...derived, ...own, ...adaptiveGrid(result), ...errorMatrix(result)].map(drawFigure);
}

function mapOf(result: Result): FlatMap | undefined {
  const { outlines } = detailsOf(result);
  return outlines?.length ? flatten(outlines) : undefined;
}

function byVariable<Row>(
  result: Result,
  figures: (result: Result, rows: Row[], map: FlatMap | undefined) => Figure[],
): Figure[] {
  const map = mapOf(result);
  return [...groupBy(result.rows as Series[], (row) => row.variable).values()]
    .slice(0, mostVariables)
    .flatMap((own) => [...groupBy(own, seriesKey).values()])
    .flatMap((rows) => figures(result, rows as Row[], map));
}

function seriesFigures(result: Result, rows: EstimateRow[], map: FlatMap | undefined): Figure[] {
  return (rows[0].measure === "change" ? changeFigures : estimateFigures)(result, rows, map);
}

function classFigures(result: Result): Figure[] {
  const map = mapOf(result);
  const classes = countyRowsByClass(result).slice(0, mostVariables);
  return [correctedAreas(result), ...classes.flatMap((rows) => countyFigures(result, rows, map))];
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
