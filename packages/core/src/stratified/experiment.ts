import {
  balancedSampler,
  neighborhoodsOf,
  type Places,
  PlaceTree,
  stratifiedSampler,
  systematicSampler,
} from "../sampling/index.ts";
import { type Experiment, type Performance, type Recorder, Tally } from "../simulation/index.ts";
import {
  choose,
  criticalValues,
  interpolatedCriticalValues,
  marginOfError,
  type Random,
  subsets,
  sum,
} from "../statistics/index.ts";
import { balancedTotal } from "./balanced.ts";
import { prepareDesign, type StratifiedDesign } from "./design.ts";
import type { StratifiedEstimator } from "./estimators.ts";
import { type Observations, sampleMoments } from "./stratum-moments.ts";

/** How units are picked within a stratum. */
export type Selection = { kind: "simple" | "systematic" } | { kind: "balanced"; places: Places };

/** Does the work that all draws share, and returns the maker of a sampler such as `stratifiedSampler`. */
export function prepareSampler(
  selection: Selection,
  members: readonly Int32Array[],
  sampleSizes: ArrayLike<number>,
): (random: Random) => () => Int32Array {
  if (selection.kind === "balanced") {
    const trees = members.map((units) => new PlaceTree(selection.places, units));
    return (random) => balancedSampler(trees, sampleSizes, random);
  }
  const sampler = selection.kind === "systematic" ? systematicSampler : stratifiedSampler;
  return (random) => sampler(members, sampleSizes, random);
}

/** A design on a known population, as plain data. The targets go item by item, and within an item by estimator. */
export interface StratifiedPlan {
  design: StratifiedDesign;
  members: Int32Array[];
  items: Observations[];
  estimators: StratifiedEstimator[];
  selection: Selection;
  confidence: number;
}

function truthsOf({ items, estimators }: StratifiedPlan): Float64Array {
  return Float64Array.from(items.map(({ y }) => sum(y)).flatMap((total) => estimators.map(() => total)));
}

/** Returns the function that applies every estimator to one sample, just as `estimate` would. */
function sampleScorer(plan: StratifiedPlan): (units: Int32Array, recorder: Recorder) => void {
  const design = prepareDesign(plan.design);
  const critical = (design.isTextbook ? criticalValues : interpolatedCriticalValues)(plan.confidence);
  const { selection } = plan;
  const byStratum = (units: Int32Array): Int32Array[] => {
    let end = 0;
    return design.sampleSizes.map((count) => {
      end += count;
      return units.subarray(end - count, end);
    });
  };
  return (units, recorder) => {
    const neighborhoods =
      selection.kind === "balanced" && !design.isTextbook
        ? neighborhoodsOf(selection.places, byStratum(units))
        : undefined;
    let target = 0;
    for (const observed of plan.items) {
      const sample = sampleMoments(design, observed, units);
      for (const estimator of plan.estimators) {
        const total = balancedTotal(estimator, design, sample, neighborhoods);
        const { margin, shift } = marginOfError(total, critical, design.isTextbook);
        recorder.record(target++, total.estimate, total.variance, margin, shift);
      }
    }
  };
}

export function stratifiedExperiment(plan: StratifiedPlan): Experiment {
  const score = sampleScorer(plan);
  const sampler = prepareSampler(plan.selection, plan.members, plan.design.sampleSizes);
  return {
    truths: truthsOf(plan),
    start(random, recorder) {
      const draw = sampler(random);
      return () => score(draw(), recorder);
    },
  };
}

/** How many stratified simple random samples there are. */
export function possibleSamples({ sizes, sampleSizes }: StratifiedDesign): number {
  return sizes.reduce((ways, size, h) => ways * choose(size, sampleSizes[h]), 1);
}

/** Each target's exact performance, from every stratified simple random sample in turn. */
export function listSamples(plan: StratifiedPlan): Performance[] {
  const { sampleSizes } = plan.design;
  const truths = truthsOf(plan);
  const tally = new Tally(truths);
  const score = sampleScorer(plan);
  const units = new Int32Array(sum(sampleSizes));
  const partial: { members: Int32Array; start: number; count: number }[] = [];
  for (let h = 0, start = 0; h < sampleSizes.length; start += sampleSizes[h++]) {
    const members = plan.members[h];
    if (sampleSizes[h] === members.length) units.set(members, start);
    else partial.push({ members, start, count: sampleSizes[h] });
  }
  const fill = (depth: number): void => {
    if (depth === partial.length) {
      score(units, tally);
      return;
    }
    const { members, start, count } = partial[depth];
    for (const chosen of subsets(members.length, count)) {
      for (let i = 0; i < count; i++) units[start + i] = members[chosen[i]];
      fill(depth + 1);
    }
  };
  fill(0);
  return Array.from(truths, (_, target) => tally.performance(target, "listed"));
}
