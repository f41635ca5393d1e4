import { mostCandidates } from "@areaframe/core/point-plan";
import { type DrawnPart, preparePartDrawer } from "@areaframe/geo/points";
import type { CountSetup, Part } from "@areaframe/geo/zonal";
import type { Task } from "../framework/task.ts";

export interface Lottery {
  seed: number;
  /** The most points that any class may get. */
  mostInClass: number;
}

export const task: Task<{ setup: CountSetup; mostSteps: number } & Lottery, Part, DrawnPart> = {
  name: "points",
  prepare({ setup, mostSteps, seed, mostInClass }, { reopen }) {
    const keptWhole = setup.lattice ? mostCandidates(mostInClass) : mostInClass;
    return preparePartDrawer(setup, { seed, kept: mostInClass, keptWhole }, reopen, mostSteps);
  },
};
