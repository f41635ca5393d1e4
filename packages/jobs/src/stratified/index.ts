import type { Job } from "../job.ts";
import type { TaskLoaders } from "../task.ts";
import { drawStratifiedJob } from "./draw-job.ts";
import { estimateStratifiedJob } from "./estimate-job.ts";
import { evaluateStratifiedJob } from "./evaluate-job.ts";

export const jobs: Job[] = [estimateStratifiedJob, evaluateStratifiedJob, drawStratifiedJob];
export const tasks: TaskLoaders = {
  "simulate stratified": async () => (await import("./simulation.ts")).stratifiedSimulation,
};
