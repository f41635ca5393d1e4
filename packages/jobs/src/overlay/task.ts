import { type PaintedPart, type Painting, preparePartPainter } from "@areaframe/geo/overlay";
import type { CountSetup, Part } from "@areaframe/geo/zonal";
import type { Task } from "../framework/task.ts";

export const task: Task<{ setup: CountSetup; mostSteps: number } & Painting, Part, PaintedPart> = {
  name: "overlay",
  prepare: ({ setup, mostSteps, ...painting }, { reopen }) =>
    preparePartPainter(setup, painting, reopen, mostSteps),
};
