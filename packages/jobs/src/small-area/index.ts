import type { Job } from "../job.ts";
import type { TaskLoaders } from "../task.ts";
import { estimateSmallAreaJob } from "./estimate-job.ts";
import { evaluateSmallAreaJob } from "./evaluate-job.ts";

export const jobs: Job[] = [estimateSmallAreaJob, evaluateSmallAreaJob];
export const tasks: TaskLoaders = {
  "simulate small-area": async () => (await import("./simulation.ts")).smallAreaSimulation,
};
