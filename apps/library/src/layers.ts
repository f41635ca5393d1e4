/**
 * `toGeoJson(result)` takes a result alone, which is plain JSON and holds neither its inputs nor its shapes.
 * So the library keeps those here for as long as the result lives. No other code keeps anything beside a result.
 */
import { AreaframeError, type Result } from "@areaframe/base";
import { findJob, type Host, hasLayer, type Run, resultLayer } from "@areaframe/jobs";
import type { ResultLayer } from "@areaframe/tables/write";

type Options = Record<string, unknown>;

/** By the list of rows, which a copy of the result shares. */
const origins = new WeakMap<object, { options: Options; host: Host; shapes: Run["shapes"] }>();

export function keepOrigin({ result, shapes }: Run, options: Options, host: Host): Result {
  if (hasLayer(findJob(result.job), options))
    origins.set(result.rows, { options: { ...options }, host, shapes });
  return result;
}

export function layerOf(result: Result): Promise<ResultLayer> {
  const job = findJob(result.job);
  const origin = origins.get(result.rows);
  if (origin) return resultLayer(job, result, origin.options, origin.host, origin.shapes);
  const message = hasLayer(job, result.details.options)
    ? "A result that was saved or copied has no shapes. Give the object that the job's function returned."
    : `This result of ${job.name} has no shapes.${"areas" in job.options ? " Give the job the boundaries, as areas." : ""}`;
  throw new AreaframeError("usage", message);
}
