import type { Job } from "../job.ts";
import type { TaskLoaders } from "../task.ts";
import { estimateSmallAreaJob } from "./estimate-job.ts";

export const jobs: Job[] = [estimateSmallAreaJob];
export const tasks: TaskLoaders = {};
