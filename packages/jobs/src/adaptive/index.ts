import type { Job } from "../job.ts";
import type { TaskLoaders } from "../task.ts";
import { drawAdaptiveJob, estimateAdaptiveJob, evaluateAdaptiveJob } from "./jobs.ts";

export const jobs: Job[] = [estimateAdaptiveJob, evaluateAdaptiveJob, drawAdaptiveJob];

export const tasks: TaskLoaders = {
  "simulate adaptive": async () => (await import("./simulation.ts")).adaptiveSimulation,
};
