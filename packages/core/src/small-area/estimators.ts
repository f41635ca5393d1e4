import { Answers, type Estimator, notes } from "./answers.ts";
import { directEstimator } from "./direct.ts";
import { Eblup, mostModelStrata } from "./eblup.ts";
import { applyForm, type LinearEstimator, linearForm, StratumMoments } from "./linear-form.ts";
import { sampleMoments, type VarianceKind } from "./linear-moments.ts";
import { plainModel } from "./nested-error.ts";
import { regressionEstimator } from "./regression.ts";
import type { Sample, Tabulation } from "./tabulation.ts";

export type EstimatorName = "direct" | LinearEstimator | "regression" | "eblup";

/** Every estimator on one frame. `load` a sample, then call the estimators. */
export class Estimators {
  readonly table: Tabulation;
  private readonly kind: VarianceKind;
  private readonly moments: Record<VarianceKind, StratumMoments>;
  private readonly models = new Map<EstimatorName, Eblup>();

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

  /** The predictor behind an estimator, if it rests on the nested-error model and that can be held. */
  predictor(name: EstimatorName): Eblup | undefined {
    if (name !== "eblup" || this.table.frame.stratumCount > mostModelStrata) return undefined;
    if (!this.models.has(name)) this.models.set(name, new Eblup(this.table, plainModel));
    return this.models.get(name);
  }

  /** `kind` may ask for the design variance although the other was chosen. */
  get(name: EstimatorName, kind = this.kind): Estimator {
    const { table, moments } = this;
    if (name === "direct") return directEstimator(table, moments.design);
    if (name === "regression") return regressionEstimator(table);
    const answers = new Answers(table.frame.areaCount);
    if (name === "eblup") {
      const predictor = this.predictor(name);
      answers.estimate.fill(Number.NaN);
      answers.variance.fill(Number.NaN);
      answers.notes.fill(notes["not-fitted"]);
      return predictor ? () => predictor.estimate() : () => answers;
    }
    const form = linearForm(table.frame, name);
    return () => {
      const { variance } = applyForm(table.frame, form, moments[kind], answers);
      // A design variance is a sum of squares, negative by rounding alone.
      for (let k = 0; kind === "design" && k < variance.length; k++) variance[k] = Math.max(0, variance[k]);
      return answers;
    };
  }
}
