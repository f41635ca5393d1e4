import { AreaframeError, type Result } from "@areaframe/base";
import { performJob } from "@areaframe/jobs";
import { type JobFunctions, jobFunctions } from "./job-functions.ts";

/** The functions of `areaframe`, which run anywhere, on the data that they are handed, on the calling thread. */
export const functions: JobFunctions = jobFunctions(performJob);

/** Like every path, this one is taken only by `areaframe/node`. */
export async function saveGeoTiff(_result: Result<object, object>, _path: string): Promise<string[]> {
  throw new AreaframeError(
    "usage",
    "No file is written here. Import saveGeoTiff from areaframe/node, or use toGeoTiff.",
  );
}
