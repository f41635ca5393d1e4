import type { EstimateRow } from "@areaframe/base";
import type { JobContext } from "../../framework/context.ts";
import type { Outcome } from "../../framework/job.ts";
import { type Mapped, outlinesOf } from "../../shared/outlines.ts";
import { warnOfIgnoredStrata } from "../../shared/strata.ts";
import { type AreaSample, estimateAreas, type SmallAreaDetails } from "./estimate-areas.ts";
import type { EstimateOptions } from "./estimate-job.ts";
import { readFrame } from "./read-frame.ts";

export async function run(
  options: EstimateOptions,
  context: JobContext,
): Promise<Outcome<EstimateRow, SmallAreaDetails & Mapped>> {
  const frame = await readFrame(options, context);
  const { area, stratum, y, x } = options;
  const table = await context.table("sample", [area, stratum, ...y, ...x]);
  if (!stratum) warnOfIgnoredStrata(table, [area, ...y, ...x], context.warn);
  const sample: AreaSample = {
    file: table.name,
    numbering: { numberOf: (row) => table.rowNumber(row), noun: table.rowNoun },
    area: table.labels(area),
    stratum: stratum === undefined ? undefined : table.labels(stratum),
    y: [...new Set(y)].map((name) => ({ name, values: table.numbers(name) })),
    x: x.map((name) => ({ name, values: table.numbers(name) })),
  };
  const outcome = estimateAreas(frame, sample, options, context);
  const areas = [...new Set(outcome.rows.flatMap((row) => row.area ?? []))];
  return { ...outcome, details: { ...outcome.details, ...(await outlinesOf(areas, options, context)) } };
}
