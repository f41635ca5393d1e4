/** Tables of derived figures, and of an item over time. */
import {
  type EstimateRow,
  formatPercent,
  formatToError,
  groupBy,
  isRegion,
  noValue,
  type Result,
  seriesKey,
} from "@areaframe/base";
import { amountOf, classNamer, datesOf, definitionsOf, derivedRowsOf, spansAll } from "./derived.ts";
import { figureColumns } from "./figure-columns.ts";
import { comparePlaces, derivationOf, emphasisOf, isDerived, placeLabel, seriesLabel } from "./reading.ts";
import { type ColumnOf, labelColumn, numberColumn, tableOf, type ViewTable } from "./view.ts";

/** Further figures' areas would bury the answer on a terminal, and so would a matrix of more classes. */
const [mostAreaTables, mostClasses] = [4, 8];

/** `keys` are the columns that say which figure a row is. A change may be near zero, where a CV says nothing. */
function rowTable(
  result: Result,
  title: string,
  rows: EstimateRow[],
  keys: (ColumnOf<EstimateRow> | false)[],
): ViewTable {
  const hasAreas = rows.some((row) => !isRegion(row));
  const givesWay = [rows.some(({ since }) => since != null) && "CV", !hasAreas && "n"];
  const factors = numberColumn<EstimateRow>(
    "from factors",
    ({ components, variance }) => (variance && components ? (components.factors ?? 0) / variance : null),
    (share) => formatPercent(share, 0),
    0.25,
  );
  const hasFactors = rows.some(({ components }) => components);
  const columns = [
    ...keys,
    ...figureColumns(result).filter((own) => !givesWay.includes(own.title)),
    hasFactors && factors,
  ];
  const table = tableOf(title, rows, columns, (row) => ({
    flags: row.flags,
    source: row,
    emphasis: hasAreas ? emphasisOf(row) : undefined,
  }));
  // Bars on one axis would compare figures that have different units.
  return {
    ...table,
    hasIntervals: new Set(rows.map((row) => isDerived(result, row.variable) && row.variable)).size === 1,
  };
}

const whenColumn = labelColumn<EstimateRow>("date", ({ since, date }) =>
  since == null ? (date ?? "") : `${since} to ${date}`,
);

/** With dates the changes come first, in a table of their own. */
function figureTables(result: Result, rows: EstimateRow[]): ViewTable[] {
  const { length } = datesOf(result);
  const name = labelColumn<EstimateRow>("figure", ({ variable }) => variable);
  const [changes, levels] = [true, false].map((kind) =>
    rows.filter((row) => (row.measure === "change") === kind),
  );
  const hasFactors = rows.some(({ components }) => components);
  const note = `${definitionsOf(result).join("; ")}.${hasFactors ? ' "From factors" is their share of the variance.' : ""}`;
  return [
    rowTable(result, `Change in the derived figures${length > 2 ? "" : `, ${periodOf(result)}`}`, changes, [
      name,
      length > 2 && whenColumn,
    ]),
    { ...rowTable(result, "Derived figures", levels, [name, length > 0 && whenColumn]), note },
  ];
}

function periodOf(result: Result): string {
  const dates = datesOf(result);
  return `from ${dates[0]} to ${dates.at(-1)}`;
}

function datedTables(result: Result, rows: EstimateRow[]): ViewTable[] {
  const [amount, nameOf] = [amountOf(result), classNamer(result)];
  const lower = amount.replace(/^./, (first) => first.toLowerCase());
  const name = labelColumn<EstimateRow>(derivationOf(result).transitions ? "class" : "item", (row) =>
    nameOf(row.variable),
  );
  const measure = labelColumn<EstimateRow>("", (row) => row.measure ?? "");
  const of = (...measures: string[]): EstimateRow[] =>
    rows.filter((row) => measures.includes(row.measure ?? ""));
  const dates = datesOf(result);
  const period = periodOf(result);
  const flows = of("gain", "loss");
  return [
    rowTable(result, `Change in ${lower}${dates.length > 2 ? "" : `, ${period}`}`, of("change"), [
      name,
      dates.length > 2 && whenColumn,
    ]),
    rowTable(result, `${amount} at each date`, of("area"), [name, whenColumn]),
    rowTable(
      result,
      `Gain and loss of ${lower}, ${period}`,
      flows.filter((row) => spansAll(result, row)),
      [name, measure],
    ),
    {
      ...rowTable(
        result,
        `Gain and loss of ${lower}, in each period`,
        flows.filter((row) => !spansAll(result, row)),
        [name, measure, whenColumn],
      ),
      isDetail: true,
    },
  ];
}

