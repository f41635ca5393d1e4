import { formatToError } from "@areaframe/base";
import { columnGap, columnWidths, fit, layOutRow } from "@areaframe/report/text";
import { type Footnote, isSum, marksOf, type ViewRow, type ViewTable } from "@areaframe/report/view";
import { collator } from "../ui/collator.ts";
import { clamp } from "../ui/cursor.ts";
import { colors, dim, type Line } from "../ui/line.ts";
import { extentOf, type Interval, intervalBar, scaleEnds } from "./bars.ts";

export interface Sorting {
  column: number;
  isDescending: boolean;
}

export interface TableLayout {
  header: Line;
  line(row: ViewRow): Line;
  /** The last column in sight. */
  last: number;
  /** Whether there are bars, for which there is no room. */
  lacksBars: boolean;
}

interface LayoutSettings {
  /** The column that follows the first. */
  from?: number;
  sorting?: Sorting;
  /** Whether the bars keep their room, even if a column must go. */
  needsBars?: boolean;
}

const narrowestBar = 16;
const widestBar = 72;

/**
 * A table's lines within `room`: its first column, as many as fit from the column `from` on, each row's flags,
 * and, in any room that is left, its interval as a bar. Districts and the region, which would dwarf their areas, have none.
 */
export function layOutTable(
  table: ViewTable,
  footnotes: Footnote[],
  room: number,
  { from = 1, sorting, needsBars }: LayoutSettings = {},
): TableLayout {
  const { columns, rows, hasIntervals: hasBars = false } = table;
  const intervalOf = (row: ViewRow): Interval | undefined =>
    hasBars && !isSum(row) ? (row.source as Interval) : undefined;
  const extent = extentOf(
    rows
      .flatMap((row) => intervalOf(row) ?? [])
      .flatMap(({ estimate, lower, upper }) => [estimate, lower, upper]),
  );
  const marksWidth = rows.reduce((most, { flags }) => Math.max(most, flags.length && flags.length + 1), 0);
  const texts = rows.map(({ cells }) => cells.map(({ text }) => text));
  const arrow = sorting?.isDescending ? "↓" : "↑";
  const titles = columns.map(({ title }, i) => (i === sorting?.column ? title + arrow : title));
  const withArrows = columns.map((column, i) => ({ ...column, title: titles[i] }));
  const widths = columnWidths(withArrows, texts, Infinity).map((natural, i) =>
    columns[i].align === "left" ? Math.min(natural, Math.floor(room / 3)) : natural,
  );

  const reserved = needsBars ? narrowestBar + columnGap : 0;
  let spare = room - marksWidth - reserved - widths[0];
  let last = from - 1;
  while (last + 1 < columns.length && (last < from || widths[last + 1] + columnGap <= spare))
    spare -= widths[++last] + columnGap;
  const inSight = widths.map((width, i) => (i === 0 || (i >= from && i <= last) ? width : 0));
  const barRoom = spare + reserved - columnGap;
  const showsBars = hasBars && (needsBars || (last === columns.length - 1 && barRoom >= narrowestBar));
  const barWidth = showsBars ? clamp(barRoom, 0, widestBar) : 0;
  const [least, most] = extent.map((end) => formatToError(end, (extent[1] - extent[0]) / 4));

  return {
    last,
    lacksBars: hasBars && !showsBars,
    header: [
      { text: layOutRow(columns, inSight, titles), bold: true },
      barWidth ? " ".repeat(marksWidth + columnGap) : "",
      dim(scaleEnds(least, most, barWidth)),
    ],
    line(row) {
      const interval = barWidth > 2 && intervalOf(row);
      const cells = row.cells.map(({ text }) => text);
      return [
        { text: layOutRow(columns, inSight, cells), bold: row.emphasis !== undefined },
        {
          text: marksWidth ? fit(` ${marksOf(row.flags, footnotes)}`, marksWidth) : "",
          color: colors.caution,
        },
        { text: interval ? `  ${intervalBar(interval, extent, barWidth)}` : "", color: colors.accent },
      ];
    },
  };
}

/** The rows in order. Those with no value come last whichever way it runs, then any districts, and the whole region. */
export function sortRows(rows: readonly ViewRow[], { column, isDescending }: Sorting): ViewRow[] {
  const rank = ({ emphasis, cells }: ViewRow): number =>
    (emphasis === "total" ? 4 : emphasis === "subtotal" ? 2 : 0) + Number(cells[column].value === null);
  return rows.toSorted((first, second) => {
    const [a, b] = [first.cells[column].value, second.cells[column].value];
    const order =
      typeof a === "number" && typeof b === "number" ? a - b : collator.compare(String(a), String(b));
    return rank(first) - rank(second) || (isDescending ? -order : order);
  });
}
