import { ppsExperiment } from "@areaframe/core/pps";
import { simulationTask } from "../framework/simulate.ts";

export const task = simulationTask("pps", ppsExperiment);
