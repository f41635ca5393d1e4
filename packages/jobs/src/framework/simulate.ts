import {
  type Block,
  type Experiment,
  type Performance,
  planBlocks,
  runBlock,
  Tally,
} from "@areaframe/core/simulation";
import type { JobContext } from "./context.ts";
import type { Task } from "./task.ts";

/** A design's simulation as a task. `Plan` is the plain data from which any thread builds the experiment. */
export interface SimulationTask<Plan> extends Task<{ plan: Plan; seed: number }, Block, Float64Array> {
  experiment(plan: Plan): Experiment;
}

export function simulationTask<Plan>(
  name: string,
  experiment: (plan: Plan) => Experiment,
): SimulationTask<Plan> {
  return {
    name,
    experiment,
    prepare({ plan, seed }) {
      const prepared = experiment(plan);
      return (block) => runBlock(prepared, seed, block);
    },
  };
}

export interface SimulationSettings {
  replicates: number;
  seed: number;
  /** The work of one replicate. See `Limits.work`. */
  stepsPerReplicate: number;
}

/** Runs a simulation wherever the host runs parts, and returns the performance of each target. */
export async function simulate<Plan>(
  context: JobContext,
  task: SimulationTask<Plan>,
  plan: Plan,
  { replicates, seed, stepsPerReplicate }: SimulationSettings,
): Promise<Performance[]> {
  context.spend(replicates * stepsPerReplicate, "Ask for fewer --replicates.");
  const { truths } = task.experiment(plan);
  const tally = new Tally(truths);
  const parts = planBlocks(replicates);
  let done = 0;
  await context.runParts({
    task,
    shared: { plan, seed },
    parts,
    collect(sums, index) {
      tally.merge(sums);
      done += parts[index].replicates;
      context.progress({ label: "Simulating", done, total: replicates, unit: "replicates" });
    },
  });
  return Array.from(truths, (_, target) => tally.performance(target, "simulated"));
}
