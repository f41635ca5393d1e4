import { type SmallAreaPlan, smallAreaExperiment } from "@areaframe/core/small-area";
import { type SimulationTask, simulationTask } from "../simulate.ts";

export const smallAreaSimulation: SimulationTask<SmallAreaPlan> = simulationTask(
  "small-area",
  smallAreaExperiment,
);
