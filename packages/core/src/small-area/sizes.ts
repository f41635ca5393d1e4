/** Segments of unequal size, restated as a simple random sample of segments of their stratum's mean size. */
import { sumBy } from "../statistics/index.ts";

export interface SizedSegments {
  stratum: Int32Array;
  stratumCount: number;
  size: Float64Array;
}

/** For each segment, the mean of `values` in its stratum. */
function meansOf({ stratum, stratumCount }: SizedSegments, values: Float64Array): Float64Array {
  const counts = sumBy(stratum, stratumCount, () => 1);
  const totals = sumBy(stratum, stratumCount, (i) => values[i]);
  return Float64Array.from(stratum, (h) => totals[h] / counts[h]);
}

const restatements = {
  /**
   * Drawn with equal chances. The land is known and the number of segments is not, so each total is a ratio to size.
   * Taking off what a segment's size explains leaves each stratum's mean, and gives that ratio's variance.
   */
  list(segments: SizedSegments, values: Float64Array): Float64Array {
    const [typical, means] = [meansOf(segments, segments.size), meansOf(segments, values)];
    return values.map((value, i) => value - means[i] * (segments.size[i] / typical[i] - 1));
  },
  /** Drawn in proportion to size, so that amounts for each unit of land are a simple random sample (Hansen and Hurwitz 1943). */
  "by-size"(segments: SizedSegments, values: Float64Array): Float64Array {
    const typical = meansOf(segments, segments.size);
    return values.map((value, i) => (value * typical[i]) / segments.size[i]);
  },
};

export type Drawing = keyof typeof restatements;

export function restate(drawn: Drawing, segments: SizedSegments, values: Float64Array): Float64Array {
  return restatements[drawn](segments, values);
}

/** The coefficient of variation of the sizes within strata. */
export function sizeVariation(segments: SizedSegments): number {
  const { size, stratum } = segments;
  const squares = meansOf(segments, size).reduce(
    (total, typical, i) => total + (size[i] / typical - 1) ** 2,
    0,
  );
  return Math.sqrt(squares / (size.length - new Set(stratum).size)) || 0;
}
