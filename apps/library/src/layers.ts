/**
 * `toGeoJson(result)` takes a result alone, which is plain JSON and holds no inputs, shapes or map.
 * So the library keeps those here for as long as the result lives. No other code keeps anything beside a result.
 */
import { AreaframeError, type MadeFile, type Result } from "@areaframe/base";
import { findJob, type Host, hasLayer, type Run, resultLayer } from "@areaframe/jobs";
import type { ResultLayer } from "@areaframe/tables/write";

type Options = Record<string, unknown>;

/** By the list of rows, which a copy of the result shares. */
const origins = new WeakMap<object, { options: Options; host: Host } & Pick<Run, "shapes" | "files">>();

export function keepOrigin({ result, shapes, files }: Run, options: Options, host: Host): Result {
  if (files || hasLayer(findJob(result.job), options))
    origins.set(result.rows, { options: { ...options }, host, shapes, files });
  return result;
}

export function layerOf(result: Result): Promise<ResultLayer> {
  const job = findJob(result.job);
  const origin = origins.get(result.rows);
  if (origin && hasLayer(job, origin.options))
    return resultLayer(job, result, origin.options, origin.host, origin.shapes);
  const message = hasLayer(job, result.details.options)
    ? "A result that was saved or copied has no shapes. Give the object that the job's function returned."
    : `This result of ${job.name} has no shapes.${"areas" in job.options ? " Give the job the boundaries, as areas." : ""}`;
  throw new AreaframeError("usage", message);
}

export async function geoTiffOf(result: Result): Promise<MadeFile> {
  const make = origins.get(result.rows)?.files?.tif;
  if (make) return make();
  const message = findJob(result.job).formats?.includes("tif")
    ? "A result that was saved or copied has no map. Give the object that the job's function returned."
    : `A result of ${result.job} has no map. Only overlay makes one.`;
  throw new AreaframeError("usage", message);
}
