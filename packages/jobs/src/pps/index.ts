import type { Job } from "../job.ts";
import type { TaskLoaders } from "../task.ts";
import { drawPpsJob, estimatePpsJob, evaluatePpsJob } from "./jobs.ts";

export const jobs: Job[] = [estimatePpsJob, evaluatePpsJob, drawPpsJob];

export const tasks: TaskLoaders = {
  "simulate pps": async () => (await import("./simulation.ts")).ppsSimulation,
};
