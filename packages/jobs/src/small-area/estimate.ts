import type { EstimateRow } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { type Mapped, outlinesOf } from "../shared/outlines.ts";
import { responseRateOf } from "../shared/response-rate.ts";
import type { ChangeDetails } from "./change/results.ts";
import { segmentIds } from "./change/segment-ids.ts";
import { ofOneYear, previousOf, withChange } from "./change/with-change.ts";
import { estimateAreas } from "./estimate-areas.ts";
import { exceeds } from "./land-limit.ts";
import type { EstimateOptions } from "./options.ts";
import { type Ground, readDistricts, readFrame } from "./read-frame.ts";
import { readSample } from "./read-sample.ts";
import type { SmallAreaDetails } from "./results.ts";
import type { NamedValues } from "./survey.ts";

export async function run(
  options: EstimateOptions,
  context: JobContext,
): Promise<Outcome<EstimateRow, SmallAreaDetails & Mapped & ChangeDetails>> {
  const previous = await previousOf(options, context);
  const { frame, source: listed, ground } = await readFrame(options, context);
  const { sample: read, source: sampled } = await readSample(options, context);
  const sample = {
    ...read,
    y: read.y.map((variable) => withLand(variable, ground)),
    responseRate: read.places && responseRateOf(sampled.table, sum(frame.size)),
  };
  const district = await readDistricts(frame.area.names, [listed, sampled], options, context);
  const survey = { frame: { ...frame, district }, sample };
  const ids = (options.keepReports || previous) && segmentIds(sampled.table, options.segmentId);
  const year = estimateAreas(
    survey.frame,
    sample,
    { ...options, estimator: ofOneYear(options.estimator) },
    context,
  );
  const outcome = ids ? withChange(year, { surveys: [survey], ids, previous }, options, context) : year;
  const areas = [...new Set(outcome.rows.flatMap((row) => row.area ?? []))];
  return { ...outcome, details: { ...outcome.details, ...(await outlinesOf(areas, options, context)) } };
}

/** The unit of y is not known. One that is never below zero, nor above a segment's hectares, is held to the land. */
function withLand(variable: NamedValues, ground?: Ground): NamedValues {
  const fits = ground && variable.values.every((value) => value >= 0 && !exceeds(value, ground.largest));
  return fits ? { ...variable, land: ground.areas } : variable;
}
