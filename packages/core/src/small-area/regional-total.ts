import { balanceCredit, membersOf, neighborhoodsOf, withCredit } from "../sampling/index.ts";
import { combinedRegression, type RegressionTotal } from "../statistics/index.ts";
import type { Tabulation } from "./tabulation.ts";

/**
 * The region's total by the design alone, with no model of the areas. A stratum with no sample joins its lender.
 * `parts` are those of `combinedRegression`, and have no credit for balance.
 */
export function regionalTotal(table: Tabulation, parts?: Float64Array): RegressionTotal {
  const { frame, sample, stratumCount, lender } = table;
  const { stratumSize, stratumMeans } = frame;
  // Plain arrays: a simulation comes here for every sample, and typed ones are slow to make.
  const sampled: number[] = [];
  const place: number[] = [];
  for (let h = 0; h < stratumCount.length; h++) place.push(stratumCount[h] ? sampled.push(h) - 1 : -1);
  const sizes = sampled.map(() => 0);
  for (let h = 0; h < place.length; h++) sizes[place[table.lineOf(h)]] += stratumSize[h];
  const stratum: number[] = [];
  for (let i = 0; i < sample.cell.length; i++) stratum.push(place[frame.stratum[sample.cell[i]]]);
  const design = {
    sizes,
    leaders: sampled.map((h) => place[lender[h]]),
    stratum,
    y: sample.y,
    x: sample.x,
    xTotals: stratumMeans.map((means) => means.reduce((sum, mean, h) => sum + mean * stratumSize[h], 0)),
  };
  const total = combinedRegression(design, parts);
  if (!sample.places) return total;
  const members = membersOf(stratum, sampled.length);
  const factors = members.map(({ length }, h) => Math.max(0, (sizes[h] * (sizes[h] - length)) / length));
  const residualOf = (i: number): number =>
    sample.x.reduce((left, x, j) => left - total.slopes[j] * x[i], sample.y[i]);
  const credit = balanceCredit(neighborhoodsOf(sample.places, members), factors, residualOf);
  return withCredit(total, credit, sample.responseRate);
}
