import {
  allocationRows,
  averageRows,
  classEstimateRows,
  classEvaluationRows,
  countRows,
  estimateRows,
  evaluationRows,
  pointRows,
  type Result,
  segmentRows,
  unitRows,
  visitRows,
} from "@areaframe/base";
import { withAreaLabels } from "./area-names.ts";
import { averageTables } from "./average-tables.ts";
import { countTables } from "./count-tables.ts";
import { declarationOf } from "./declared.ts";
import { designTables } from "./design-tables.ts";
import { drawTables, plainTable } from "./draw-tables.ts";
import { estimateTables } from "./estimate-tables.ts";
import { evaluateTables } from "./evaluate-tables.ts";
import { frameTables } from "./frame-tables.ts";
import { planTables } from "./plan-tables.ts";
import { pointsTables } from "./points-tables.ts";
import { trialTables } from "./trial-tables.ts";
import { verifyTables } from "./verify-tables.ts";
import type { ViewTable } from "./view.ts";

type Tables = (result: Result, withDetails: boolean) => ViewTable[];

function withDesign(tables: Tables): Tables {
  return (result, withDetails) => [...tables(result, withDetails), ...designTables(result)];
}

/** By the name of the rows' shape. */
const views = new Map<string, Tables>([
  [estimateRows.name, withDesign(estimateTables)],
  [classEstimateRows.name, withDesign(estimateTables)],
  [evaluationRows.name, withDesign(evaluateTables)],
  [classEvaluationRows.name, withDesign(trialTables)],
  [countRows.name, withDesign(countTables)],
  [unitRows.name, withDesign(drawTables)],
  [visitRows.name, withDesign(drawTables)],
  [allocationRows.name, planTables],
  [averageRows.name, averageTables],
  [segmentRows.name, frameTables],
  [pointRows.name, pointsTables],
  ["comparisons", verifyTables],
]);

/** A result's tables, the main one first. Without `withDetails`, the details that are long to make are left out. */
export function tablesOf(result: Result, withDetails = true): ViewTable[] {
  const view = views.get(declarationOf(result).rows.name);
  const tables = view ? view(withAreaLabels(result), withDetails) : [plainTable("Rows", result)];
  return tables.filter(({ rows }) => rows.length > 0);
}
