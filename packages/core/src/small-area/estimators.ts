import { Answers, type Estimator, notes } from "./answers.ts";
import { directEstimator } from "./direct.ts";
import { Eblup, mostModelStrata } from "./eblup.ts";
import { applyForm, type LinearEstimator, linearForm, StratumMoments } from "./linear-form.ts";
import { sampleMoments, type VarianceKind } from "./linear-moments.ts";
import { type ModelName, modelForms } from "./nested-error.ts";
import { regressionEstimator } from "./regression.ts";
import type { Sample, Tabulation } from "./tabulation.ts";

interface SmallAreaEstimator {
  make(estimators: Estimators): Estimator;
  /** Of those asked for, the lowest leads the result. */
  preference: number;
  usesMap: boolean;
  /** Whether its first auxiliary must never be below zero. */
  needsAmount?: boolean;
}

export const smallAreaEstimators = {
  direct: { make: (all) => directEstimator(all.table, all.moments.design), preference: 9, usesMap: false },
  synthetic: { make: (all) => all.linear("synthetic"), preference: 8, usesMap: false },
  ratio: { make: (all) => all.linear("ratio"), preference: 5, usesMap: true },
  separate: { make: (all) => all.linear("separate"), preference: 6, usesMap: true },
  combined: { make: (all) => all.linear("combined"), preference: 7, usesMap: true },
  regression: { make: (all) => regressionEstimator(all.table), preference: 4, usesMap: true },
  eblup: { make: (all) => all.modelled("eblup"), preference: 1, usesMap: true },
  "eblup-adjusted": { make: (all) => all.modelled("eblup-adjusted"), preference: 2, usesMap: true },
  "eblup-scaled": {
    make: (all) => all.modelled("eblup-scaled"),
    preference: 3,
    usesMap: true,
    needsAmount: true,
  },
} satisfies Record<string, SmallAreaEstimator>;

export type EstimatorName = keyof typeof smallAreaEstimators;

export function traitsOf(name: EstimatorName): SmallAreaEstimator {
  return smallAreaEstimators[name];
}

/** The one to lead with comes first. */
export function byPreference(names: readonly EstimatorName[]): EstimatorName[] {
  return names.toSorted((a, b) => traitsOf(a).preference - traitsOf(b).preference);
}

/** Every estimator on one frame. `load` a sample, then call the estimators. */
export class Estimators {
  readonly table: Tabulation;
  private readonly kind: VarianceKind;
  readonly moments: Record<VarianceKind, StratumMoments>;
  private readonly predictors = new Map<ModelName, Eblup>();

  constructor(table: Tabulation, kind: VarianceKind) {
    const { stratumCount } = table.frame;
    this.table = table;
    this.kind = kind;
    this.moments = { design: new StratumMoments(stratumCount), "1978": new StratumMoments(stratumCount) };
  }

  load(sample: Sample): this {
    sampleMoments(this.table.fill(sample), "design", this.moments.design);
    if (this.kind === "1978") sampleMoments(this.table, "1978", this.moments["1978"]);
    return this;
  }

  /** The predictor behind an estimator, unless the strata are too many. */
  predictor(name: ModelName): Eblup | undefined {
    if (this.table.frame.stratumCount > mostModelStrata) return undefined;
    if (!this.predictors.has(name)) this.predictors.set(name, new Eblup(this.table, modelForms[name]));
    return this.predictors.get(name);
  }

  get(name: EstimatorName): Estimator {
    return traitsOf(name).make(this);
  }

  modelled(name: ModelName): Estimator {
    const predictor = this.predictor(name);
    if (predictor) return () => predictor.estimate();
    const answers = new Answers(this.table.frame.areaCount).withhold(notes["not-fitted"]);
    return () => answers;
  }

  linear(name: LinearEstimator): Estimator {
    const { frame } = this.table;
    const form = linearForm(frame, name);
    const design = new Answers(frame.areaCount);
    const published = new Answers(frame.areaCount);
    published.conservativeVariance = design.variance;
    return () => {
      const { variance } = applyForm(frame, form, this.moments.design, design);
      // A design variance is a sum of squares, negative by rounding alone.
      for (let k = 0; k < variance.length; k++) variance[k] = Math.max(0, variance[k]);
      return this.kind === "design" ? design : applyForm(frame, form, this.moments["1978"], published);
    };
  }
}
