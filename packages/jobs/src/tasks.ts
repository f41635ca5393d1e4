import type { TaskLoaders } from "./task.ts";

/** Every task that another thread or machine may be asked to run. A thread loads these without the jobs' schemas. */
export const tasks: TaskLoaders = {
  count: async () => (await import("./count/count-task.ts")).countTask,
  "simulate small-area": async () => (await import("./small-area/simulation.ts")).smallAreaSimulation,
  "simulate stratified": async () => (await import("./stratified/simulation.ts")).stratifiedSimulation,
  "simulate two-phase": async () => (await import("./two-phase/simulation.ts")).twoPhaseSimulation,
  "simulate pps": async () => (await import("./pps/simulation.ts")).ppsSimulation,
  "simulate adaptive": async () => (await import("./adaptive/simulation.ts")).adaptiveSimulation,
};
