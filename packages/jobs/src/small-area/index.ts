import type { Job } from "../job.ts";
import type { Task, TaskLoaders } from "../task.ts";
import { estimateSmallAreaJob } from "./estimate-job.ts";
import { evaluateSmallAreaJob } from "./evaluate-job.ts";

export const jobs: Job[] = [estimateSmallAreaJob, evaluateSmallAreaJob];
export const tasks: TaskLoaders = {
  "small-area": async () => (await import("./simulation.ts")).smallAreaSimulation as Task,
};
