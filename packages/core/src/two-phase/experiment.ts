import { type Experiment, type Performance, type Recorder, Tally } from "../simulation/index.ts";
import { intervalRecorder, type ShapedEstimate } from "../skew/index.ts";
import { isAmount, subsets, sum } from "../statistics/index.ts";
import { type FoundTracts, TractPopulation, type TwoPhasePlan } from "./population.ts";
import { expansionTotal, firstPhaseTotal, ratioTotal } from "./totals.ts";

/** The estimators, whose truth is the variable's total. */
const estimators = ["expansion", "firstPhase", "ratio"] as const;

/**
 * Quantities of which only the mean over samples is wanted. Their truth is zero, so a tally gives the mean as their
 * bias, with its Monte Carlo error. All but the last two depend on the first phase alone.
 */
const averaged = [
  "subsampledTracts",
  "twoStageTracts",
  "twoPhaseAdded",
  "withinAdded",
  "twoStageAdded",
  "twoPhaseGain",
  "ratioShift",
  "ratioAdded",
] as const;

export type TwoPhaseTarget = (typeof estimators)[number] | (typeof averaged)[number];

const targets: readonly TwoPhaseTarget[] = [...estimators, ...averaged];

export function targetOf(variable: number, name: TwoPhaseTarget): number {
  return variable * targets.length + targets.indexOf(name);
}

function truthsOf({ variables }: TwoPhasePlan): Float64Array {
  return Float64Array.from(
    variables.flatMap((y) => [...estimators.map(() => sum(y)), ...averaged.map(() => 0)]),
  );
}

function recordValue(recorder: Recorder, variable: number, name: TwoPhaseTarget, value: number): void {
  recorder.record(targetOf(variable, name), value, Number.NaN, Number.NaN);
}

function recordFirstPhase(
  recorder: Recorder,
  population: TractPopulation,
  found: FoundTracts,
  variable: number,
): void {
  const added = population.addedVariance(found, variable);
  recordValue(recorder, variable, "subsampledTracts", sum(found.subsampleSizes));
  recordValue(recorder, variable, "twoStageTracts", sum(found.twoStageSizes));
  recordValue(recorder, variable, "twoPhaseAdded", added.twoPhase);
  recordValue(recorder, variable, "withinAdded", added.within);
  recordValue(recorder, variable, "twoStageAdded", added.twoStage);
  recordValue(recorder, variable, "twoPhaseGain", added.twoStage - added.twoPhase);
}

/** Draws both phases, and records the estimators and everything that is averaged. */
export function twoPhaseExperiment(plan: TwoPhasePlan): Experiment {
  const population = new TractPopulation(plan);
  const truths = truthsOf(plan);
  const record = intervalRecorder(plan);
  const amounts = plan.variables.map((y) => isAmount(y));
  return {
    truths,
    start: (random, recorder) => () => {
      const found = population.find(random.sample(plan.populationSegments, plan.sampledSegments));
      const subsample = found.byStratum.map((tracts, stratum) => {
        random.shuffleFront(tracts, found.subsampleSizes[stratum]);
        return tracts.subarray(0, found.subsampleSizes[stratum]);
      });
      const sample = { ...found.phase, subsample, tractCounts: found.byStratum.map(({ length }) => length) };
      const x = plan.x && found.pick(plan.x);
      plan.variables.forEach((values, variable) => {
        const errorOf = (name: TwoPhaseTarget, answer: ShapedEstimate): number => {
          const target = targetOf(variable, name);
          record(recorder, target, answer, amounts[variable]);
          return answer.estimate - truths[target];
        };
        const y = found.pick(values);
        recordFirstPhase(recorder, population, found, variable);
        errorOf("expansion", expansionTotal(sample, y));
        const firstPhaseError = errorOf("firstPhase", firstPhaseTotal(sample, y));
        if (!x) return;
        const ratioError = errorOf("ratio", ratioTotal(sample, y, x));
        recordValue(recorder, variable, "ratioShift", ratioError - firstPhaseError);
        recordValue(recorder, variable, "ratioAdded", ratioError ** 2 - firstPhaseError ** 2);
      });
    },
  };
}

/** The exact means of the targets that depend on the first phase alone, from a list of every first phase. */
export function listFirstPhases(plan: TwoPhasePlan): Performance[] {
  const population = new TractPopulation(plan);
  const truths = truthsOf(plan);
  const tally = new Tally(truths);
  for (const segments of subsets(plan.populationSegments, plan.sampledSegments)) {
    const found = population.find(segments);
    for (const variable of plan.variables.keys()) recordFirstPhase(tally, population, found, variable);
  }
  return Array.from(truths, (_, target) => tally.performance(target, "listed"));
}
