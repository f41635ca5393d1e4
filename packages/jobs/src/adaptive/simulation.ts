import { adaptiveExperiment } from "@areaframe/core/adaptive";
import { simulationTask } from "../simulate.ts";

export const adaptiveSimulation = simulationTask("adaptive", adaptiveExperiment);
