/**
 * A calibration's regression, summed over clusters. A domain's residuals reach every row of the sample, but
 * outside the domain they are the fitted values alone, whose variance is a quadratic form in the coefficients.
 */
import { sumBy } from "../statistics/index.ts";
import type { Calibration } from "./calibration.ts";
import { type PreparedWeights, rowSetsOf } from "./weighted-design.ts";

/** A regression on a calibration's groups and auxiliaries. Only the `groups` listed have a mean other than zero. */
export interface Coefficients {
  groups: number[];
  means: Float64Array;
  slopes: number[];
}

/** For each cluster, or each stratum: its weights summed in each group that it meets, and its weighted auxiliaries. */
export interface RegressorTotals {
  starts: Int32Array;
  groups: Int32Array;
  weights: Float64Array;
  x: Float64Array[];
}

export function regressorTotals(
  { group, groupWeights, x }: Pick<Calibration, "group" | "groupWeights" | "x">,
  rowWeights: Float64Array,
  owner: Int32Array,
  ownerCount: number,
): RegressorTotals {
  const starts = new Int32Array(ownerCount + 1);
  const groups = new Int32Array(group.length);
  const weights = new Float64Array(group.length);
  if (group.length > 0) {
    const sets = rowSetsOf(owner, ownerCount);
    const entryOf = new Int32Array(groupWeights.length).fill(-1);
    let entries = 0;
    for (let set = 0; set < ownerCount; set++) {
      for (let i = sets.starts[set]; i < sets.starts[set + 1]; i++) {
        const row = sets.rows[i];
        if (entryOf[group[row]] < starts[set]) entryOf[group[row]] = entries++;
        groups[entryOf[group[row]]] = group[row];
        weights[entryOf[group[row]]] += rowWeights[row];
      }
      starts[set + 1] = entries;
    }
  }
  const totals = x.map((values) => sumBy(owner, ownerCount, (row) => rowWeights[row] * values[row]));
  return { starts, groups, weights, x: totals };
}

/** The weighted sum of the fitted values over one cluster or stratum. */
export function fittedTotal(totals: RegressorTotals, at: number, { means, slopes }: Coefficients): number {
  let fitted = 0;
  for (let i = totals.starts[at]; i < totals.starts[at + 1]; i++)
    fitted += totals.weights[i] * means[totals.groups[i]];
  for (let k = 0; k < slopes.length; k++) fitted += totals.x[k][at] * slopes[k];
  return fitted;
}

/** Returns the function that gives the variance of the total of any coefficients' fitted values. */
export function fittedVariance(
  { factors, counts, stratum }: PreparedWeights,
  groupCount: number,
  clusters: RegressorTotals,
  strata: RegressorTotals,
): (coefficients: Coefficients) => number {
  const width = clusters.x.length;
  // Two groups covary only if they meet in a stratum, so a group's line ends at the last that it meets.
  const lastMet = new Int32Array(groupCount);
  for (let h = 0; h < counts.length; h++) {
    const met = strata.groups.subarray(strata.starts[h], strata.starts[h + 1]);
    const last = met.reduce((most, g) => Math.max(most, g), 0);
    for (const g of met) lastMet[g] = Math.max(lastMet[g], last);
  }
  const amongGroups = Array.from(lastMet, (last, g) => new Float64Array(last - g + 1));
  const withSlopes = new Float64Array(groupCount * width);
  const amongSlopes = new Float64Array(width * width);
  const add = ({ starts, groups, weights, x }: RegressorTotals, at: number, factor: number): void => {
    for (let i = starts[at]; i < starts[at + 1]; i++) {
      const g = groups[i];
      const scaled = factor * weights[i];
      for (let j = starts[at]; j < starts[at + 1]; j++)
        if (groups[j] >= g) amongGroups[g][groups[j] - g] += (i === j ? 1 : 2) * scaled * weights[j];
      for (let k = 0; k < width; k++) withSlopes[g * width + k] += 2 * scaled * x[k][at];
    }
    for (let a = 0; a < width; a++)
      for (let b = 0; b < width; b++) amongSlopes[a * width + b] += factor * x[a][at] * x[b][at];
  };
  for (let cluster = 0; cluster < stratum.length; cluster++)
    add(clusters, cluster, factors[stratum[cluster]]);
  for (let h = 0; h < counts.length; h++) add(strata, h, -factors[h] / counts[h]);

  return ({ groups, means, slopes }) => {
    let variance = 0;
    for (const g of groups) {
      const line = amongGroups[g];
      let product = 0;
      for (let i = 0; i < line.length; i++) product += line[i] * means[g + i];
      for (let k = 0; k < width; k++) product += withSlopes[g * width + k] * slopes[k];
      variance += means[g] * product;
    }
    for (let a = 0; a < width; a++)
      for (let b = 0; b < width; b++) variance += slopes[a] * amongSlopes[a * width + b] * slopes[b];
    return variance;
  };
}

/**
 * The share of each cluster's own error that the regression takes out of its residual. The part that goes to a
 * stratum's mean is left out, as the variance's n / (n − 1) already makes up for it.
 */
export function clusterLeverages(design: PreparedWeights, calibration: Calibration): Float64Array {
  const { weights, cluster, stratum, counts } = design;
  const { groupWeights, inverse, instruments, x } = calibration;
  const leverages = new Float64Array(stratum.length);
  if (groupWeights.length + x.length === 0) return leverages;
  const own = sumBy(cluster, stratum.length, (row) => weights[row]);
  const totals = regressorTotals(calibration, weights, cluster, stratum.length);
  const pulls =
    instruments === x
      ? totals.x
      : instruments.map((values) => sumBy(cluster, stratum.length, (row) => weights[row] * values[row]));
  return leverages.map((_, at) => {
    let share = 0;
    for (let i = totals.starts[at]; i < totals.starts[at + 1]; i++)
      share += totals.weights[i] ** 2 / groupWeights[totals.groups[i]];
    share = Math.max(0, share - own[at] / counts[stratum[at]]);
    for (let a = 0; a < x.length; a++)
      for (let b = 0; b < x.length; b++) share += totals.x[a][at] * inverse[a][b] * pulls[b][at];
    return Math.max(0, share / own[at]);
  });
}
