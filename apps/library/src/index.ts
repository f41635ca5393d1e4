import { performJob } from "@areaframe/jobs";
import { type JobFunctions, jobFunctions } from "./job-functions.ts";

/** The functions of `areaframe`, which run anywhere, on the data that they are handed, on the calling thread. */
export const functions: JobFunctions = jobFunctions(performJob);
