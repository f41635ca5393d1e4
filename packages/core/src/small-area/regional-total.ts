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
  return combinedRegression({
    sizes: sumBy(placeOfLine, sampled.length, (h) => stratumSize[h]),
    leaders: sampled.map((h) => place[lender[h]]),
    stratum: sample.cell.map((cell) => place[frame.stratum[cell]]),
    y: sample.y,
    x: sample.x,
    xTotals: stratumMeans.map((means) => means.reduce((total, mean, h) => total + mean * stratumSize[h], 0)),
  });
}
