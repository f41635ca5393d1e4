import { stratifiedExperiment } from "@areaframe/core/stratified";
import { simulationTask } from "../simulate.ts";

export const stratifiedSimulation = simulationTask("simulate stratified", stratifiedExperiment);
