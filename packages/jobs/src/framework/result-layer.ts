/** A result as a layer, for GeoJSON and KML. */
import { AreaframeError, type Result } from "@areaframe/base";
import type { ResultLayer } from "@areaframe/tables/write";
import type { Geometry } from "geojson";
import { areaFeatures, hasAreas } from "./area-features.ts";
import type { Host } from "./host.ts";
import type { Job, Run, Shapes } from "./job.ts";
import { performJob } from "./run-job.ts";

type Options = Record<string, unknown>;

/** Whether a job's result with these options can be put on a map. */
export function hasLayer(job: Job, options: Options): boolean {
  return job.hasShapes === true || hasAreas(options);
}

/** A saved result has no shapes, so its job is run again, and must give the same rows. */
async function shapesAnew(job: Job, result: Result, options: Options, host: Host): Promise<Shapes> {
  const { seed } = result.details;
  const again = await performJob(job, seed === undefined ? options : { ...options, seed }, host);
  if (JSON.stringify(again.result.rows) !== JSON.stringify(result.rows)) {
    const message = `The inputs of ${job.name} no longer give this result, so its shapes cannot be found. Run the job again.`;
    throw new AreaframeError("input", message);
  }
  if (again.shapes) return again.shapes();
  const message = `The rows of this result of ${job.name} have no shapes. Save it as .csv, .json or .html.`;
  throw new AreaframeError("usage", message, { option: "out" });
}

/**
 * `options` are those that the job ran with, and `ownShapes` those of its run, if that is still at hand.
 * Joining rows to polygons may add to the result's warnings.
 */
export async function resultLayer(
  job: Job,
  result: Result,
  options: Options,
  host: Host = {},
  ownShapes?: Run["shapes"],
): Promise<ResultLayer> {
  const { areaLayer, rowLayer } = await import("@areaframe/tables/write");
  const shapes = (await ownShapes?.()) ?? (job.hasShapes && (await shapesAnew(job, result, options, host)));
  if (shapes) return rowLayer(result, shapes as (Geometry | null)[]);
  return areaLayer(result, job.rows, await areaFeatures(job, options, host), (code, message) => {
    if (!result.warnings.some((known) => known.message === message)) result.warnings.push({ code, message });
  });
}
