import {
  countOf,
  type EstimateRow,
  formatToError,
  groupBy,
  isRegion,
  type Result,
  seriesKey,
} from "@areaframe/base";
import { classNamesOf, countyRowsByClass, otherClassesNote, rowsWithPoints } from "./classes.ts";
import { componentsTable } from "./components-table.ts";
import { hasClassRows } from "./declared.ts";
import { withoutDerived } from "./derived.ts";
import { derivedTables } from "./derived-tables.ts";
import { figureColumns } from "./figure-columns.ts";
import {
  comparePlaces,
  emphasisOf,
  estimatorLabel,
  estimatorsOf,
  measureOf,
  pixelCount,
  placeKey,
  placeLabel,
  recommendedFor,
  seriesLabel,
} from "./reading.ts";
import { labelColumn, numberColumn, tableOf, type ViewRow, type ViewTable } from "./view.ts";

/** The flag of a pixel count that the table must show, although the count has no row of its own there. */
const partCount = "leaves-out-unseen";

export function estimateTables(result: Result, withDetails: boolean): ViewTable[] {
  return [...derivedTables(result, withDetails), ...plainTables(withoutDerived(result), withDetails)];
}

function plainTables(result: Result, withDetails: boolean): ViewTable[] {
  const rows = result.rows as EstimateRow[];
  if (rows.length === 0) return [];
  if (hasClassRows(result)) return classTables(result, rows);
  const { labels = [] } = result.details as { labels?: string[] };
  if (rows.every((row) => isRegion(row) && labels.includes(row.variable)))
    return listTables(
      result,
      result.details.options.statistic === "mean" ? "Share of each label" : "Total of each label",
      rows,
      "variable",
    );
  return [...groupBy(rows, seriesKey).values()].flatMap((own) => {
    const subject = seriesLabel(result, own[0]);
    const parts = componentsTable(`${own[0].variable}: parts of the variance`, own.filter(isRegion));
    const tables = own.every(isRegion)
      ? regionTables(result, subject, own)
      : listTables(result, subject, own, "area", withDetails);
    // A change or a production is what was asked for, although the area comes first.
    const { variable, measure } = own[0];
    const isAnswer = variable === rows[0].variable && (measure === "change" || measure === "production");
    return [{ ...tables[0], isAnswer }, ...tables.slice(1), { ...parts, isDetail: true }];
  });
}

/** The classes that have points; or all of them, if only their mapped areas were asked for. */
function classTables(result: Result, rows: EstimateRow[]): ViewTable[] {
  const subject = measureOf(result, "Area");
  if (rows.every(({ estimator }) => estimator === pixelCount))
    return [...listTables(result, subject, rows.filter(isRegion), "variable"), ...countyTables(result)];
  const [table] = listTables(result, subject, rowsWithPoints(result), "variable");
  return [{ ...table, note: otherClassesNote(result) }, ...countyTables(result)];
}

/** Further classes' counties would bury the answer on a terminal. */
const mostCountyTables = 4;

function countyTables(result: Result): ViewTable[] {
  const classes = countyRowsByClass(result);
  const more = classes.length - mostCountyTables;
  const note =
    more > 0
      ? `The counties of ${countOf(more, "more class", "more classes")} are in the report and in --format csv.`
      : undefined;
  return classes.flatMap((own, i) =>
    listTables(result, measureOf(result, own[0].variable), own, "area").map((table) => ({
      ...table,
      isAnswer: i === 0,
      isDetail: table.isDetail || i >= mostCountyTables,
      note: i === mostCountyTables - 1 && !table.isDetail ? note : undefined,
    })),
  );
}

/** More estimators than these would hide the recommended one. */
const mostCompared = 3;

/** Where there are no areas: the estimators in one table, or the recommended one with the rest as a detail. */
function regionTables(result: Result, subject: string, rows: EstimateRow[]): ViewTable[] {
  const { options } = result.details;
  const recommended = recommendedFor(result, rows[0].variable);
  const lead = rows.filter(({ estimator }) => estimator === recommended);
  if (options.estimator || rows.length <= mostCompared || lead.length === 0)
    return [regionTable(result, subject, rows)];
  return [
    regionTable(result, subject, lead),
    { ...regionTable(result, `${subject}: the estimators side by side`, rows), isDetail: true },
  ];
}

