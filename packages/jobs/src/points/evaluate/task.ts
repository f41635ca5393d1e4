import { rehearsalExperiment } from "@areaframe/core/point-plan";
import { simulationTask } from "../../framework/simulate.ts";

export const task = simulationTask("points/evaluate", rehearsalExperiment);
