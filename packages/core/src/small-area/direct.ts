import { Answers, type Estimator } from "./answers.ts";
import type { StratumMoments } from "./linear-form.ts";
import type { Tabulation } from "./tabulation.ts";

/**
 * The domain estimator: each area's own segments, expanded by M_h / n_h (Cochran 1977).
 * An area without any has the total 0, which keeps it unbiased. `moments` holds the design variances.
 */
export function directEstimator(table: Tabulation, moments: StratumMoments): Estimator {
  const { frame, cellCount, stratumCount, cellSquares } = table;
  const answers = new Answers(frame.areaCount);
  return () => {
    const { estimate, variance } = answers.clear();
    for (let cell = 0; cell < cellCount.length; cell++) {
      const k = frame.area[cell];
      const h = frame.stratum[cell];
      const count = cellCount[cell];
      const sampled = stratumCount[h];
      if (sampled === 0) estimate[k] = variance[k] = Number.NaN;
      if (count === 0) continue;
      const mean = moments.y[h] + table.offsetOf(cell);
      const size = frame.stratumSize[h];
      const squares = cellSquares[cell] + count * (1 - count / sampled) * mean * mean;
      // One segment shows no spread. Its square overstates the variance by the square of the mean.
      const spread = sampled > 1 ? squares / (sampled - 1) : mean * mean;
      estimate[k] += (size * count * mean) / sampled;
      variance[k] += (size * size * table.unsampledShare(h) * spread) / sampled;
    }
    for (let h = 0; h < frame.stratumCount; h++) {
      estimate[frame.areaCount] += frame.stratumSize[h] * moments.y[h];
      variance[frame.areaCount] += frame.stratumSize[h] ** 2 * moments.yy[h];
    }
    return answers;
  };
}
