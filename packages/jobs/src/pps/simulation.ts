import { ppsExperiment } from "@areaframe/core/pps";
import { simulationTask } from "../simulate.ts";

export const ppsSimulation = simulationTask("simulate pps", ppsExperiment);
