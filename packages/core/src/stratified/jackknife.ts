import { combinedRegression, jackknifeDegrees, type Spread, valuesAt } from "../statistics/index.ts";
import type { PreparedDesign } from "./design.ts";
import type { SampleMoments } from "./stratum-moments.ts";

/** The delete-one jackknife of the combined regression, for any design. */
export function regressionJackknife(
  { sizes, areAreas, sampleSizes, leaders, xTotal = Number.NaN }: PreparedDesign,
  { observed, units }: SampleMoments,
): Spread {
  const stratum = new Int32Array(units.length);
  for (let h = 0, start = 0; h < sizes.length; start += sampleSizes[h++])
    stratum.fill(h, start, start + sampleSizes[h]);
  const [y, x] = [valuesAt(observed.y, units), valuesAt(observed.x, units)];
  return combinedRegression({ sizes, areAreas, leaders, stratum, y, x: [x], xTotals: [xTotal] });
}

/**
 * The same where no strata are collapsed, in one pass from the moments in hand, as simulations need. `gap` is
 * X − X̂, and `varianceX` that of X̂.
 */
export function quickJackknife(
  { sizes, sampleSizes, varianceFactors, unsampled, groupDegrees, degreesOfFreedom }: PreparedDesign,
  { strata, observed: { y, x }, units }: SampleMoments,
  { slope, gap, varianceX }: { slope: number; gap: number; varianceX: number },
): Spread {
  const inverse = 1 / varianceX;
  const parts: number[] = [];
  let variance = 0;
  let partSquares = 0;
  let plain = 0;
  let third = 0;
  for (let h = 0, start = 0; h < sizes.length; start += sampleSizes[h++]) {
    const count = sampleSizes[h];
    const perUnit = varianceFactors[h] > 0 ? varianceFactors[h] / (count - 1) : 0;
    const weight = (perUnit * count * inverse) / (count - 1);
    const pull = (gap * (count - 1)) / sizes[h];
    const { awayY, awayX } = strata[h];
    const originY = y[units[start]];
    const originX = x[units[start]];
    let squares = 0;
    let fourths = 0;
    let cubes = 0;
    for (let i = start; i < start + count && perUnit > 0; i++) {
      const offsetX = x[units[i]] - originX - awayX;
      const residual = y[units[i]] - originY - awayY - slope * offsetX;
      const free = 1 - weight * offsetX * offsetX;
      // Without a unit that alone gives a slope, there is none.
      const lost = weight * (free > 1e-9 ? residual / free : slope * offsetX);
      const change = residual + lost * offsetX * (offsetX + pull);
      const square = change * change;
      squares += square;
      fourths += square * square;
      plain += perUnit * residual * residual;
      cubes += residual * residual * residual;
    }
    parts.push(perUnit * squares);
    variance += perUnit * squares;
    partSquares += perUnit * perUnit * fourths;
    if (count > 2 && perUnit > 0) third += perUnit * Math.sqrt(perUnit * unsampled[h]) * cubes;
  }
  return {
    variance,
    degreesOfFreedom: jackknifeDegrees(parts, groupDegrees, partSquares, degreesOfFreedom - 1),
    skewness: third / (plain * Math.sqrt(plain)),
  };
}
