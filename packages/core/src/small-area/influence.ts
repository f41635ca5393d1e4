import { regionalTotal } from "./regional-total.ts";
import type { Tabulation } from "./tabulation.ts";

/**
 * What each report adds to the region's total: the total less that without the segment, as the jackknife finds it.
 * In a stratum taken whole, it is the report less what its stratum's line predicts.
 */
export function reportEffects(table: Tabulation): Float64Array {
  const { frame, sample, stratumCount, centred, width } = table;
  const parts = new Float64Array(sample.y.length);
  const { slopes } = regionalTotal(table, parts);
  return parts.map((part, i) => {
    const h = frame.stratum[sample.cell[i]];
    const [left, count] = [table.unsampledShare(h), stratumCount[h]];
    if (left > 0) return part * Math.sqrt(count / (Math.max(1, count - 1) * left));
    return slopes.reduce(
      (residual, slope, j) => residual - slope * centred[i * width + j],
      centred[(i + 1) * width - 1],
    );
  });
}
