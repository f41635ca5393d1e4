/** Views of one area at a time: its estimators side by side, and the parts of their variance. */
import {
  type EstimateRow,
  type EvaluateRow,
  formatNumber,
  formatPercent,
  formatToError,
  groupBy,
  isRegion,
  noValue,
  type Result,
  seriesKey,
} from "@areaframe/base";
import { fit, widthOf } from "@areaframe/report/text";
import {
  classNamesOf,
  classTitle,
  comparePlaces,
  contenderNames,
  estimatorLabel,
  estimatorsOf,
  footnotesOf,
  hasClassRows,
  isDerived,
  kindOf,
  labelColumn,
  levelOf,
  numberColumn,
  placeKey,
  placeLabel,
  seriesLabel,
  tableOf,
  wordsOf,
} from "@areaframe/report/view";
import { type ReactElement, useState } from "react";
import { useSession } from "../session.ts";
import { placeIn } from "../ui/cursor.ts";
import { type Binding, bind } from "../ui/keys.ts";
import { bold, colors, dim, type Line, paragraph } from "../ui/line.ts";
import { Pager } from "../ui/pager.tsx";
import { Picker } from "../ui/picker.tsx";
import { extentOf, sizeBar } from "./bars.ts";
import { layOutTable } from "./table-layout.ts";
import { flagNotes } from "./table-view.tsx";

type Row = EstimateRow | EvaluateRow;

/** The rows of one variable in one area, district or region, the recommended estimator's first. */
export interface Place {
  name: string;
  rows: Row[];
}

export function placesOf(result: Result): Place[] {
  const names = classNamesOf(result);
  const subjectOf = (variable: string): string =>
    hasClassRows(result) ? classTitle(variable, names.get(variable)) : variable;
  return [...groupBy(result.rows as Row[], seriesKey).values()].flatMap((own) => {
    const [{ variable }] = own;
    const order = estimatorsOf(result, own);
    return [...groupBy(own, placeKey).values()]
      .sort(([a], [b]) => comparePlaces(b, a))
      .map((rows) => ({
        name:
          hasClassRows(result) && isRegion(rows[0]) && !isDerived(result, variable)
            ? `${subjectOf(variable)}: ${seriesLabel(result, { ...own[0], variable: "area" })}`
            : `${placeLabel(rows[0])}: ${seriesLabel(result, { ...own[0], variable: subjectOf(variable) })}`,
        rows: rows.toSorted((a, b) => order.indexOf(a.estimator) - order.indexOf(b.estimator)),
      }));
  });
}

interface ViewProps {
  result: Result;
  places: Place[];
}

interface PlacePagerProps {
  places: Place[];
  about: string;
  draw(rows: Row[], width: number): Line[];
}

function PlacePager({ places, about, draw }: PlacePagerProps): ReactElement {
  const { open } = useSession();
  const [at, setAt] = useState(0);
  const { length } = places;
  const find = (): void =>
    open(
      <Picker
        title="Go to"
        names={places.map(({ name }) => name)}
        chosen={[at]}
        onPick={([i]) => setAt(i)}
      />,
    );
  const step = (key: string): void => setAt((at + (key === "left" ? length - 1 : 1)) % length);
  const keys: Binding[] = [
    { on: ["left", "right"], hint: ["←→", "previous, next"], run: step },
    bind("/", "find", find),
  ];
  const heading = [
    { text: places[at].name, color: colors.accent, bold: true },
    dim(length > 1 ? `  ${placeIn(length, at)}` : ""),
  ];
  return (
    <Pager
      about={about}
      keys={length > 1 ? keys : []}
      draw={(width) => [[], heading, [], ...draw(places[at].rows, width)]}
    />
  );
}

function namer(result: Result, rows: Row[]): (row: Row) => string {
  if (kindOf(result) === "estimate")
    return ({ estimator, variable }) => estimatorLabel(result, estimator, variable);
  const nameOf = contenderNames(rows as EvaluateRow[]);
  return (row) => estimatorLabel(result, nameOf(row as EvaluateRow));
}

