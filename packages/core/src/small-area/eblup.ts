import { leverage, predict } from "../statistics/index.ts";
import { Answers, notes } from "./answers.ts";
import { unsampledCount } from "./frame.ts";
import { type ModelForm, NestedErrorModel } from "./nested-error.ts";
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
  /** Areas × `mseParts`. */
  readonly parts: Float64Array;
  private readonly table: Tabulation;
  private readonly answers: Answers;
  /** Areas × columns: the totals over the unsampled segments. */
  private readonly rest: Float64Array;
  private readonly restLoading: Float64Array;
  private readonly restSpread: Float64Array;
  private readonly contrast: Float64Array;
  private readonly regionContrast: Float64Array;

  constructor(table: Tabulation, form: ModelForm) {
    const { areaCount } = table.frame;
    this.table = table;
    this.model = new NestedErrorModel(table, form);
    const { order } = this.model.sums;
    this.answers = new Answers(areaCount);
    this.parts = new Float64Array((areaCount + 1) * mseParts.length);
    this.rest = new Float64Array(areaCount * order);
    this.restLoading = new Float64Array(areaCount);
    this.restSpread = new Float64Array(areaCount);
    this.contrast = new Float64Array(order);
    this.regionContrast = new Float64Array(order);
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
    const { model, parts, contrast, regionContrast, rest } = this;
    const { order, means, weight } = model.sums;
    const { errorVariance, ratio, swept } = model;
    const { estimate, variance } = this.answers.clear();
    const region = weight.length;
    const ratioVariance = this.ratioVariance();
    this.sumUnsampled();
    regionContrast.fill(0);
    parts.fill(0);
    for (let k = 0; k < region; k++) {
      const loading = this.restLoading[k];
      const shrinkage = model.shrinkage(k);
      for (let a = 0; a < order - 1; a++) {
        contrast[a] = rest[k * order + a] - loading * shrinkage * means[k * order + a];
        regionContrast[a] += contrast[a];
      }
      estimate[k] += predict(swept, order, contrast) + loading * shrinkage * means[(k + 1) * order - 1];
      estimate[region] += estimate[k];
      const scale = loading * loading * errorVariance;
      const doubt = 1 - shrinkage;
      parts[4 * k] = scale * doubt * ratio;
      parts[4 * k + 1] = errorVariance * leverage(swept, order, contrast);
      parts[4 * k + 2] = 2 * scale * weight[k] * doubt * doubt * doubt * ratioVariance;
      parts[4 * k + 3] = errorVariance * this.restSpread[k];
      for (let part = 0; part < 4; part++) parts[4 * region + part] += parts[4 * k + part];
    }
    // The areas share one β, so its error adds up before it is squared. The other parts are independent.
    parts[4 * region + 1] = errorVariance * leverage(swept, order, regionContrast);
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

  /** Starts each total at what was observed plus its strata's means for the rest, and sums the rest's columns. */
  private sumUnsampled(): void {
    const { table, rest, restLoading, restSpread } = this;
    const { frame, width, cellCount, cellSums, stratumMeans } = table;
    const { sums } = this.model;
    rest.fill(0);
    restLoading.fill(0);
    restSpread.fill(0);
    for (let cell = 0; cell < cellCount.length; cell++) {
      const k = frame.area[cell];
      const own = frame.stratum[cell];
      const h = table.stratumCount[own] ? own : table.lender[own];
      const size = frame.size[cell];
      this.answers.estimate[k] += size * table.meanOf(h) + cellSums[(cell + 1) * width - 1];
      const left = unsampledCount(size, cellCount[cell]);
      if (left === 0) continue;
      const at = k * sums.order;
      rest[at + h] += left;
      for (let j = 0; j < width - 1; j++) {
        const total =
          size * (frame.means[j][cell] - stratumMeans[h * width + j]) - cellSums[cell * width + j];
        rest[at + frame.stratumCount + j] += total;
        if (j > 0) continue;
        const uncentred = total + left * stratumMeans[h * width];
        restLoading[k] += sums.loading(uncentred, left);
        // Sampled segments that overhang their cell are taken off again, which is as uncertain as adding them.
        restSpread[k] += Math.abs(sums.spread(uncentred, left));
      }
    }
  }
}
