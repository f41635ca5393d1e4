import type { Job } from "../job.ts";
import { estimateMapAccuracyJob } from "./estimate-job.ts";

export const jobs: Job[] = [estimateMapAccuracyJob];
