import { adaptiveExperiment } from "@areaframe/core/adaptive";
import { simulationTask } from "../framework/simulate.ts";

export const task = simulationTask("adaptive", adaptiveExperiment);
