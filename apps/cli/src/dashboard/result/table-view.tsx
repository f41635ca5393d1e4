import { formatNumber, type Result } from "@areaframe/base";
import { fit } from "@areaframe/report/text";
import { type Footnote, footnotesOf, type ViewRow, type ViewTable } from "@areaframe/report/view";
import { type ReactElement, useMemo, useState } from "react";
import { useSession } from "../session.ts";
import { clamp, placeIn, useCursor } from "../ui/cursor.ts";
import { type Binding, bind } from "../ui/keys.ts";
import { bold, colors, cutEnd, dim, type Line, padded, paragraph, type Span } from "../ui/line.ts";
import { Pager } from "../ui/pager.tsx";
import { Picker } from "../ui/picker.tsx";
import { Screen, useRoom } from "../ui/screen.tsx";
import { matcher, useTextInput } from "../ui/text-input.ts";
import { layOutTable, type Sorting, sortRows } from "./table-layout.ts";

const about =
  "A bar shows the estimate (●) within its interval, on the scale above the bars. Letters after a row are its flags, which are explained below the table while the cursor is on it. The filter looks in a row's labels and the names of its flags.";

/** A result's tables, one at a time. */
export function TableView({ result, tables }: { result: Result; tables: ViewTable[] }): ReactElement {
  const { open } = useSession();
  const [shown, setShown] = useState(0);
  const footnotes = useMemo(() => footnotesOf(result, tables), [result, tables]);
  const table = tables[shown];
  const names = tables.map(({ title }) => title);
  const choose = (): void =>
    open(<Picker title="Tables" names={names} chosen={[shown]} onPick={([i]) => setShown(i)} />);
  const moreKeys = tables.length > 1 ? [bind("t", `tables (${tables.length})`, choose)] : [];
  const [answer = "", ...summary] = result.details.summary;
  const remarks = [
    ...result.warnings.map(({ message }) => ({ text: `Warning: ${message}`, color: colors.caution })),
    ...summary.map((text) => ({ text })),
  ];
  const next = tables[shown + 1]?.isDetail ? undefined : tables[shown + 1]?.title;
  return <Rows key={shown} {...{ table, footnotes, answer, remarks, next, moreKeys }} />;
}

export function flagNotes(flags: readonly string[], footnotes: readonly Footnote[]): string[] {
  return footnotes.flatMap(({ flag, mark, meaning }) => (flags.includes(flag) ? `${mark}: ${meaning}` : []));
}

function wholeRow(table: ViewTable, row: ViewRow, notes: string[], width: number): Line[] {
  const cells = row.cells.flatMap(({ text }, i) =>
    paragraph(text, width - 24).map((line, k) => [
      bold(fit(k ? "" : table.columns[i].title, 22)),
      "  ",
      ...line,
    ]),
  );
  const cautions = notes.flatMap((text) => paragraph(text, width, { color: colors.caution }));
  return [[], ...cells, [], ...cautions, ...paragraph(table.note ?? "", width, { dim: true })];
}

interface RowsProps {
  table: ViewTable;
  footnotes: Footnote[];
  answer: string;
  /** The warnings and the rest of the summary, for the lines that the table leaves. */
  remarks: Span[];
  /** The title of the next table, if it too is part of the answer. */
  next?: string;
  moreKeys: Binding[];
}

