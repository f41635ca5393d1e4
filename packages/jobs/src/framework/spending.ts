import { AreaframeError, countOf } from "@areaframe/base";
import type { Table } from "@areaframe/tables";
import type { JobContext } from "./context.ts";

/** A cell of output takes the memory of many steps of a simulation, which keeps none. */
const stepsPerCell = 20;

/** Declares the work of a draw that repeats so many rows of a table, with all their columns. */
export function spendOnCopies(context: JobContext, table: Table, rows: number): void {
  context.spend(stepsPerCell * rows * table.columnNames.length, "Keep fewer columns in the table.");
}

/** Refuses a result that would pass the host's limit on rows. */
export function checkRowCount({ limits }: Pick<JobContext, "limits">, count: number, remedy: string): void {
  if (count <= (limits.rows ?? Infinity)) return;
  const problem = `The result would have ${countOf(count, "row")}, and the limit here is ${countOf(limits.rows ?? 0, "row")}.`;
  throw new AreaframeError("limit", `${problem} ${remedy}`);
}
