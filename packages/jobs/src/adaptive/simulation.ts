import { adaptiveExperiment } from "@areaframe/core/adaptive";
import { simulationTask } from "../simulate.ts";

export const adaptiveSimulation = simulationTask("simulate adaptive", adaptiveExperiment);
