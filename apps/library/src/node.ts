import { performJob } from "@areaframe/jobs";
import { fileHost, nodeHost } from "@areaframe/runner";
import { type JobFunctions, jobFunctions } from "./job-functions.ts";

/** The functions of `areaframe/node`, which also take paths and use threads. */
export const functions: JobFunctions = jobFunctions(
  (job, options, settings) => performJob(job, options, nodeHost(settings)),
  fileHost(),
);
