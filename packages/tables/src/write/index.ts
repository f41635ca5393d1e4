import type { Result } from "@areaframe/base";
import { stringify } from "csv-stringify/sync";

export function resultToJson(result: Result): string {
  return `${JSON.stringify(result, null, 2)}\n`;
}

export function resultToCsv(result: Result): string {
  return stringify(result.rows, { header: true, escape_formulas: true });
}