function intervalLines(result: Result, rows: EstimateRow[], width: number): Line[] {
  const interval = (lower: number | null, { upper, se }: EstimateRow): string =>
    lower === null ? noValue : `${formatToError(lower, se)} to ${formatToError(upper, se)}`;
  const columns = [
    labelColumn<EstimateRow>("estimator", namer(result, rows)),
    numberColumn<EstimateRow>(
      "estimate",
      (row) => row.estimate,
      (value, row) => formatToError(value, row.se),
    ),
    numberColumn<EstimateRow>(
      "CV",
      (row) => row.cv,
      (cv) => formatPercent(cv),
    ),
    numberColumn<EstimateRow>(`${levelOf(result)} interval`, (row) => row.lower, interval),
  ];
  const table = tableOf("", rows, columns, (row) => ({ flags: row.flags, source: row }));
  const footnotes = footnotesOf(result, [table]);
  const layout = layOutTable({ ...table, hasIntervals: true }, footnotes, width, { needsBars: true });
  const notes = flagNotes(
    rows.flatMap(({ flags }) => flags),
    footnotes,
  );
  return [
    layout.header,
    ...table.rows.map(layout.line),
    [],
    [dim(result.details.recommended ? "* recommended" : "")],
    ...notes.flatMap((note) => paragraph(note, width, { color: colors.caution })),
  ];
}

/** A name, a figure and a bar for each value, on a scale up to `largest`. */
function barLines(
  bars: [name: string, value: number | null, text: string][],
  largest: number,
  width: number,
): Line[] {
  const nameWidth = Math.min(Math.floor(width / 2), extentOf(bars.map(([name]) => widthOf(name)))[1] + 2);
  const textWidth = Math.max(14, extentOf(bars.map(([, , text]) => text.length))[1]);
  return bars.map(([name, value, text]) => [
    `${fit(name, nameWidth)}${fit(text, textWidth, "right")}  `,
    {
      text: sizeBar(value, largest, Math.max(1, Math.min(72, width - nameWidth - textWidth - 3))),
      color: colors.accent,
    },
  ]);
}

function errorLines(result: Result, rows: EvaluateRow[], width: number): Line[] {
  const nameOf = namer(result, rows);
  const bars = barLines(
    rows.map((row) => [
      nameOf(row),
      row.cv,
      `CV ${formatPercent(row.cv)}, coverage ${formatPercent(row.coverage, 0).padStart(4)}`,
    ]),
    extentOf(rows.map(({ cv }) => cv))[1],
    width,
  );
  const legend = `Bars are CVs: the root MSE over the truth. Coverage is how often the ${levelOf(result)} interval holds the truth.`;
  return [...bars, [], ...paragraph(legend, width, { dim: true })];
}

export function EstimatorsView({ result, places }: ViewProps): ReactElement {
  const draw = (rows: Row[], width: number): Line[] =>
    kindOf(result) === "estimate"
      ? intervalLines(result, rows as EstimateRow[], width)
      : errorLines(result, rows as EvaluateRow[], width);
  return <PlacePager places={places} about="Every estimator, side by side on one scale." draw={draw} />;
}

export function VarianceView({ result, places }: ViewProps): ReactElement {
  const draw = (all: Row[], width: number): Line[] => {
    const rows = all.filter(({ components }) => components);
    const parts = rows.map(({ components = {} }) => Object.entries(components));
    const sizes = parts.flat().map(([, value]) => Math.abs(value ?? 0));
    const bars = barLines(
      parts.flat().map(([name, value]) => [`  ${wordsOf(name)}`, value, formatNumber(value, 3)]),
      extentOf(sizes)[1],
      width,
    );
    const nameOf = namer(result, all);
    const whole = (row: Row): string =>
      "mse" in row ? `MSE ${formatNumber(row.mse, 3)}` : `variance ${formatNumber(row.variance, 3)}`;
    return rows.flatMap((row, i) => [
      [bold(nameOf(row)), `: ${whole(row)}`],
      ...bars.splice(0, parts[i].length),
      [],
    ]);
  };
  const about =
    "The parts of each estimator's variance or MSE, in squared units and on one scale. A shaded bar is negative, and lowers the sum.";
  return <PlacePager places={places} about={about} draw={draw} />;
}
