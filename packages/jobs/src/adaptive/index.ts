import type { Job } from "../job.ts";
import type { Task, TaskLoaders } from "../task.ts";
import { drawAdaptiveJob, estimateAdaptiveJob, evaluateAdaptiveJob } from "./jobs.ts";

export { drawAdaptiveJob, estimateAdaptiveJob, evaluateAdaptiveJob };

export const jobs: Job[] = [estimateAdaptiveJob, evaluateAdaptiveJob, drawAdaptiveJob];

export const tasks: TaskLoaders = {
  adaptive: async () => (await import("./simulation.ts")).adaptiveSimulation as Task,
};
