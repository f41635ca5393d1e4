import { sumBy } from "../statistics/index.ts";
import { addUp, type Frame } from "./frame.ts";
import type { StratumLines } from "./stratum-lines.ts";

/** The unseen share of each target, from that of each cell. */
export function unseenShares(frame: Frame, shares: Float64Array): Float64Array {
  const { area, areaSize, size } = frame;
  const amounts = addUp(
    frame,
    sumBy(area, areaSize.length, (cell) => shares[cell] * size[cell]),
  );
  return amounts.map((amount, k) => (amount > 0 ? amount / areaSize[k] : 0));
}

/**
 * For each target, the variance that comes of counting land under cloud as its stratum's average. `shares` holds
 * the unseen share of each cell, and `inSample` that of the sampled segments, if it is known.
 *
 * An area's cloud is first taken as one patch. The variance of the mean of m neighbouring segments is taken to be
 * S² / m^g (Fairfield Smith 1938), with S² that between single segments in the sample, and g such that the rule also
 * gives the variance between the seen parts of the cells. An area's strata err together, and areas independently.
 *
 * Cloud that lies on the sample too is one more error of the map, which the fit has already measured. So an area with
 * the share s, where the share p is usual, adds only 1 − (p / s)² of that variance. Small patches leave every area
 * near p, and add almost nothing.
 */
export function unseenVariances(lines: StratumLines, shares: Float64Array, inSample = 1): Float64Array {
  const { table, slopes } = lines;
  const { frame, stratumCount } = table;
  const { stratum, size, means, stratumMeans } = frame;
  const seen = size.map((segments, cell) => segments * (1 - shares[cell]));
  const over = (value: (cell: number) => number): Float64Array =>
    sumBy(stratum, frame.stratumCount, (cell) => (seen[cell] > 0 ? seen[cell] * value(cell) : 0));
  const offsetOf = (cell: number): number =>
    slopes.reduce((total, slope, j) => total + slope * (means[j][cell] - stratumMeans[j][stratum[cell]]), 0) /
    (1 - shares[cell]);
  const [land, landSquares, logs, squares] = [
    () => 1,
    (cell: number) => seen[cell],
    (cell: number) => Math.log(seen[cell]),
    (cell: number) => offsetOf(cell) ** 2,
  ].map(over);
  const patches = Array.from(land, (segments, h) => {
    const own = table.lender[h];
    const freedom = segments - landSquares[h] / segments;
    const between = freedom > 1e-9 * segments ? squares[h] / freedom : Number.NaN;
    const single = Math.max(lines.indexSquares(own) / (stratumCount[own] - 1) || 0, between || 0);
    // A stratum with one cell cannot show how the variance falls, so it is taken not to.
    const fall = Math.max(0, Math.min(1, Math.log(single / between) / (logs[h] / segments))) || 0;
    return { deviation: lines.steepness[own] * Math.sqrt(single), power: 1 - fall / 2 };
  });
  const errors = sumBy(frame.area, frame.areaSize.length, (cell) => {
    const { deviation, power } = patches[stratum[cell]];
    const unseen = size[cell] * shares[cell];
    return table.unsampledShare(stratum[cell]) ? Math.abs(deviation) * Math.min(unseen, unseen ** power) : 0;
  });
  const ofAreas = unseenShares(frame, shares);
  const usual = Math.min(inSample, ofAreas[frame.areaCount]);
  return addUp(
    frame,
    errors.map((error, k) => (ofAreas[k] > usual ? error * error * (1 - (usual / ofAreas[k]) ** 2) : 0)),
  );
}
