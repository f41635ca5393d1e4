/** A pool's figures are those of a district made of its areas, so that its error allows for what they share. */
import type { EstimateRow } from "@areaframe/base";
import type { EstimatorName } from "@areaframe/core/small-area";
import type { JobContext } from "../../framework/context.ts";
import type { Previous } from "../../small-area/change/read-previous.ts";
import type { NamedSurveys } from "../../small-area/change/surveys.ts";
import { withChange } from "../../small-area/change/with-change.ts";
import { estimateSeparately } from "../../small-area/estimate-separately.ts";
import type { AcreageOptions } from "../options.ts";
import type { CropSurvey } from "../surveys.ts";
import type { Yields } from "../yield/read-yields.ts";
import { withYield } from "../yield/with-yield.ts";
import type { Table } from "./patterns.ts";
import type { Pool } from "./pools.ts";

/** What a result was estimated from. */
export interface Estimation {
  surveys: CropSurvey[];
  yields: Yields;
  previous?: Previous;
  named(surveys: CropSurvey[]): NamedSurveys;
}

/** The rows of one crop's table, with each pool as a district named by its place, and all other areas as one more. */
export function estimatePools(
  pools: Pool[],
  { survey: { frame, sample }, table, lead }: { survey: CropSurvey; table: Table; lead: EstimatorName },
  { yields, previous, named }: Estimation,
  options: AcreageOptions,
  context: JobContext,
): EstimateRow[] {
  if (pools.length === 0) return [];
  const poolOf = new Map(pools.flatMap(({ areas }, p) => areas.map((area) => [area, p] as const)));
  const codes = Int32Array.from(frame.area.names, (area) => poolOf.get(area) ?? pools.length);
  const district = { names: Array.from(new Set(codes), (_, p) => String(p)), codes };
  const surveys = [{ frame: { ...frame, district }, sample }];
  const areas = estimateSeparately(surveys, { ...options, estimator: [lead] }, context);
  if (table === "harvest") return withYield(areas, surveys, yields, options, context.warn).rows;
  return table === "change"
    ? withChange(areas, { ...named(surveys), previous }, options, context).rows
    : areas.rows;
}
