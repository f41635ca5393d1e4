import type { Result } from "@areaframe/base";
import { countTables } from "./count-tables.ts";
import { designTables } from "./design-tables.ts";
import { drawTables } from "./draw-tables.ts";
import { estimateTables } from "./estimate-tables.ts";
import { evaluateTables } from "./evaluate-tables.ts";
import { kindOf } from "./reading.ts";
import type { ViewTable } from "./view.ts";

const byKind = { estimate: estimateTables, evaluate: evaluateTables, count: countTables, draw: drawTables };

/** A result's tables, the main one first. */
export function tablesOf(result: Result): ViewTable[] {
  return [...byKind[kindOf(result)](result), ...designTables(result)].filter(({ rows }) => rows.length > 0);
}
