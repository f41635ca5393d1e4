/** Last year's sheet, found in the frame. A rotation from another frame or other strata would be biased. */
import { AreaframeError, countOf, formatNumber, listOf, quote, type Warn } from "@areaframe/base";
import { sumBy } from "@areaframe/core/statistics";
import { identifierKey, type Table } from "@areaframe/tables";
import { checkColumns, fitsWeight, fitsWholeWeight, sameFrame } from "../shared/drawn-rows.ts";
import { newColumnName } from "../shared/new-column.ts";
import { strataNamed, type TableStrata } from "../shared/strata.ts";

export interface PreviousSample {
  /** The sheet's round. A first draw's is 1. */
  round: number;
  /** For each row of the frame, the round in which it came into that sample, or 0. */
  since: Int32Array;
  sampleSizes: number[];
}

/** What `draw` called a column that it added to this frame. */
function addedName(frame: Table, usual: string): string {
  return newColumnName(frame, usual, () => {});
}

function keysOf(table: Table, columns: readonly string[]): string[] {
  const parts = columns.map((column) => {
    const { names, codes } = table.optionalLabels(column);
    return { keys: names.map(identifierKey), codes };
  });
  return Array.from({ length: table.rowCount }, (_, row) =>
    parts.map(({ keys, codes }) => keys[codes[row]]).join("\n"),
  );
}

/** The columns that tell the frame's rows apart: `segment`, or else as few of its first ones as do. */
function identify(frame: Table, sheet: Table): { columns: string[]; rowOf: Map<string, number> } {
  const shared = frame.columnNames.filter((column) => sheet.has(column));
  const candidates = shared.slice(0, 4).map((_, last) => shared.slice(0, last + 1));
  for (const columns of frame.has("segment") && sheet.has("segment")
    ? [["segment"], ...candidates]
    : candidates) {
    const rowOf = new Map(keysOf(frame, columns).map((key, row) => [key, row]));
    if (rowOf.size === frame.rowCount) return { columns, rowOf };
  }
  const message = `The rows of ${sheet.name} cannot be found in ${frame.name}. Both need a column "segment", or a first column, that names each unit once.`;
  throw new AreaframeError("input", message, { file: sheet.name, option: "previous" });
}

/** The frame's row for each row of the sheet. */
function findRows(frame: Table, sheet: Table): Int32Array {
  const { columns, rowOf } = identify(frame, sheet);
  const [column, ...others] = columns;
  const together = others.length ? `, with its ${listOf(others)},` : "";
  const seen = new Map<string, number>();
  return Int32Array.from(keysOf(sheet, columns), (key, row) => {
    const [found, earlier] = [rowOf.get(key), seen.get(key)];
    if (found === undefined)
      throw sheet.error(row, column, `is${together} not a unit of ${frame.name}. ${sameFrame}`);
    if (earlier !== undefined) {
      const where = `${sheet.rowNoun} ${sheet.rowNumber(earlier)}`;
      throw sheet.error(row, column, `is${together} also on ${where}. Give each unit once.`);
    }
    seen.set(key, row);
    return found;
  });
}

/** The weights show each stratum's size and sample as they were. */
function checkWeights(
  sheet: Table,
  column: string,
  ofRow: Int32Array,
  counts: number[],
  { file, names, sizes }: TableStrata,
  warn: Warn,
): void {
  const refusal = (problem: string): AreaframeError =>
    new AreaframeError(
      "input",
      `${sheet.name} does not match ${file}: ${problem}. Give the frame and the --stratum that it was drawn with, and every row of the sheet, even one with no report. After a change of frame or strata, draw afresh without --previous.`,
      { file: sheet.name, column },
    );
  if (!sheet.has(column)) throw refusal(`it lacks the column ${quote(column)}, which shows its design`);
  const weights = sheet.numbers(column);
  const haveDecimals = (scale: number): boolean =>
    weights.some((weight) => Math.abs(weight * scale - Math.round(weight * scale)) > 1e-6);
  const mayBeRounded = haveDecimals(1) && !haveDecimals(100);
  const fits = (exact: number, given: number): boolean =>
    mayBeRounded ? fitsWeight(exact, given) : Math.abs(exact - given) < 0.000501;
  const isOff = (h: number, i: number): boolean => !fits(sizes[h] / counts[h], weights[i]);
  // Rounding moves the weights of most strata, and a change of the frame those of a few.
  const isRounded =
    2 * new Set(ofRow.filter(isOff)).size > names.length &&
    ofRow.every((h, i) => !isOff(h, i) || fitsWholeWeight(sizes[h], counts[h], weights[i])) &&
    !haveDecimals(1);
  if (isRounded)
    warn(
      "design-assumed",
      `The weights of ${sheet.name} are whole numbers, and were taken as rounded. They cannot show that ${file} is as it was at that draw, or that no row was lost.`,
    );
  const row = isRounded ? -1 : ofRow.findIndex(isOff);
  const h = row < 0 ? counts.indexOf(0) : ofRow[row];
  if (h < 0) return;
  const where = names.length > 1 ? strataNamed([names[h]]) : "the frame";
  const weight = row < 0 ? "" : `, which does not give the weight ${formatNumber(weights[row])}`;
  throw refusal(`${where} has ${countOf(sizes[h], "unit")} and the sheet ${counts[h]} of them${weight}`);
}

/** A sheet that was never rotated has neither column. */
function readRounds(frame: Table, sheet: Table): { round: number; since: Float64Array } {
  const columns = ["round", "since"].map((usual) => addedName(frame, usual));
  if (!sheet.has(columns[1]) && !(sheet.has(columns[0]) && sheet.has(addedName(frame, "rotation"))))
    return { round: 1, since: new Float64Array(sheet.rowCount).fill(1) };
  const [rounds, since] = columns.map((column) => sheet.numbers(column));
  const [round] = rounds;
  const other = rounds.findIndex((own) => own !== round || !Number.isInteger(own) || own < 1 || own > 1e6);
  if (other >= 0)
    throw sheet.error(other, columns[0], "is not the round of one draw. Keep the column as draw wrote it.");
  const late = since.findIndex((own) => !Number.isInteger(own) || own < 1 || own > round);
  if (late >= 0)
    throw sheet.error(
      late,
      columns[1],
      `is not a round from 1 to ${round}. Keep the column as draw wrote it.`,
    );
  return { round, since };
}

export function readPrevious(
  sheet: Table,
  frame: Table,
  strata: TableStrata,
  stratumColumn: string | undefined,
  warn: Warn,
): PreviousSample {
  const rows = findRows(frame, sheet);
  checkColumns(sheet, rows, frame, warn, ["area", ...(stratumColumn === undefined ? [] : [stratumColumn])]);
  const ofRow = rows.map((row) => strata.codes[row]);
  const sampleSizes = [...sumBy(ofRow, strata.names.length, () => 1)];
  checkWeights(sheet, addedName(frame, "weight"), ofRow, sampleSizes, strata, warn);
  const { round, since: given } = readRounds(frame, sheet);
  const since = new Int32Array(frame.rowCount);
  for (const [i, row] of rows.entries()) since[row] = given[i];
  return { round, since, sampleSizes };
}
