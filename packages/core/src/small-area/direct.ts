import { satterthwaite, sumBy } from "../statistics/index.ts";
import { Answers, type Estimator } from "./answers.ts";
import type { StratumMoments } from "./linear-form.ts";
import type { Sample, Tabulation } from "./tabulation.ts";

/**
 * The domain estimator: each area's own segments, expanded by M_h / n_h (Cochran 1977).
 * An area without any has the total 0, which keeps it unbiased. `moments` holds the design variances.
 * An area's degrees of freedom are its segments less the strata that they lie in, as in R's `degf`.
 */
export function directEstimator(table: Tabulation, moments: StratumMoments): Estimator {
  const { frame, cellCount, stratumCount, cellSquares } = table;
  const answers = new Answers(frame);
  const degrees = new Float64Array(answers.estimate.length);
  answers.degreesOfFreedom = degrees;
  return () => {
    const { estimate, variance } = answers.clear();
    const listed = table.sample.listed && ratiosToSize(table, table.sample.listed);
    degrees.fill(0);
    for (let cell = 0; cell < cellCount.length; cell++) {
      const k = frame.area[cell];
      const h = frame.stratum[cell];
      const count = cellCount[cell];
      const sampled = stratumCount[h];
      if (sampled === 0) estimate[k] = variance[k] = Number.NaN;
      if (count === 0) continue;
      const mean = listed ? listed.totals[cell] / count : moments.y[h] + table.offsetOf(cell);
      const size = frame.stratumSize[h];
      const squares = listed
        ? listed.squares[cell]
        : cellSquares[cell] + count * (1 - count / sampled) * mean * mean;
      // One segment shows no spread. Its square overstates the variance by the square of the mean.
      const spread = sampled > 1 ? squares / (sampled - 1) : mean * mean;
      estimate[k] += (size * count * mean) / sampled;
      variance[k] += (size * size * table.unsampledShare(h) * spread) / sampled;
      degrees[k] += count - 1;
    }
    for (let h = 0; h < frame.stratumCount; h++) {
      estimate[frame.areaCount] += frame.stratumSize[h] * moments.y[h];
      variance[frame.areaCount] += frame.stratumSize[h] ** 2 * moments.yy[h];
    }
    degrees[frame.areaCount] = expansionDegrees(table, moments);
    return answers;
  };
}

/** Satterthwaite's degrees of freedom for the region's total from the survey alone. */
export function expansionDegrees(table: Tabulation, { yy }: StratumMoments): number {
  const { frame, lender, stratumCount } = table;
  const variances = sumBy(lender, lender.length, (h) =>
    stratumCount[h] ? frame.stratumSize[h] ** 2 * yy[h] : 0,
  );
  const degrees = sumBy(lender, lender.length, (h) => (table.unsampledShare(h) ? stratumCount[h] : 0));
  return satterthwaite(
    variances,
    degrees.map((count) => Math.max(0, count - 1)),
  );
}

/**
 * For each cell, its segments' total, and the sum over its whole stratum of the squared residuals about that total's
 * ratio to size, y being zero outside the cell.
 */
function ratiosToSize(
  { frame, sample }: Tabulation,
  { y, size }: NonNullable<Sample["listed"]>,
): { totals: Float64Array; squares: Float64Array } {
  const strata = sample.cell.map((cell) => frame.stratum[cell]);
  const [sizes, sizeSquares] = [1, 2].map((power) =>
    sumBy(strata, frame.stratumCount, (i) => size[i] ** power),
  );
  const totals = sumBy(sample.cell, frame.size.length, (i) => y[i]);
  const ratios = totals.map((total, cell) => total / sizes[frame.stratum[cell]]);
  const own = sumBy(sample.cell, totals.length, (i) => y[i] * (y[i] - 2 * ratios[sample.cell[i]] * size[i]));
  const squares = own.map((part, cell) =>
    Math.max(0, part + ratios[cell] ** 2 * sizeSquares[frame.stratum[cell]]),
  );
  return { totals, squares };
}
