import type { Job } from "../job.ts";
import type { TaskLoaders } from "../task.ts";

export const jobs: Job[] = [];
export const tasks: TaskLoaders = {};