function transitionTables(result: Result): ViewTable[] {
  const nameOf = classNamer(result);
  const inRegion = (derivationOf(result).transitions ?? []).filter(({ area }) => area === null);
  return Array.from(groupBy(inRegion, ({ since, date }) => JSON.stringify([since, date])).values(), (own) => {
    const [{ since, date }] = own;
    const named = new Set(own.flatMap(({ from, to }) => [from, to]));
    const classes = [...new Set(result.rows.map(({ variable }) => variable as string))].filter((name) =>
      named.has(name),
    );
    const byPair = new Map(own.map((pair) => [JSON.stringify([pair.from, pair.to]), pair]));
    const columns = classes.map((to) => {
      const pairOf = (from: string) => byPair.get(JSON.stringify([from, to]));
      return numberColumn<string>(
        to,
        (from) => pairOf(from)?.estimate,
        (area, from) => (area === null ? noValue : formatToError(area, pairOf(from)?.se)),
      );
    });
    const title = `${amountOf(result)}, from each class at ${since} (rows) to each at ${date} (columns)`;
    const width = classes.reduce((total, name) => total + 2 + Math.max(9, name.length), 0);
    const isTooWide = spansAll(result, own[0]) && (classes.length > mostClasses || width > 68);
    return {
      ...tableOf(title, classes, [labelColumn("from", nameOf), ...columns]),
      note: `${own.length < classes.length ** 2 ? "A dash means that the sample found none. " : ""}The workbook and the JSON have each figure's interval.`,
      isDetail: isTooWide || !spansAll(result, own[0]),
      isTooWide,
    };
  });
}

/** A table for each series. A terminal gets those of the first few derived figures and changes from first to last. */
function areaTables(result: Result, rows: EstimateRow[], withDetails: boolean): ViewTable[] {
  const nameOf = classNamer(result);
  const series = [...groupBy(rows, seriesKey).values()].filter((own) => !own.every(isRegion));
  const main = series
    .filter(([row]) => row.date == null || (row.measure === "change" && spansAll(result, row)))
    .sort(([a], [b]) => Number(isDerived(result, b.variable)) - Number(isDerived(result, a.variable)))
    .slice(0, mostAreaTables);
  return [...main, ...series.filter((own) => withDetails && !main.includes(own))].map((own) => {
    const title = `${seriesLabel(result, { ...own[0], variable: nameOf(own[0].variable) })}, by ${own[0].estimator}`;
    const table = rowTable(result, title, own.toSorted(comparePlaces), [labelColumn("area", placeLabel)]);
    return { ...table, isDetail: !main.includes(own) };
  });
}

export function derivedTables(result: Result, withDetails: boolean): ViewTable[] {
  const { leading, others } = derivedRowsOf(result);
  if (leading.length === 0) return [];
  const inRegion = leading.filter(isRegion);
  const [derived, dated] = [true, false].map((kind) =>
    inRegion.filter((row) => isDerived(result, row.variable) === kind),
  );
  const leadOf = new Map(inRegion.map((row) => [seriesKey(row), row.estimate]));
  const differing = others.filter((row) => isRegion(row) && row.estimate !== leadOf.get(seriesKey(row)));
  const compared = rowTable(result, "The same figures by the other estimators", differing, [
    labelColumn("figure", (row) => seriesLabel(result, row)),
    labelColumn("estimator", ({ estimator }) => estimator),
  ]);
  return [
    ...figureTables(result, derived),
    ...datedTables(result, dated),
    ...transitionTables(result),
    ...areaTables(result, leading, withDetails),
    { ...compared, isDetail: !result.details.options.estimator },
  ];
}
