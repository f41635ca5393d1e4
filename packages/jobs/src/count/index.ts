import type { Job } from "../job.ts";
import type { TaskLoaders } from "../task.ts";
import { countJob } from "./count-job.ts";

export const jobs: Job[] = [countJob];
export const tasks: TaskLoaders = { count: async () => (await import("./count-task.ts")).countTask };
