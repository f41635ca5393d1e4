import { findJob } from "@areaframe/jobs/framework/catalog";
import { resultLayer } from "@areaframe/jobs/framework/result-layer";
import { layerToGeoJson, layerToKml } from "@areaframe/tables/write";
import { fileHost } from "../file-host.ts";
import type { JobRequest } from "./batch-job.ts";
import { readResult } from "./read-folder.ts";

type LayerRequest = Omit<JobRequest, "job"> & { out: string; id: string; format: "geojson" | "kml" };

/** Runs on a pool's thread: a saved result as the text of a layer, and the warnings that making it added. */
export async function makeLayer(
  { out, id, options, folder, format }: LayerRequest,
  _caller: unknown,
): Promise<{ text: string; warnings: string[] }> {
  const result = readResult(out, id);
  const earlier = result.warnings.length;
  const layer = await resultLayer(findJob(result.job), result, options, fileHost(folder));
  const text = format === "kml" ? layerToKml(layer) : layerToGeoJson(layer);
  return { text, warnings: result.warnings.slice(earlier).map(({ message }) => message) };
}
