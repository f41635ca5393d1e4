import { quote, type Warn } from "@areaframe/base";
import { isUnusable } from "./cells.ts";
import type { Column } from "./column.ts";
import { identifierKey } from "./join.ts";

/** A column of identifiers: the distinct `names` in order of first appearance, and each row's index in them. */
export interface Labels {
  names: string[];
  codes: Int32Array;
}

/** These rows of a column as identifiers, with the code −1 where one is missing. */
export function readLabels(column: Column, rows: Int32Array, warn: Warn): Labels {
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
      code ??= column.lacks(cell) ? -1 : names.push(name) - 1;
      known.set(name, code);
      if (composed !== name) known.set(composed, code);
    }
    codes[i] = code;
  }
  warnOfDoubts(names, known, (code) => column.describe(rows[codes.indexOf(code)]), warn);
  return { names, codes };
}

/** Warns of the first label of each kind that may not be the identifier that it seems. */
function warnOfDoubts(
  names: string[],
  known: Map<string, number>,
  describe: (code: number) => string,
  warn: Warn,
): void {
  const given = new Set<string>();
  const doubt = (kind: string, code: number, problem: string): void => {
    if (!given.has(kind)) warn(kind, `${describe(code)} ${problem}`);
    given.add(kind);
  };
  const respelt = new Map<string, string>();
  // Where all are in plain letters of one case, only numbers can be spelt in two ways.
  const all = names.join("\n");
  const isOneCase = !/[^\n!-`{-~]/.test(all) || !/[^\n!-@[-~]/.test(all);
  names.forEach((name, code) => {
    if (name === "NA") {
      const problem = "was read as a code, like the column's others. If it means missing, empty the cell.";
      doubt("na-read-as-code", code, problem);
    } else if (/^\d[.,]\d+E\+\d\d$/.test(name)) {
      const problem = "looks like a long identifier that a spreadsheet rounded. Store the column as text.";
      doubt("identifier-rounded", code, problem);
    } else if (/^(?:sub-?|grand )?totals?$/i.test(name)) {
      doubt("possible-totals-row", code, "was read as data. If the row sums others, delete it.");
    }
    if (isOneCase && name.charCodeAt(0) > 57) return;
    const key = identifierKey(name);
    if (key === name) return;
    const twin = (known.get(key) ?? -1) >= 0 && known.get(key) !== code ? key : respelt.get(key);
    if (twin === undefined) respelt.set(key, name);
    else {
      const problem = `and ${quote(twin)} were kept apart. If they are one identifier, spell them alike.`;
      doubt("identifier-spellings", code, problem);
    }
  });
}
