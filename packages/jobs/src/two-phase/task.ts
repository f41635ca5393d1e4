import { twoPhaseExperiment } from "@areaframe/core/two-phase";
import { simulationTask } from "../framework/simulate.ts";

export const task = simulationTask("two-phase", twoPhaseExperiment);
