import { stratifiedExperiment } from "@areaframe/core/stratified";
import { simulationTask } from "../framework/simulate.ts";

export const task = simulationTask("stratified", stratifiedExperiment);
