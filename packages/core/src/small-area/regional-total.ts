import { balanceCredit, membersOf, neighborhoodsOf, withCredit } from "../sampling/index.ts";
import { combinedRegression, type RegressionTotal, sumBy } from "../statistics/index.ts";
import type { Tabulation } from "./tabulation.ts";

/** The region's total by the design alone, with no model of the areas. A stratum with no sample joins its lender. */
export function regionalTotal(table: Tabulation): RegressionTotal {
  const { frame, sample, stratumCount, lender } = table;
  const { stratumSize, stratumMeans } = frame;
  const sampled = [...stratumCount.keys()].filter((h) => stratumCount[h] > 0);
  const place = new Int32Array(stratumCount.length);
  sampled.forEach((h, i) => {
    place[h] = i;
  });
  const placeOfLine = place.map((_, h) => place[table.lineOf(h)]);
  const sizes = sumBy(placeOfLine, sampled.length, (h) => stratumSize[h]);
  const stratum = sample.cell.map((cell) => place[frame.stratum[cell]]);
  const total = combinedRegression({
    sizes,
    leaders: sampled.map((h) => place[lender[h]]),
    stratum,
    y: sample.y,
    x: sample.x,
    xTotals: stratumMeans.map((means) => means.reduce((sum, mean, h) => sum + mean * stratumSize[h], 0)),
  });
  if (!sample.places) return total;
  const members = membersOf(stratum, sampled.length);
  const factors = members.map(({ length }, h) => Math.max(0, (sizes[h] * (sizes[h] - length)) / length));
  const residualOf = (i: number): number =>
    sample.x.reduce((left, x, j) => left - total.slopes[j] * x[i], sample.y[i]);
  return withCredit(total, balanceCredit(neighborhoodsOf(sample.places, members), factors, residualOf));
}
