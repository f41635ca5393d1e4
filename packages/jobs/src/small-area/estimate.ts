import type { EstimateRow } from "@areaframe/base";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { type Mapped, outlinesOf } from "../shared/outlines.ts";
import { estimateAreas } from "./estimate-areas.ts";
import type { EstimateOptions } from "./options.ts";
import { readDistricts, readFrame } from "./read-frame.ts";
import { readSample } from "./read-sample.ts";
import type { SmallAreaDetails } from "./results.ts";

export async function run(
  options: EstimateOptions,
  context: JobContext,
): Promise<Outcome<EstimateRow, SmallAreaDetails & Mapped>> {
  const { frame, source: listed } = await readFrame(options, context);
  const { sample, source: sampled } = await readSample(options, context);
  const district = await readDistricts(frame.area.names, [listed, sampled], options, context);
  const outcome = estimateAreas({ ...frame, district }, sample, options, context);
  const areas = [...new Set(outcome.rows.flatMap((row) => row.area ?? []))];
  return { ...outcome, details: { ...outcome.details, ...(await outlinesOf(areas, options, context)) } };
}
