import { Answers, notes } from "./answers.ts";
import { addUp } from "./frame.ts";
import { type ModelForm, NestedErrorModel } from "./nested-error.ts";
import { Prediction } from "./prediction.ts";
import type { Tabulation } from "./tabulation.ts";

/** The model has an intercept for each stratum, and its fit takes time as the cube of their number. */
export const mostModelStrata = 300;

/** The parts of the MSE: g1, g2 and 2 g3 times (N − n)², and (N − n) σ²_e. */
export const mseParts = ["areaEffect", "coefficients", "varianceRatio", "segments"] as const;

/**
 * The empirical best linear unbiased predictor of each area's total (Battese, Harter and Fuller 1988):
 * what was observed, plus the model's prediction for the rest. Its MSE is Prasad and Rao's (1990).
 */
export class Eblup {
  readonly model: NestedErrorModel;
  /** Targets × `mseParts`. */
  readonly parts: Float64Array;
  private readonly table: Tabulation;
  private readonly answers: Answers;
  private readonly prediction: Prediction;

  constructor(table: Tabulation, form: ModelForm) {
    this.table = table;
    this.model = new NestedErrorModel(table, form);
    this.prediction = new Prediction(this.model.sums);
    this.answers = new Answers(table.frame);
    this.parts = new Float64Array(table.frame.areaSize.length * mseParts.length);
    this.answers.parts = { names: mseParts, values: this.parts };
  }

  estimate(): Answers {
    const { model, answers } = this;
    model.fit();
    if (model.status === "inseparable") {
      this.parts.fill(Number.NaN);
      return answers.withhold(notes["not-fitted"]);
    }
    this.predict();
    let note = model.kept.includes(0, this.table.frame.stratumCount) ? notes["auxiliary-dropped"] : 0;
    if (model.status === "exact") note |= notes["perfect-fit"];
    else if (model.ratio === 0) note |= notes["no-area-effect"];
    answers.notes.fill(note);
    return answers;
  }

  /** The totals and their MSEs under the model as it is now fitted. */
  private predict(): void {
    const { model, parts, prediction } = this;
    const { weight } = model.sums;
    const { errorVariance, ratio } = model;
    const { estimate, variance } = this.answers.clear();
    const ratioVariance = this.ratioVariance();
    prediction.prepare();
    prediction.at(ratio, model.swept);
    for (let k = 0; k < weight.length; k++) {
      const loading = prediction.restLoading[k];
      const scale = loading * loading * errorVariance;
      // 1 − γ, in the terms g1 and g3 of Prasad and Rao (1990).
      const syntheticWeight = 1 - model.shrinkage(k);
      parts[4 * k] = scale * syntheticWeight * ratio;
      parts[4 * k + 2] =
        2 * scale * weight[k] * syntheticWeight * syntheticWeight * syntheticWeight * ratioVariance;
      parts[4 * k + 3] = errorVariance * prediction.restSpread[k];
    }
    addUp(this.table.frame, parts, 4);
    for (let k = 0; k < estimate.length; k++) {
      estimate[k] = prediction.estimate[k];
      parts[4 * k + 1] = errorVariance * prediction.coefficients[k];
    }
    for (let i = 0; i < parts.length; i++) variance[i >> 2] += parts[i];
  }

  /**
   * The large-sample variance of λ: (σ⁴_e V_uu + σ⁴_u V_ee − 2 σ²_e σ²_u V_ue) / σ⁸_e,
   * V being the inverse information of the two variances.
   */
  private ratioVariance(): number {
    const { ratio, sums, status } = this.model;
    if (status === "exact") return 0;
    const segments = this.table.sample.y.length;
    let total = 0;
    let squares = 0;
    for (let k = 0; k < sums.weight.length; k++) {
      const shrunk = sums.weight[k] / (1 + sums.weight[k] * ratio);
      total += shrunk;
      squares += shrunk * shrunk;
    }
    return 2 / (squares - (total * total) / segments);
  }
}
