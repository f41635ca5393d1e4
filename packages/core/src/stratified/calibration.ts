/** Weights adjusted so that the sample reproduces what is known of the population. */
import { diagonalOf, sum, sumBy, sweepIndependent } from "../statistics/index.ts";

/** Strata or post-strata: each row's group, and each group's known size. Every group has a row. */
export interface KnownGroups {
  codes: Int32Array;
  sizes: readonly number[];
}

export interface KnownAuxiliary {
  values: Float64Array;
  total: number;
}

/** The new weights, and the regression whose residuals give the variance of a total made with them. */
export interface Calibration {
  weights: Float64Array;
  /** Each row's group, and the design weights' sum in each. Both are empty where no sizes are known. */
  group: Int32Array;
  groupWeights: Float64Array;
  /** The auxiliaries, about their groups' means. The slopes of y are `inverse` times Σ w `instruments` y. */
  x: Float64Array[];
  instruments: Float64Array[];
  inverse: number[][];
  /** How many slopes are fitted: an auxiliary that follows from the groups and the others has none. */
  rank: number;
}

export function uncalibrated(weights: Float64Array): Calibration {
  const [group, groupWeights] = [new Int32Array(0), new Float64Array(0)];
  return { weights, group, groupWeights, x: [], instruments: [], inverse: [], rank: 0 };
}

export function weightedSum(weights: Float64Array, values: Float64Array): number {
  return sum(weights.map((weight, row) => weight * values[row]));
}

/** Every weight times X / X̂. They are NaN if the sampled x adds up to zero. */
export function ratioCalibration(weights: Float64Array, { values, total }: KnownAuxiliary): Calibration {
  const expanded = weightedSum(weights, values) || Number.NaN;
  return {
    ...uncalibrated(weights.map((weight) => (weight * total) / expanded)),
    x: [values],
    instruments: [new Float64Array(weights.length).fill(1)],
    inverse: [[1 / expanded]],
    rank: 1,
  };
}

/**
 * The weights nearest the design's, by Σ (w′ − w)² / w, that give the known sizes and totals. With groups alone
 * this is post-stratification. Centring on the groups leaves a system of the auxiliaries only, so the time is
 * linear in the rows however many the groups are.
 */
export function linearCalibration(
  weights: Float64Array,
  groups: KnownGroups | undefined,
  auxiliaries: readonly KnownAuxiliary[],
): Calibration {
  const { codes: group, sizes } = groups ?? { codes: new Int32Array(0), sizes: [] };
  const groupWeights = sumBy(group, sizes.length, (row) => weights[row]);
  const centred = auxiliaries.map(({ values, total }) => {
    if (!groups) return { values, gap: total - weightedSum(weights, values) };
    // Sums about one of the group's own values make a constant column exact zeros.
    const origins = new Float64Array(sizes.length);
    for (let row = 0; row < group.length; row++) origins[group[row]] = values[row];
    const offsets = values.map((value, row) => value - origins[group[row]]);
    const means = sumBy(group, sizes.length, (row) => weights[row] * offsets[row]).map(
      (own, g) => own / groupWeights[g],
    );
    return {
      values: offsets.map((offset, row) => offset - means[group[row]]),
      gap: total - sum(sizes.map((size, g) => size * (origins[g] + means[g]))),
    };
  });
  const x = centred.map(({ values }) => values);
  const { inverse, rank } = inverseOfProducts(weights, x);
  const multipliers = inverse.map((line) => sum(line.map((entry, k) => entry * centred[k].gap)));
  const calibrated = weights.map((weight, row) => {
    let factor = groups ? sizes[group[row]] / groupWeights[group[row]] : 1;
    for (let k = 0; k < x.length; k++) factor += multipliers[k] * x[k][row];
    return weight * factor;
  });
  return { weights: calibrated, group, groupWeights, x, instruments: x, inverse, rank };
}

function inverseOfProducts(weights: Float64Array, x: Float64Array[]): Pick<Calibration, "inverse" | "rank"> {
  // The sweep expects a last column for y, which stays zero.
  const order = x.length + 1;
  const matrix = new Float64Array(order * order);
  x.forEach((values, a) => {
    const weighted = values.map((value, row) => value * weights[row]);
    for (let b = 0; b <= a; b++) matrix[a * order + b] = matrix[b * order + a] = weightedSum(weighted, x[b]);
  });
  const rank = sweepIndependent(matrix, order, diagonalOf(matrix, new Float64Array(order)));
  return { inverse: x.map((_, a) => x.map((_, b) => matrix[a * order + b])), rank };
}

/** What a calibration did to the weights. */
export interface WeightChanges {
  /** The least and the greatest of the new weights over the old, apart from any change common to all. */
  smallestFactor: number;
  largestFactor: number;
  negative: number;
  /** The positive weights that became more than three times, or less than a third of, what they were. */
  extreme: number;
}

export function weightChanges(before: Float64Array, after: Float64Array, common = 1): WeightChanges {
  const changes = { smallestFactor: Infinity, largestFactor: -Infinity, negative: 0, extreme: 0 };
  for (let row = 0; row < before.length; row++) {
    const factor = after[row] / before[row] / common;
    changes.smallestFactor = Math.min(changes.smallestFactor, factor);
    changes.largestFactor = Math.max(changes.largestFactor, factor);
    if (factor < 0) changes.negative++;
    else if (factor > 3 || factor < 1 / 3) changes.extreme++;
  }
  return changes;
}

/** Whether calibrated weights give an auxiliary its known total, but for rounding. */
export function meetsTotal(
  weights: Float64Array,
  calibrated: Float64Array,
  { values, total }: KnownAuxiliary,
): boolean {
  const rounding = 1e-6 * weightedSum(weights, values.map(Math.abs));
  return !(Math.abs(weightedSum(calibrated, values) - total) > rounding);
}
