import type { Job } from "../job.ts";
import type { Task, TaskLoaders } from "../task.ts";
import { drawTwoPhaseJob, estimateTwoPhaseJob, evaluateTwoPhaseJob } from "./jobs.ts";

export { drawTwoPhaseJob, estimateTwoPhaseJob, evaluateTwoPhaseJob };

export const jobs: Job[] = [estimateTwoPhaseJob, evaluateTwoPhaseJob, drawTwoPhaseJob];

export const tasks: TaskLoaders = {
  "simulate two-phase": async () => (await import("./simulation.ts")).twoPhaseSimulation as Task,
};
