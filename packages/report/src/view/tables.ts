import type { Result } from "@areaframe/base";
import { withAreaLabels } from "./area-names.ts";
import { averageTables } from "./average-tables.ts";
import { countTables } from "./count-tables.ts";
import { designTables } from "./design-tables.ts";
import { drawTables } from "./draw-tables.ts";
import { estimateTables } from "./estimate-tables.ts";
import { evaluateTables } from "./evaluate-tables.ts";
import { frameTables } from "./frame-tables.ts";
import { pointsTables } from "./points-tables.ts";
import { kindOf } from "./reading.ts";
import type { ViewTable } from "./view.ts";

const byKind = { estimate: estimateTables, evaluate: evaluateTables, count: countTables, draw: drawTables };

const byJob: Record<string, typeof drawTables> = {
  average: averageTables,
  frame: frameTables,
  "draw points": pointsTables,
};

/** A result's tables, the main one first. Without `withDetails`, the details that are long to make are left out. */
export function tablesOf(given: Result, withDetails = true): ViewTable[] {
  const result = withAreaLabels(given);
  const tables = Object.hasOwn(byJob, result.job)
    ? byJob[result.job](result)
    : [...byKind[kindOf(result)](result, withDetails), ...designTables(result)];
  return tables.filter(({ rows }) => rows.length > 0);
}
