import { sumBy } from "../statistics/index.ts";
import { Answers, notes } from "./answers.ts";
import type { Districts, Frame } from "./frame.ts";

const linearEstimators = ["synthetic", "ratio", "separate", "combined"] as const;
export type LinearEstimator = (typeof linearEstimators)[number];

export function isLinear(name: string): name is LinearEstimator {
  return (linearEstimators as readonly string[]).includes(name);
}

/**
 * An estimator of Cárdenas, Blanchard and Craig (1978), equations 1 to 7. Area k's total is the sum over
 * all strata of the sample mean of c·y, where a segment of area i and stratum h has
 * c = level_kh + (slope_kh + areaPull_k · stratumPull_h) · d_ih.
 */
export interface LinearForm {
  /** For each cell. */
  level: Float64Array;
  slope: Float64Array;
  /** For `combined`, D_k and M_h² / Σ M_g Q_g; otherwise zeros, as for a stratum whose Q_h is zero. */
  areaPull: Float64Array;
  stratumPull: Float64Array;
  /** For each area, whether one of its strata had to take the synthetic c. */
  fellBack: Uint8Array;
}

export function linearForm(frame: Frame, name: LinearEstimator): LinearForm {
  const { area, stratum, size, means, stratumMeans, stratumSize, deviation, deviationSquares } = frame;
  const form: LinearForm = {
    level: size.slice(),
    slope: new Float64Array(size.length),
    areaPull: new Float64Array(frame.areaCount),
    stratumPull: new Float64Array(frame.stratumCount),
    fellBack: new Uint8Array(frame.areaCount),
  };
  const pooledSquares = stratumSize.reduce((total, segments, h) => total + segments * deviationSquares[h], 0);
  if (name === "combined" && pooledSquares > 0) {
    form.areaPull = sumBy(area, frame.areaCount, (cell) => size[cell] * deviation[cell]);
    form.stratumPull = stratumSize.map((segments, h) =>
      deviationSquares[h] ? segments ** 2 / pooledSquares : 0,
    );
  }
  for (let cell = 0; cell < size.length && name !== "synthetic"; cell++) {
    const h = stratum[cell];
    if (name === "ratio") {
      means.forEach((mean, j) => {
        if (stratumMeans[j][h] === 0) form.fellBack[area[cell]] = 1;
        else form.level[cell] += size[cell] * (mean[cell] / stratumMeans[j][h] - 1);
      });
    } else if (deviationSquares[h] === 0) form.fellBack[area[cell]] = 1;
    else if (name === "separate") {
      form.slope[cell] = (size[cell] * stratumSize[h] * deviation[cell]) / deviationSquares[h];
    }
  }
  return form;
}

/** The form of each district's total, which is the sum of its areas' forms. */
export function districtForm(
  form: LinearForm,
  district: Int32Array,
  { frame, cellOf }: Districts,
): LinearForm {
  const byCell = (values: Float64Array): Float64Array =>
    sumBy(cellOf, frame.size.length, (cell) => values[cell]);
  const byDistrict = (values: ArrayLike<number>): Float64Array =>
    sumBy(district, frame.areaCount, (k) => values[k]);
  return {
    level: byCell(form.level),
    slope: byCell(form.slope),
    areaPull: byDistrict(form.areaPull),
    stratumPull: form.stratumPull,
    fellBack: Uint8Array.from(byDistrict(form.fellBack), Math.sign),
  };
}

/** For each stratum, the means of y and of w = d·y, and the variances and covariance of those two means. */
export class StratumMoments {
  readonly y: Float64Array;
  readonly w: Float64Array;
  readonly yy: Float64Array;
  readonly yw: Float64Array;
  readonly ww: Float64Array;
  readonly notes: Int32Array;

  constructor(stratumCount: number) {
    this.y = new Float64Array(stratumCount);
    this.w = new Float64Array(stratumCount);
    this.yy = new Float64Array(stratumCount);
    this.yw = new Float64Array(stratumCount);
    this.ww = new Float64Array(stratumCount);
    this.notes = new Int32Array(stratumCount);
  }
}

/**
 * The totals and their variances. Since c·y = level·y + slope·w, five moments a stratum give every area's,
 * in one pass over the cells. Sample moments give estimates; population moments give their true mean and variance.
 */
export function applyForm(
  frame: Frame,
  form: LinearForm,
  moments: StratumMoments,
  answers = new Answers(frame),
): Answers {
  const { level, slope, areaPull, stratumPull } = form;
  const { y, w, yy, yw, ww } = moments;
  const { estimate, variance } = answers.clear();
  const region = frame.areaCount;
  let pulled = 0;
  let pulledVariance = 0;
  let pulledNotes = 0;
  for (let h = 0; h < frame.stratumCount; h++) {
    const segments = frame.stratumSize[h];
    estimate[region] += segments * y[h];
    variance[region] += segments * segments * yy[h];
    answers.notes[region] |= moments.notes[h];
    if (stratumPull[h] === 0) continue;
    pulled += stratumPull[h] * w[h];
    pulledVariance += stratumPull[h] * stratumPull[h] * ww[h];
    pulledNotes |= moments.notes[h];
  }
  for (let cell = 0; cell < level.length; cell++) {
    const k = frame.area[cell];
    const h = frame.stratum[cell];
    const a = level[cell];
    const b = slope[cell];
    estimate[k] += a * y[h] + b * w[h];
    variance[k] += a * a * yy[h] + 2 * a * (b + areaPull[k] * stratumPull[h]) * yw[h] + b * b * ww[h];
    answers.notes[k] |= moments.notes[h];
  }
  for (let k = 0; k < region; k++) {
    if (form.fellBack[k]) answers.notes[k] |= notes["synthetic-stratum"];
    if (areaPull[k] === 0) continue;
    estimate[k] += areaPull[k] * pulled;
    variance[k] += areaPull[k] * areaPull[k] * pulledVariance;
    answers.notes[k] |= pulledNotes;
  }
  return answers;
}
