import { mean, sum } from "../statistics/moments.ts";
import type { FirstPhase } from "./sample.ts";

/** The total of each listed segment. */
export function totalsBySegment(
  { segments, listedSegments }: FirstPhase,
  values: Float64Array,
): Float64Array {
  const totals = new Float64Array(listedSegments);
  for (let tract = 0; tract < segments.length; tract++) totals[segments[tract]] += values[tract];
  return totals;
}

/** The variance among `count` segments, of which those beyond `totals` are zeros. */
export function varianceAmongSegments(totals: Float64Array, count: number): number {
  const centre = sum(totals) / count;
  let squares = (count - totals.length) * centre * centre;
  for (const total of totals) squares += (total - centre) ** 2;
  return squares / (count - 1);
}

/** Sums of squares of the k values a of one stratum, a_s being their total in segment s. */
export interface Spread {
  /** Σ (a − mean)², as in (6). */
  overall: number;
  /** Σ a² − Σ a_s² / k: the same for each segment's domain variable, added over the segments. */
  within: number;
  /** −Σ a_s a_s' / k over pairs of different segments: `overall` less `within`. */
  covariance: number;
}

/**
 * Returns a function that gives the `Spread` of some tracts in time proportional to their number.
 * No sum in it takes one large square from another.
 */
export function spreadFinder({
  segments,
  listedSegments,
}: Pick<FirstPhase, "segments" | "listedSegments">): (
  tracts: ArrayLike<number>,
  values: ArrayLike<number>,
) => Spread {
  const totals = new Float64Array(listedSegments);
  const counts = new Int32Array(listedSegments);
  return (tracts, values) => {
    const size = tracts.length;
    for (let i = 0; i < size; i++) {
      totals[segments[tracts[i]]] += values[i];
      counts[segments[tracts[i]]]++;
    }
    const centre = mean(values);
    const spread = { overall: 0, within: 0, covariance: 0 };
    for (let i = 0; i < size; i++) {
      const segment = segments[tracts[i]];
      spread.overall += (values[i] - centre) ** 2;
      spread.within += (values[i] - totals[segment] / counts[segment]) ** 2;
    }
    let earlier = 0;
    for (let i = 0; i < size; i++) {
      const segment = segments[tracts[i]];
      if (counts[segment] === 0) continue;
      spread.within += totals[segment] ** 2 * (1 / counts[segment] - 1 / size);
      spread.covariance -= (2 * totals[segment] * earlier) / size;
      earlier += totals[segment];
      totals[segment] = 0;
      counts[segment] = 0;
    }
    return spread;
  };
}
