import { smallAreaExperiment } from "@areaframe/core/small-area";
import { simulationTask } from "../simulate.ts";

export const smallAreaSimulation = simulationTask("simulate small-area", smallAreaExperiment);
