import { apportion, membersOf } from "../sampling/index.ts";
import type { IntervalKind } from "../skew/index.ts";
import { sampleVariance, sum, valuesAt } from "../statistics/index.ts";
import { type FirstPhase, sizeAtRate } from "./sample.ts";
import { spreadFinder } from "./spread.ts";

/** A two-phase design on a population whose every tract is known. It is plain data, so that it can cross threads. */
export interface TwoPhasePlan extends FirstPhase {
  /** Each tract's stratum. */
  strata: Int32Array;
  stratumCount: number;
  /** v_h: a rate for all strata, or a size for each, which is cut to the n_h that the first phase finds. */
  subsampling: { rate: number } | { sizes: number[] };
  variables: Float64Array[];
  x?: Float64Array;
  confidence: number;
  interval?: IntervalKind;
}

/** The tracts that one first phase finds, numbered afresh from 0, and how many of them each design visits. */
export interface FoundTracts {
  phase: FirstPhase;
  byStratum: Int32Array[];
  subsampleSizes: number[];
  /** The population's index of each segment that has tracts, and the tracts that two-stage sampling takes in it. */
  listed: number[];
  twoStageSizes: number[];
  /** Picks these tracts' values out of the population's. */
  pick(values: Float64Array): Float64Array;
}

/** The variance that subsampling adds to one first phase's total, under each design. */
export interface AddedVariance {
  /** The two last terms of (2), and the first of them alone. */
  twoPhase: number;
  within: number;
  twoStage: number;
}

/** A plan with its tracts indexed by segment. */
export class TractPopulation {
  private readonly plan: TwoPhasePlan;
  private readonly tractsOf: Int32Array[];
  /** For each variable, the variance among each segment's tracts. */
  private readonly withinSegments: number[][];

  constructor(plan: TwoPhasePlan) {
    this.plan = plan;
    this.tractsOf = membersOf(plan.segments, plan.listedSegments);
    this.withinSegments = plan.variables.map((y) =>
      this.tractsOf.map((tracts) => (tracts.length > 1 ? sampleVariance(valuesAt(y, tracts)) : 0)),
    );
  }

  /**
   * What a first phase of these segments, in ascending order, finds. Two-stage sampling gets as many tracts as the
   * second phase, shared among the segments in proportion to their tracts, but needs one in each to be unbiased.
   */
  find(sampled: ArrayLike<number>): FoundTracts {
    const { populationSegments, sampledSegments, listedSegments, subsampling } = this.plan;
    const listed = Array.from(sampled).filter((segment) => segment < listedSegments);
    const sizes = listed.map((segment) => this.tractsOf[segment].length);
    const tracts = new Int32Array(sum(sizes));
    const segments = new Int32Array(tracts.length);
    for (let i = 0, at = 0; i < listed.length; at += sizes[i++]) {
      tracts.set(this.tractsOf[listed[i]], at);
      segments.fill(i, at, at + sizes[i]);
    }
    const byStratum = membersOf(valuesAt(this.plan.strata, tracts), this.plan.stratumCount);
    const subsampleSizes = byStratum.map(({ length }, stratum) =>
      "rate" in subsampling
        ? sizeAtRate(subsampling.rate, length)
        : Math.min(length, subsampling.sizes[stratum]),
    );
    return {
      phase: { populationSegments, sampledSegments, segments, listedSegments: listed.length },
      byStratum,
      subsampleSizes,
      listed,
      twoStageSizes: apportion(sum(subsampleSizes), sizes, sizes),
      pick: (values) => valuesAt(values, tracts),
    };
  }

  /** Exact, given the first phase. Its mean over first phases is the term E₁V₂ of (2). */
  addedVariance(found: FoundTracts, variable: number): AddedVariance {
    const y = found.pick(this.plan.variables[variable]);
    const scale = (this.plan.populationSegments / this.plan.sampledSegments) ** 2;
    const factorOf = (size: number, taken: number): number => (scale * size * (size - taken)) / taken;
    const spreadOf = spreadFinder(found.phase);
    const added = { twoPhase: 0, within: 0, twoStage: 0 };
    found.byStratum.forEach((tracts, stratum) => {
      if (found.subsampleSizes[stratum] === tracts.length) return;
      const factor = factorOf(tracts.length, found.subsampleSizes[stratum]) / (tracts.length - 1);
      const spread = spreadOf(tracts, valuesAt(y, tracts));
      added.twoPhase += factor * spread.overall;
      added.within += factor * spread.within;
    });
    found.listed.forEach((segment, i) => {
      const factor = factorOf(this.tractsOf[segment].length, found.twoStageSizes[i]);
      added.twoStage += factor * this.withinSegments[variable][segment];
    });
    return added;
  }
}
