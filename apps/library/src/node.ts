import { fileHost, runJobOnNode } from "@areaframe/runner";
import { type JobFunctions, jobFunctions } from "./job-functions.ts";

/** The functions of `areaframe/node`, which also take paths and use threads. */
export const functions: JobFunctions = jobFunctions(runJobOnNode, fileHost());
