import { smallAreaExperiment } from "@areaframe/core/small-area";
import { simulationTask } from "../framework/simulate.ts";

export const task = simulationTask("small-area", smallAreaExperiment);
