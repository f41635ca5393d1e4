import { AreaframeError, listOf } from "@areaframe/base";
import { membersOf, type SampledStrata } from "@areaframe/core/sampling";
import type { Labels, Table } from "@areaframe/tables";

/** The name of the one stratum of a table that has no stratum column. */
export const onlyStratum = "all";

/** A table's rows by stratum. */
export interface TableStrata extends Labels {
  /** The table's name, for messages. */
  file: string;
  /** The rows of each stratum, and how many they are. */
  members: Int32Array[];
  sizes: number[];
}

/** Without a column, all rows are in one stratum. */
export function strataOf(table: Table, column: string | undefined): TableStrata {
  const file = table.name;
  if (table.rowCount === 0) throw new AreaframeError("input", `${file} has no rows.`, { file });
  const { names, codes } =
    column === undefined
      ? { names: [onlyStratum], codes: new Int32Array(table.rowCount) }
      : table.labels(column);
  const members = membersOf(codes, names.length);
  return { file, names, codes, members, sizes: members.map((rows) => rows.length) };
}

/** `stratum "a"`, or `strata "a" and "b"`. */
export function strataNamed(names: readonly string[]): string {
  return `${names.length === 1 ? "stratum" : "strata"} ${listOf(names)}`;
}

/** One stratum of a design. */
export type StratumSummary = {
  /** `null` in a design without strata. */
  stratum: string | null;
  /** Its units, how many of them are sampled, and the units that each of those stands for. */
  size: number;
  n: number;
  weight: number;
};

export function summarizeStrata(
  { names, sizes, sampleSizes }: SampledStrata,
  isStratified = true,
): StratumSummary[] {
  return names.map((stratum, h) => ({
    stratum: isStratified ? stratum : null,
    size: sizes[h],
    n: sampleSizes[h],
    weight: sizes[h] / sampleSizes[h],
  }));
}
