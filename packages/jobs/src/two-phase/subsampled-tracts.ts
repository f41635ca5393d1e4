import { AreaframeError, quote, type Warn } from "@areaframe/base";
import type { Table } from "@areaframe/tables";
import { strataNamed, type TableStrata } from "../shared/strata.ts";
import { warnOfLostTracts, warnOfNotAvailable, warnOfUnmarkedValues } from "./flags.ts";

/** Which tracts have all the second phase's values. */
export interface Observations {
  isObserved: Uint8Array;
  /** The tracts that were subsampled but lack a value, and so count as not subsampled. */
  lost: number;
}

interface ObservationOptions {
  y: string[];
  /** The column of marks, if there is one. Otherwise a tract is subsampled if any of its y cells is not empty. */
  subsampled?: string;
  dropMissing: boolean;
}

/**
 * Tells the tracts that were not subsampled from those that were and lack a value. The latter are an error, unless
 * `--drop-missing` leaves them out of the subsample. Either way they stay in the first phase, which they are part of.
 */
export function observedTracts(
  table: Table,
  variables: Float64Array[],
  options: ObservationOptions,
  warn: Warn,
): Observations {
  const isObserved =
    options.subsampled === undefined
      ? filledRows(table, options.y, variables, warn)
      : markedRows(table, options.subsampled, variables, warn);
  let lost = 0;
  for (let row = 0; row < table.rowCount; row++) {
    if (!isObserved[row]) continue;
    const lacking = variables.findIndex((values) => Number.isNaN(values[row]));
    if (lacking < 0) continue;
    if (!options.dropMissing)
      throw table.error(row, options.y[lacking], missingValue(options, row, variables));
    isObserved[row] = 0;
    lost++;
  }
  if (lost) warnOfLostTracts(table.name, lost, warn);
  return { isObserved, lost };
}

function missingValue({ y, subsampled }: ObservationOptions, row: number, variables: Float64Array[]): string {
  const remedy = "Fill it in, or leave such tracts out of the subsample with --drop-missing.";
  if (subsampled !== undefined) {
    return `is a missing value, but ${quote(subsampled)} marks this tract as subsampled. ${remedy}`;
  }
  const other = y.find((_, variable) => !Number.isNaN(variables[variable][row]));
  if (other !== undefined) return `is a missing value, but this tract has one in ${quote(other)}. ${remedy}`;
  return `is a missing value; only an empty cell means that a tract was not subsampled. ${remedy}`;
}

function markedRows(table: Table, column: string, variables: Float64Array[], warn: Warn): Uint8Array {
  const marks = Uint8Array.from(table.flags(column));
  let unused = 0;
  for (let row = 0; row < marks.length; row++) {
    if (!marks[row] && variables.some((values) => !Number.isNaN(values[row]))) unused++;
  }
  if (unused) warnOfUnmarkedValues(table.name, column, unused, warn);
  return marks;
}

/** The rows in which some y is not empty. R writes an empty cell as NA, so in a column that has none, NA stands for one. */
function filledRows(table: Table, columns: string[], variables: Float64Array[], warn: Warn): Uint8Array {
  const isFilled = new Uint8Array(table.rowCount);
  columns.forEach((column, variable) => {
    const name = table.error(0, column, "").place.column ?? column;
    const notAvailable: number[] = [];
    let hasEmpty = false;
    variables[variable].forEach((value, row) => {
      const cell = Number.isNaN(value) ? table.record(row)[name] : value;
      if (cell === null) hasEmpty = true;
      else if (cell === "NA") notAvailable.push(row);
      else isFilled[row] = 1;
    });
    if (hasEmpty) for (const row of notAvailable) isFilled[row] = 1;
    else if (notAvailable.length) warnOfNotAvailable(table.name, column, warn);
  });
  return isFilled;
}

/** The observed tracts of each stratum. A stratum with none would go uncounted, so it is an error. */
export function subsampleOf(strata: TableStrata, isObserved: Uint8Array): Int32Array[] {
  const subsample = strata.members.map((tracts) => tracts.filter((tract) => isObserved[tract]));
  const unseen = strata.names.filter((_, stratum) => subsample[stratum].length === 0);
  if (unseen.length === 0) return subsample;
  const message =
    `${strata.file} has no observed tract in ${strataNamed(unseen)}, whose total is therefore unknown. ` +
    "Fill in the observations, or give those tracts the label of a similar stratum.";
  throw new AreaframeError("input", message, { file: strata.file, value: unseen[0] });
}
