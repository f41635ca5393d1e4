import { twoPhaseExperiment } from "@areaframe/core/two-phase";
import { simulationTask } from "../simulate.ts";

export const twoPhaseSimulation = simulationTask("simulate two-phase", twoPhaseExperiment);
