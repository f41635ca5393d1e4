import { type Contents, isMissing, markShownBy } from "./cells.ts";
import type { DecimalMark } from "./options.ts";

/** How to read a number such as 1,234. Without a mark it cannot be told; a guess calls for a warning. */
export interface Reading {
  mark?: DecimalMark;
  isGuess?: boolean;
}

const rowsConsulted = 1000;

/** The decimal mark on which the table's wholly numeric columns agree, if their text shows one. */
function markOfTable(contents: Contents): DecimalMark | undefined {
  const marks = new Set<DecimalMark>();
  for (let column = 0; column < contents.header.length; column++) {
    const shown = new Set<ReturnType<typeof markShownBy>>();
    for (let row = 0; row < Math.min(contents.rowCount, rowsConsulted) && !shown.has(undefined); row++) {
      const cell = contents.cell(row, column);
      if (cell === null || typeof cell === "number") continue;
      if (typeof cell !== "string") shown.add(undefined);
      else if (!isMissing(cell)) shown.add(markShownBy(cell));
    }
    if (shown.has(undefined)) continue;
    if (shown.has("point")) marks.add("point");
    if (shown.has("comma")) marks.add("comma");
  }
  return marks.size === 1 ? [...marks][0] : undefined;
}

/**
 * Settles a number that reads two ways, in a column whose other numbers show no decimal mark.
 * `isAmongNumbers` says that it is text where others are stored as numbers, as when a program could not read it.
 */
export function settleMark(
  example: string,
  contents: Contents,
  asked: DecimalMark | undefined,
  isAmongNumbers = false,
): Reading {
  const { delimiter } = contents;
  const hasPoint = example.includes(".");
  const shown = markOfTable(contents);
  // One --decimal serves all of a job's files, and must not turn 1.234 in a plain CSV file into 1234.
  if (delimiter === "," && hasPoint && shown !== "comma")
    return { mark: "point", isGuess: asked === "comma" };
  if (asked) return { mark: asked, isGuess: shown !== undefined && shown !== asked };
  // Between commas, "1,5" in another column may as well be a list.
  if (delimiter === "," && shown === "comma") return {};
  if (shown) return { mark: shown };
  if (delimiter === ";") return {};
  return { mark: "point", isGuess: !hasPoint || isAmongNumbers || delimiter === "\t" || delimiter === "|" };
}
