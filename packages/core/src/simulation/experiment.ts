import { Random } from "../statistics/index.ts";
import { Tally } from "./tally.ts";

/** Takes one sample's answer for one target. NaN stands for what that sample could not give. */
export interface Recorder {
  /** `margin` is half the width of the interval, whose middle lies `shift` above the estimate. */
  record(target: number, estimate: number, variance: number, margin: number, shift?: number): void;
}

/** A design on a known population: the one thing that a design supplies to be simulated. */
export interface Experiment {
  /** The true value of each target, a target being one estimator for one variable and area. */
  truths: Float64Array;
  /**
   * Begins a block, and returns the function that draws one sample and records every target once.
   * State that one sample leaves for the next (a shuffled index, a warm start) must be made here,
   * so that a block depends on its random numbers alone.
   */
  start(random: Random, recorder: Recorder): () => void;
}

/** A run of replicates with a random stream of its own. */
export interface Block {
  stream: number;
  replicates: number;
}

/**
 * Cuts a simulation into at most 4096 blocks. The cuts depend on the number of replicates alone,
 * so tallies merged in order give the same digits on any number of threads or machines.
 */
export function planBlocks(replicates: number): Block[] {
  const size = Math.max(100, Math.ceil(replicates / 4096));
  return Array.from({ length: Math.ceil(replicates / size) }, (_, stream) => ({
    stream,
    replicates: Math.min(size, replicates - stream * size),
  }));
}

/** Runs one block, and returns the sums of its `Tally`. */
export function runBlock(experiment: Experiment, seed: number, block: Block): Float64Array {
  const tally = new Tally(experiment.truths);
  const replicate = experiment.start(new Random(seed, block.stream), tally);
  for (let i = 0; i < block.replicates; i++) replicate();
  return tally.sums;
}
