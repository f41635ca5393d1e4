import { inputError, quote, type Warn } from "@areaframe/base";
import { type Contents, cellOf } from "./cells.ts";
import { onlyTotal } from "./foot.ts";
import { checkColumnCount, checkRowCount, type ReadOptions } from "./options.ts";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

/** A sheet that was converted to records or a layer may have brought its last row of totals along. */
function warnOfTotals(file: string, records: Record<string, unknown>[], rowNoun: string, warn: Warn): void {
  if (records.length < 3) return;
  const found = Object.entries(records.at(-1) ?? {}).find(
    ([key, value]) =>
      typeof value === "string" &&
      onlyTotal.test(value.trim()) &&
      records.findIndex((record) => record?.[key] === value) === records.length - 1,
  );
  if (!found) return;
  const place = `${file}, ${rowNoun} ${records.length}, column ${quote(found[0])}: ${quote(found[1])}`;
  warn("possible-totals-row", `${place} was read as data. If the row sums others, delete it.`);
}

/** Records as a table whose columns are the union of their keys. */
export function contentsOfRecords(file: string, records: readonly unknown[], options: ReadOptions): Contents {
  const { rowNoun = "record" } = options;
  if (!Array.isArray(records)) {
    throw inputError(file, `${file} is not a list of records. Give one such as [{"area": "A", "y": 12.5}].`);
  }
  checkRowCount(file, records.length, options);
  const known = new Set<string>();
  for (let row = 0; row < records.length; row++) {
    const record = records[row];
    // GeoJSON allows a feature's properties to be null.
    if (record == null && rowNoun === "feature") continue;
    if (!isRecord(record)) {
      const found = Array.isArray(record) ? "a list" : quote(record);
      const message = `${file}, ${rowNoun} ${row + 1}: ${found} is not a record. Write each row as {"column": value, …}.`;
      throw inputError(file, message, row + 1);
    }
    for (const key of Object.keys(record)) known.add(key);
    checkColumnCount(file, known.size);
  }
  const keys = [...known];
  warnOfTotals(file, records as Record<string, unknown>[], rowNoun, options.warn);
  return {
    file,
    header: keys.map((key) => key.trim()),
    rowCount: records.length,
    cell(row, column) {
      const record = records[row];
      return record && Object.hasOwn(record, keys[column]) ? cellOf(record[keys[column]]) : null;
    },
    rowNumber: (row) => row + 1,
    rowNoun,
  };
}
