import { quote, type Warn } from "@areaframe/base";
import { isMissing, isUnusable } from "./cells.ts";
import type { Column } from "./column.ts";
import { crossingMark } from "./join.ts";
import { findLookAlikes } from "./look-alikes.ts";

/** A column of identifiers: the distinct `names` in order of first appearance, and each row's index in them. */
export interface Labels {
  names: string[];
  codes: Int32Array;
}

/** A column of rising whole numbers, as most large layers have. They are distinct, and none is in doubt. */
function serialLabels(column: Column, rows: Int32Array): Labels | undefined {
  const names: string[] = [];
  let last = -Infinity;
  for (let i = 0; i < rows.length; i++) {
    const cell = column.cell(rows[i]);
    if (typeof cell !== "number" || !Number.isSafeInteger(cell) || cell <= last || column.lacks(cell))
      return undefined;
    names.push(String(cell));
    last = cell;
  }
  return { names, codes: rows.map((_, i) => i) };
}

/**
 * These rows of a column as identifiers, with the code −1 where one is missing.
 * With `keepsMarks`, text such as NA is an identifier like any other, unless `--missing` names it.
 */
export function readLabels(column: Column, rows: Int32Array, warn: Warn, keepsMarks = false): Labels {
  const serial = serialLabels(column, rows);
  if (serial) return serial;
  const known = new Map<string, number>();
  const names: string[] = [];
  const codes = new Int32Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const cell = column.cell(rows[i]);
    if (isUnusable(cell)) throw column.error(rows[i], cell.problem);
    if (typeof cell === "number" && Math.abs(cell) > Number.MAX_SAFE_INTEGER) {
      throw column.error(rows[i], "is too long a number to have kept all its digits. Store it as text.");
    }
    const name = String(cell ?? "");
    let code = known.get(name);
    if (code === undefined) {
      // An accent may be stored with its letter or after it, as macOS does. Nobody can see which.
      const composed = /\P{ASCII}/u.test(name) ? name.normalize("NFC") : name;
      if (composed !== name) code = known.get(composed);
      const isLacking =
        keepsMarks && typeof cell === "string" ? column.isDeclaredMissing(cell) : column.lacks(cell);
      code ??= isLacking ? -1 : names.push(name) - 1;
      known.set(name, code);
      if (composed !== name) known.set(composed, code);
    }
    codes[i] = code;
  }
  warnOfDoubts(names, (code) => column.describe(rows[codes.indexOf(code)]), warn);
  return { names, codes };
}

/** The combinations of several columns' labels. A row that lacks one of them has none. */
export function crossed(parts: readonly Labels[]): Labels {
  const known = new Map<string, number>();
  const codes = parts[0].codes.map((_, row) => {
    if (parts.some((part) => part.codes[row] < 0)) return -1;
    const name = parts.map((part) => part.names[part.codes[row]]).join(crossingMark);
    if (!known.has(name)) known.set(name, known.size);
    return known.get(name) as number;
  });
  return { names: [...known.keys()], codes };
}

/** Warns of the first label of each kind that may not be the identifier that it seems. */
function warnOfDoubts(names: string[], describe: (code: number) => string, warn: Warn): void {
  const given = new Set<string>();
  const doubt = (kind: string, code: number, problem: string): void => {
    if (!given.has(kind)) warn(kind, `${describe(code)} ${problem}`);
    given.add(kind);
  };
  names.forEach((name, code) => {
    if (isMissing(name)) {
      doubt(
        "na-read-as-code",
        code,
        "was read as a code, like the column's others. If it means missing, empty the cell.",
      );
    } else if (/^\d[.,]\d+E\+\d\d$/.test(name)) {
      const problem = "looks like a long identifier that a spreadsheet rounded. Store the column as text.";
      doubt("identifier-rounded", code, problem);
    } else if (/^(?:sub-?|grand )?totals?$/i.test(name)) {
      doubt("possible-totals-row", code, "was read as data. If the row sums others, delete it.");
    }
  });
  const twins = findLookAlikes(names);
  if (twins) {
    const problem = `and ${quote(names[twins[0]])} were kept apart. If they are one identifier, spell them alike.`;
    doubt("identifier-spellings", twins[1], problem);
  }
}
