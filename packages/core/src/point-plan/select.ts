import { sum } from "../statistics/index.ts";

export interface Selected {
  /** A place in the candidates. */
  index: number;
  /** The area that the pixel stands for: its own, over its chance. */
  weight: number;
}

/** A stratum with no more pixels than this, or than twice its points, is drawn from a list of them all. */
const fewPixels = 1000;
/** Pixels whose areas differ by less than this share are alike. */
const alike = 1e-6;

/** The most candidates that `selectPixels` may need for so many points. */
export function mostCandidates(points: number): number {
  return Math.max(fewPixels, 2 * points);
}

/** The candidates that `selectPixels` needs from a stratum whose pixels may differ in area. */
export function candidatesNeeded(points: number, pixels: number): number {
  return pixels <= mostCandidates(points) ? pixels : points;
}

export function hasEqualAreas(areas: readonly number[]): boolean {
  return areas.every((area) => Math.abs(area / areas[0] - 1) < alike);
}

/** Takes the pixels that are too large to have a chance below 1, and gives the area that each other point stands for. */
export function setAside(
  areas: readonly number[],
  points: number,
  whole: number,
): { certain: Selected[]; step: number } {
  const certain: Selected[] = [];
  let left = whole;
  for (const index of [...areas.keys()].sort((a, b) => areas[b] - areas[a])) {
    const rest = points - certain.length;
    if (rest === 0 || areas[index] * rest < left * (1 - alike)) break;
    certain.push({ index, weight: areas[index] });
    left -= areas[index];
  }
  return { certain, step: left / (points - certain.length) };
}

/**
 * Selects `points` pixels of a stratum without replacement, with chances in proportion to area. `areas` are those
 * of the candidates, which are the pixels whose random number over area is lowest, the lowest first.
 *
 * The first candidates are a simple random sample where pixels are alike, and otherwise a sequential Poisson sample
 * (Ohlsson 1998), whose chances are all but exact in a large stratum. Where every pixel is a candidate, a systematic
 * draw along their areas from `start`, in [0, 1), makes them exact.
 */
export function selectPixels(
  areas: readonly number[],
  points: number,
  stratum: { pixels: number; area: number },
  start: number,
): Selected[] {
  const first = Array.from({ length: points }, (_, index) => ({ index, weight: stratum.area / points }));
  const isListed = areas.length === stratum.pixels;
  if (isListed && hasEqualAreas(areas)) return first;
  const { certain, step } = setAside(areas, points, isListed ? sum(areas) : stratum.area);
  const isCertain = new Set(certain.map(({ index }) => index));
  const weight = certain.length ? step : stratum.area / points;
  const others = [...areas.keys()].filter((index) => !isCertain.has(index));
  if (!isListed) return [...certain, ...others.map((index) => ({ index, weight }))];
  const selected = [...certain];
  let reached = 0;
  for (const [place, index] of others.entries()) {
    reached += areas[index];
    const wanted = points - selected.length;
    const isHit = reached > (start + selected.length - certain.length) * step;
    // The second test only keeps rounding from losing the last point.
    if (wanted > 0 && (isHit || wanted === others.length - place)) selected.push({ index, weight });
  }
  return selected;
}
