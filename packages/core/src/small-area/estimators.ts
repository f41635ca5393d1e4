import { Answers, type Estimator, notes } from "./answers.ts";
import { directEstimator } from "./direct.ts";
import { Eblup, mostModelStrata } from "./eblup.ts";
import { applyForm, isLinear, type LinearEstimator, linearForm, StratumMoments } from "./linear-form.ts";
import { sampleMoments, type VarianceKind } from "./linear-moments.ts";
import { isModelled, type ModelName, modelForms } from "./nested-error.ts";
import { regressionEstimator } from "./regression.ts";
import type { Sample, Tabulation } from "./tabulation.ts";

export type EstimatorName = "direct" | LinearEstimator | "regression" | ModelName;

/** Every estimator on one frame. `load` a sample, then call the estimators. */
export class Estimators {
  readonly table: Tabulation;
  private readonly kind: VarianceKind;
  private readonly moments: Record<VarianceKind, StratumMoments>;
  private readonly predictors = new Map<EstimatorName, Eblup>();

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

  /** The predictor behind an estimator, if it rests on the nested-error model and the strata are not too many. */
  predictor(name: EstimatorName): Eblup | undefined {
    if (!isModelled(name) || this.table.frame.stratumCount > mostModelStrata) return undefined;
    if (!this.predictors.has(name)) this.predictors.set(name, new Eblup(this.table, modelForms[name]));
    return this.predictors.get(name);
  }

  get(name: EstimatorName): Estimator {
    if (name === "direct") return directEstimator(this.table, this.moments.design);
    if (name === "regression") return regressionEstimator(this.table);
    if (isLinear(name)) return this.linear(name);
    const predictor = this.predictor(name);
    if (predictor) return () => predictor.estimate();
    const answers = new Answers(this.table.frame.areaCount).withhold(notes["not-fitted"]);
    return () => answers;
  }

  private linear(name: LinearEstimator): Estimator {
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
