import type { Result } from "@areaframe/base";
import { performJob } from "@areaframe/jobs";
import {
  checkWritable,
  fileHost,
  nodeHost,
  refuseInputs,
  removeStale,
  saveFiles,
  sidecarsOf,
} from "@areaframe/runner";
import { type JobFunctions, jobFunctions } from "./job-functions.ts";
import { geoTiffOf } from "./layers.ts";

/** The functions of `areaframe/node`, which also take paths and use threads. */
export const functions: JobFunctions = jobFunctions(
  (job, options, settings) => performJob(job, options, nodeHost(settings)),
  fileHost(),
);

/**
 * Saves what `toGeoTiff` gives, with its .aux.xml file, as `--out` does and in as little memory.
 * It returns the copies of any files that had to be kept.
 */
export async function saveGeoTiff(result: Result<object, object>, path: string): Promise<string[]> {
  for (const { name } of result.details.inputs ?? []) refuseInputs([path], name);
  checkWritable(path);
  const contents = await geoTiffOf(result as Result);
  const kept = await saveFiles([
    { path, contents, leave: { isNamed: true } },
    ...(await sidecarsOf(path, contents)),
  ]);
  return [...kept, ...removeStale(path, contents)];
}
