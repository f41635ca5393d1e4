/**
 * The variance of a spatially balanced sample. Such a sample takes about one unit from each neighbourhood, so only
 * the spread within neighbourhoods makes an error. This is the local mean estimator of Grafström and Schelin (2014).
 */
import { type Places, PlaceTree } from "./place-tree.ts";

/** With one, the variance is too unsteady; with more, it credits less of the balance. */
const neighborCount = 2;
/** For independent values on a plane, the local spread varies this much more than the usual one. */
const extraNoise = 0.6;

/** One stratum's sampled units, each with its nearest fellows. */
export interface Neighborhoods {
  units: Int32Array;
  /** `neighborCount` for each unit. Empty where every unit neighbours all the others. */
  neighbors: Int32Array;
}

/** The factors by which the variance of a simple random sample, and its degrees of freedom, are to be multiplied. */
export interface BalanceCredit {
  variance: number;
  degreesOfFreedom: number;
}

/**
 * The last contests of a draw are between units far apart, so a few of the n keep the whole stratum's spread.
 * Without them, intervals on a strong trend are too short. Their number, ½ ln(n / 4), was found by simulation.
 */
function farShare(count: number): number {
  return Math.log(count / 4) / (2 * count);
}

/** `members` holds the sampled units of each stratum. */
export function neighborhoodsOf(places: Places, members: readonly Int32Array[]): Neighborhoods[] {
  return members.map((units) => {
    if (units.length <= neighborCount + 1) return { units, neighbors: new Int32Array(0) };
    const tree = new PlaceTree(places, units);
    const neighbors = new Int32Array(neighborCount * units.length);
    for (let point = 0; point < units.length; point++) {
      const [start, end] = [neighborCount * point, neighborCount * (point + 1)];
      for (let at = start; at < end; at++) {
        neighbors[at] = tree.nearest(point);
        tree.remove(neighbors[at]);
      }
      for (let at = start; at < end; at++) tree.putBack(neighbors[at]);
    }
    return { units: tree.units, neighbors };
  });
}

/**
 * Sets the local spread of an estimator's residuals against their spread in whole strata. Where neighbours are no
 * more alike than other units, the two agree on average. A stratum's `varianceFactors` is N (N − n) / n.
 */
export function balanceCredit(
  strata: readonly Neighborhoods[],
  varianceFactors: ArrayLike<number>,
  residualOf: (unit: number, stratum: number) => number,
): BalanceCredit {
  let usual = 0;
  let local = 0;
  let noise = 0;
  strata.forEach(({ units, neighbors }, stratum) => {
    const count = units.length;
    if (count < 2) return;
    const residuals = new Float64Array(count);
    let mean = 0;
    for (let i = 0; i < count; i++) {
      residuals[i] = residualOf(units[i], stratum);
      mean += residuals[i] / count;
    }
    let spread = 0;
    let nearby = 0;
    for (let i = 0; i < count; i++) {
      spread += (residuals[i] - mean) ** 2 / (count - 1);
      if (neighbors.length === 0) continue;
      let gap = 0;
      for (let at = neighborCount * i; at < neighborCount * (i + 1); at++)
        gap += residuals[i] - residuals[neighbors[at]];
      nearby += (gap * gap) / (neighborCount * (neighborCount + 1) * count);
    }
    const own =
      varianceFactors[stratum] * (neighbors.length ? nearby + farShare(count) * (spread - nearby) : spread);
    usual += varianceFactors[stratum] * spread;
    local += own;
    noise += own * extraNoise * Math.max(0, 1 - neighborCount / (count - 1));
  });
  // Neighbours that all agree show nothing of the error, so they earn no credit.
  if (!(usual > 0 && local > 1e-12 * usual)) return { variance: 1, degreesOfFreedom: 1 };
  return { variance: local / usual, degreesOfFreedom: local / (local + noise) };
}

/**
 * The error of a simple random sample, made that of a balanced one. Refusals fall at random and undo the balance, so
 * the two are blended by the share that responded: a factor of 0.5 becomes 0.65 if 70% did.
 */
export function withCredit<Spread extends BalanceCredit>(
  spread: Spread,
  credit: BalanceCredit,
  responseRate = 1,
): Spread {
  const { variance, degreesOfFreedom } = spread;
  const blended = (factor: number): number => responseRate * factor + (1 - responseRate);
  return {
    ...spread,
    variance: variance * blended(credit.variance),
    degreesOfFreedom: Math.max(
      Math.min(1, degreesOfFreedom),
      degreesOfFreedom * blended(credit.degreesOfFreedom),
    ),
  };
}