function Rows({ table, footnotes, answer, remarks, next, moreKeys }: RowsProps): ReactElement {
  const { open } = useSession();
  const { width, height } = useRoom();
  const { columns } = table;
  const [sorting, setSorting] = useState<Sorting>();
  const [from, setFrom] = useState(1);
  const [isTyping, setIsTyping] = useState(false);
  const filter = useTextInput("", () => cursor.moveTo(0));
  const sorted = useMemo(() => (sorting ? sortRows(table.rows, sorting) : table.rows), [table, sorting]);
  const rows = useMemo(() => {
    if (!filter.text) return sorted;
    const matches = matcher(filter.text);
    return sorted.filter(
      ({ cells, flags }) =>
        flags.some(matches) || cells.some(({ value }) => typeof value === "string" && matches(value)),
    );
  }, [sorted, filter.text]);
  const layout = useMemo(
    () => layOutTable(table, footnotes, width - 2, { from, sorting }),
    [table, footnotes, width, from, sorting],
  );

  const head = paragraph(answer, width, {}, height > 12 ? 3 : 1);
  const title = paragraph(table.title, width, { color: colors.accent, bold: true }, height > 12 ? 2 : 1);
  const room = Math.min(table.rows.length, height - head.length - title.length - 5);
  const cursor = useCursor(rows, room);
  const { item } = cursor;
  const notes = flagNotes(item?.flags ?? [], footnotes);
  const hidden = from - 1 + columns.length - 1 - layout.last;

  const sortBy = (column: number, isDescending = columns[column].align === "right"): void => {
    setSorting({ column, isDescending });
    if (column > 0 && (column < from || column > layout.last)) setFrom(column);
    cursor.moveTo(0);
  };
  const chooseSorting = (): void => {
    const names = columns.map(({ title }) => title);
    open(
      <Picker title="Sort by" names={names} chosen={[sorting?.column ?? 0]} onPick={([i]) => sortBy(i)} />,
    );
  };
  const scroll = (key: string): void =>
    setFrom(
      clamp(
        key === "left" ? from - 1 : from + Number(layout.last < columns.length - 1 || layout.lacksBars),
        1,
        columns.length - 1,
      ),
    );
  const showRow = (): unknown =>
    item && open(<Pager title={table.title} draw={(full) => wholeRow(table, item, notes, full)} />);
  const clear: Binding = {
    on: ["escape"],
    hint: ["esc", "drop the filter"],
    run() {
      filter.setText("");
      setIsTyping(false);
    },
  };
  const typingKeys: Binding[] = [
    { on: ["enter"], hint: ["enter", "keep the filter"], run: () => setIsTyping(false) },
    clear,
    ...filter.keys,
  ];
  const readingKeys: Binding[] = [
    {
      on: ["left", "right"],
      hint: ["←→", "columns"],
      isMinor: hidden === 0 && !layout.lacksBars,
      run: scroll,
    },
    { on: ["enter"], hint: ["enter", "whole row"], run: showRow },
    bind("s", "sort", chooseSorting),
    {
      ...bind("r", "reverse", () => sortBy(sorting?.column ?? 0, !sorting?.isDescending)),
      isMinor: !sorting,
    },
    bind("/", "filter", () => setIsTyping(true)),
    ...moreKeys,
    ...(filter.text ? [clear] : []),
  ];

  const status = [
    `row ${placeIn(rows.length, cursor.index)}`,
    filter.text && `filtered by "${filter.text}" from ${formatNumber(table.rows.length)}`,
    hidden > 0 && `${hidden} more ${hidden > 1 ? "columns" : "column"} ←→`,
    hidden === 0 && layout.lacksBars && "bars →",
    next && `t for "${next}"`,
  ];
  const below = height - head.length - title.length - room - 3;
  const explained = paragraph(
    notes.join(" ") || (table.note ?? ""),
    width,
    notes.length ? { color: colors.caution } : { dim: true },
    below,
  );
  // The remarks keep their place as the cursor passes over short flags.
  const rest = padded(explained, Math.max(explained.length, Number(footnotes.length > 0)) + 1);
  for (const { text, ...style } of remarks) {
    const own = paragraph(text, width, style);
    if (rest.length + own.length > below) break;
    rest.push(...own);
  }
  const lines = [
    ...head,
    [],
    ...title,
    ["  ", ...layout.header],
    ...padded(rows.length ? cursor.lines(layout.line) : [[dim("  No row matches.")]], room),
    isTyping
      ? filter.line("Filter: ", width)
      : [dim(cutEnd(`  ${status.filter(Boolean).join(" · ")}`, width))],
    ...rest,
  ];
  const keys = [...cursor.keys, ...(isTyping ? typingKeys : readingKeys)];
  return <Screen {...{ about, lines, keys }} onType={isTyping ? filter.onType : undefined} />;
}
