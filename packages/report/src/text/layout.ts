import { printable } from "@areaframe/base";
import { eastAsianWidth } from "get-east-asian-width";
import type { Column } from "../view/index.ts";

/** The columns that a text takes on a terminal. string-width would take longer to load than a small job to run. */
export function widthOf(text: string): number {
  if (/^[ -~\u00a1-\u00ac\u00ae-\u024f–…─]*$/.test(text)) return text.length;
  const visible = text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, "");
  return [...visible].reduce(
    (width, character) => width + eastAsianWidth(character.codePointAt(0) as number),
    0,
  );
}

/** Printable text of exactly this width. A long label loses its middle, as its end often tells it from the next. */
export function fit(text: string, width: number, align: Column["align"] = "left"): string {
  let shown = printable(text);
  if (widthOf(shown) > width) {
    const characters = [...shown];
    for (let kept = width - 1; kept >= 0 && widthOf(shown) > width; kept--) {
      const tail = Math.floor(kept / 3);
      shown = `${characters.slice(0, kept - tail).join("")}…${characters.slice(characters.length - tail).join("")}`;
    }
  }
  const padding = " ".repeat(Math.max(0, width - widthOf(shown)));
  return align === "left" ? shown + padding : padding + shown;
}

/** Printable text broken at spaces. Lines after the first start with `indent`. */
export function wrap(text: string, width: number, indent = ""): string[] {
  const lines = [""];
  for (const word of printable(text).split(" ")) {
    const line = lines[lines.length - 1];
    if (line === "") lines[lines.length - 1] = word;
    else if (widthOf(line) + 1 + widthOf(word) <= width) lines[lines.length - 1] = `${line} ${word}`;
    else lines.push(indent + word);
  }
  return lines;
}

export const columnGap = 2;
const shortestLabel = 12;
const comfortableLabel = 24;

/**
 * The width of each column within `room`, 0 for one left out.
 * Very long labels are shortened first, then expendable columns go, then labels shrink again. Numbers are never cut.
 */
export function columnWidths(columns: readonly Column[], rows: readonly string[][], room: number): number[] {
  const natural = columns.map(({ title }, i) =>
    rows.reduce((widest, cells) => Math.max(widest, widthOf(printable(cells[i]))), widthOf(printable(title))),
  );
  const widths = [...natural];
  const excess = (): number =>
    widths.reduce((total, width) => total + (width && width + columnGap), -columnGap) - room;
  const labels = columns.flatMap(({ align }, i) => (align === "left" ? i : []));
  const shrinkLabels = (floor: number): void => {
    for (const i of labels.toSorted((a, b) => widths[b] - widths[a])) {
      if (widths[i] > floor) widths[i] = Math.max(floor, widths[i] - Math.max(0, excess()));
    }
  };
  shrinkLabels(comfortableLabel);
  const expendable = columns.flatMap((column, i) =>
    column.expendable ? { i, rank: column.expendable } : [],
  );
  for (const { i } of expendable.sort((a, b) => b.rank - a.rank || b.i - a.i))
    if (excess() > 0) widths[i] = 0;
  shrinkLabels(shortestLabel);
  for (const i of labels) if (widths[i]) widths[i] = Math.min(natural[i], widths[i] + Math.max(0, -excess()));
  return widths;
}

/** One line of a table. */
export function layOutRow(
  columns: readonly Column[],
  widths: readonly number[],
  cells: readonly string[],
): string {
  return cells
    .flatMap((text, i) => (widths[i] ? fit(text, widths[i], columns[i].align) : []))
    .join(" ".repeat(columnGap));
}
