import { mostCandidates } from "@areaframe/core/point-plan";
import { type DrawnPart, preparePartDrawer } from "@areaframe/geo/points";
import type { CountSetup, Part } from "@areaframe/geo/zonal";
import type { Task } from "../framework/task.ts";

export interface Lottery {
  seed: number;
  /** The most points that any class may get, but for those that have their own number. */
  mostInClass: number;
  mostByClass: [value: number, points: number][];
}

export const task: Task<{ setup: CountSetup; mostSteps: number } & Lottery, Part, DrawnPart> = {
  name: "points",
  prepare({ setup, mostSteps, seed, mostInClass, mostByClass }, { reopen }) {
    const keeping = (points: number): { kept: number; keptWhole: number } => ({
      kept: Math.max(1, points),
      keptWhole: setup.lattice ? mostCandidates(points) : points,
    });
    const byClass = mostByClass.map(([value, points]) => ({ value, ...keeping(points) }));
    return preparePartDrawer(setup, { seed, ...keeping(mostInClass), byClass }, reopen, mostSteps);
  },
};
