/** What a result's job declares. The workbook keeps off this file, since a page makes one without the jobs. */
import { classEstimateRows, type JobKind, type Result } from "@areaframe/base";
import { declarationOf } from "@areaframe/jobs/framework/catalog";

export { declarationOf };

export function kindOf(result: Result): JobKind {
  return declarationOf(result).kind;
}

/** Whether each row's variable is a class of a map. */
export function hasClassRows(result: Result): boolean {
  return declarationOf(result).rows.name === classEstimateRows.name;
}
