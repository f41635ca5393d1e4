import { type CountedPart, type CountSetup, type Part, preparePartCounter } from "@areaframe/geo/zonal";
import type { Task } from "../framework/task.ts";

export const task: Task<{ setup: CountSetup; mostSteps: number }, Part, CountedPart> = {
  name: "land",
  prepare: ({ setup, mostSteps }, { reopen }) => preparePartCounter(setup, reopen, mostSteps),
};