/** One row for each estimator. */
function regionTable(result: Result, subject: string, rows: EstimateRow[]): ViewTable {
  const order = estimatorsOf(result, rows);
  const isRecommended = (row: EstimateRow): boolean =>
    row.estimator === recommendedFor(result, row.variable) && order.length > 1;
  const name = (row: EstimateRow): string =>
    isRecommended(row) ? estimatorLabel(result, row.estimator, row.variable) : row.estimator;
  const table = tableOf(
    subject,
    rows.toSorted((a, b) => order.indexOf(a.estimator) - order.indexOf(b.estimator)),
    [labelColumn("estimator", name), ...figureColumns(result)],
    (row) => ({ flags: row.flags, source: row, emphasis: isRecommended(row) ? "recommended" : undefined }),
  );
  return { ...table, hasIntervals: true, note: rows.some(isRecommended) ? "* recommended" : undefined };
}

/** A table for each estimator, with a row for each area or class; unless asked for, all but the first are details. */
function listTables(
  result: Result,
  subject: string,
  rows: EstimateRow[],
  by: "area" | "variable",
  withDetails = true,
): ViewTable[] {
  const byEstimator = groupBy(rows, (row) => row.estimator);
  const keyOf = (row: EstimateRow): string => (by === "area" ? placeKey(row) : row.variable);
  const mapped = new Map(byEstimator.get(pixelCount)?.map((row) => [keyOf(row), row.estimate]));
  const partlyCounted = new Set(rows.filter(({ flags }) => flags.includes(partCount)).map(keyOf));
  const estimators = estimatorsOf(result, rows).filter(
    (name) => name !== pixelCount || byEstimator.size === 1,
  );
  const label =
    by === "area" ? labelColumn<EstimateRow>("area", placeLabel) : labelColumn<EstimateRow>("class", keyOf);
  const describe = (row: EstimateRow): Partial<ViewRow> => ({
    flags: partlyCounted.has(keyOf(row)) ? [...row.flags, partCount] : row.flags,
    source: row,
    emphasis: by === "area" ? emphasisOf(row) : undefined,
  });
  const names = classNamesOf(result);
  // The pixel count takes the place of the standard error, which the CV gives, and the demo's truth that of n.
  // A change may be near zero, where a CV says nothing.
  const isChange = rows.every(({ measure }) => measure === "change");
  const givesWay = [isChange ? "CV" : by === "area" && mapped.size > 0 && "SE", "truth" in rows[0] && "n"];
  const columns = [
    label,
    rows.some(({ district }) => district != null) &&
      labelColumn<EstimateRow>("district", (row) => (row.area === null ? "" : (row.district ?? "")), 3),
    by === "variable" &&
      names.size > 0 &&
      labelColumn<EstimateRow>("name", (row) => names.get(row.variable) ?? ""),
    ...figureColumns(result).filter(({ title }) => !givesWay.includes(title)),
    "truth" in rows[0] &&
      numberColumn<EstimateRow & { truth?: number }>(
        "truth",
        (row) => row.truth,
        (truth, row) => formatToError(truth, row.se),
      ),
    mapped.size > 0 &&
      numberColumn<EstimateRow>(
        "pixel count",
        (row) => mapped.get(keyOf(row)),
        (area, row) => formatToError(area, row.se),
        0.5,
      ),
  ];
  const regionLast = (own: EstimateRow[] = []): EstimateRow[] => own.toSorted(comparePlaces);
  const tableBy = (name: string): ViewTable => ({
    ...tableOf(`${subject}, by ${name}`, regionLast(byEstimator.get(name)), columns, describe),
    hasIntervals: true,
  });
  const [lead, ...others] = estimators;
  if (others.length === 0 || result.details.options.estimator || by === "variable")
    return estimators.map(tableBy);
  if (!withDetails) return [tableBy(lead)];
  return [
    tableBy(lead),
    {
      ...sideBySide(`${subject}: the estimators side by side`, regionLast(rows), estimators),
      isDetail: true,
    },
    ...others.map((name) => ({ ...tableBy(name), isDetail: true })),
  ];
}

function sideBySide(title: string, rows: EstimateRow[], estimators: string[]): ViewTable {
  const find = (own: EstimateRow[], name: string): EstimateRow | undefined =>
    own.find((row) => row.estimator === name);
  const columns = estimators.map((name, i) =>
    numberColumn<EstimateRow[]>(
      name,
      (own) => find(own, name)?.estimate,
      (estimate, own) => formatToError(estimate, find(own, estimators[0])?.se),
      i || undefined,
    ),
  );
  const label = labelColumn<EstimateRow[]>("area", ([row]) => placeLabel(row));
  const places = [...groupBy(rows, placeKey).values()];
  return tableOf(title, places, [label, ...columns], ([row]) => ({ emphasis: emphasisOf(row) }));
}
