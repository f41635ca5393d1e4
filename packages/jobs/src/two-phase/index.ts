import type { Job } from "../job.ts";
import type { TaskLoaders } from "../task.ts";
import { drawTwoPhaseJob, estimateTwoPhaseJob, evaluateTwoPhaseJob } from "./jobs.ts";

export const jobs: Job[] = [estimateTwoPhaseJob, evaluateTwoPhaseJob, drawTwoPhaseJob];

export const tasks: TaskLoaders = {
  "simulate two-phase": async () => (await import("./simulation.ts")).twoPhaseSimulation,
};
