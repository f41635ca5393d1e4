import { mean, sampleCovariance, sampleVariance } from "../statistics/index.ts";

/** Pearson's correlation; 0 if either side is constant. */
export function correlation(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return sampleCovariance(a, b) / Math.sqrt(sampleVariance(a) * sampleVariance(b)) || 0;
}

/** The F statistic of a line through `count` points with this r², on 1 and count − 2 degrees of freedom. */
export function fStatistic(rSquared: number, count: number): number {
  return (rSquared * (count - 2)) / Math.max(0, 1 - rSquared);
}

/** A predictor clearly fits best if it has this r², this lead over the next, and an F that chance hardly gives. */
const clear = { rSquared: 0.5, lead: 0.2, statistic: 16 };

/** The predictor that rises with y clearly better than any other. Each lists its values other than zero, by position. */
export function clearlyBestPredictor<Name>(
  y: Float64Array,
  predictors: Map<Name, Map<number, number>>,
): { name: Name; rSquared: number } | undefined {
  const [centre, spread] = [mean(y), sampleVariance(y) * (y.length - 1)];
  const fits = Array.from(predictors, ([name, values]) => {
    let [total, squares, products] = [0, 0, 0];
    for (const [i, value] of values) {
      total += value;
      squares += value * value;
      products += value * (y[i] - centre);
    }
    const ownSpread = squares - total ** 2 / y.length;
    const rises = products > 0 && ownSpread > 1e-9 * squares;
    return { name, rSquared: rises ? products ** 2 / (ownSpread * spread) : 0 };
  });
  const [best, next] = fits.sort((a, b) => b.rSquared - a.rSquared);
  if (!best || best.rSquared < Math.max(clear.rSquared, (next?.rSquared ?? 0) + clear.lead)) return undefined;
  return y.length > 4 && fStatistic(best.rSquared, y.length) > clear.statistic ? best : undefined;
}
