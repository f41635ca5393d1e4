/** A result names its inputs and does not hold them, so what it ran with is kept here, for as long as it lives. */
import { AreaframeError, type Result } from "@areaframe/base";
import { findJob, type Host, hasLayer, resultLayer } from "@areaframe/jobs";
import type { ResultLayer } from "@areaframe/tables/write";

type Options = Record<string, unknown>;

const origins = new WeakMap<object, { options: Options; host: Host }>();

export function keepOrigin(result: Result, options: Options, host: Host): Result {
  if (hasLayer(findJob(result.job), options)) origins.set(result.rows, { options: { ...options }, host });
  return result;
}

export function layerOf(result: Result): Promise<ResultLayer> {
  const job = findJob(result.job);
  const origin = origins.get(result.rows);
  if (origin) return resultLayer(job, result, origin.options, origin.host);
  const message = hasLayer(job, result.details.options)
    ? "A result that was saved or copied has no shapes. Give the object that the job's function returned."
    : `This result of ${job.name} has no shapes.${"areas" in job.options ? " Give the job the boundaries, as areas." : ""}`;
  throw new AreaframeError("usage", message);
}
