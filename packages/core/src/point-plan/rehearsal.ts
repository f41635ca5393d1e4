/** A design of points tried on land whose truth is known, from the table of its strata by true class. */
import {
  areaLimits,
  type Cell,
  type ClassArea,
  designOf,
  type MapAccuracyEstimator,
  mapAccuracyEstimators,
  type PointSample,
  pointSample,
  totalOf,
  valuesOfClass,
} from "../map-accuracy/index.ts";
import type { Experiment } from "../simulation/index.ts";
import { mean, Random, sum, sumBy } from "../statistics/index.ts";
import { smallestEnough } from "./margin.ts";

/** Pieces of land, each of one stratum, true class and county. A county of −1 is none. */
export interface KnownLand {
  stratum: Int32Array;
  truth: Int32Array;
  county: Int32Array;
  area: Float64Array;
}

export interface PointDesignTrial {
  land: KnownLand;
  /** The points of each stratum. */
  points: number[];
  /** Those that it is estimated by in each county. None, for the region alone. */
  estimators: MapAccuracyEstimator[];
}

export interface Rehearsal {
  designs: PointDesignTrial[];
  classCount: number;
  countyCount: number;
  /** The classes to report. */
  classes: number[];
  confidence: number;
}

/** The true area of each class that is asked for: in each county, and last in the region. */
export function trueAreas({ truth, county, area }: KnownLand, k: number, countyCount: number): number[] {
  const own = area.map((amount, piece) => (truth[piece] === k ? amount : 0));
  return [...sumBy(county, countyCount, (piece) => own[piece]), sum(own)];
}

/** Draws each stratum's points among its pieces, by their areas, and gives the number that fell in each piece. */
function drawer({ stratum, area }: KnownLand, points: readonly number[]): (random: Random) => Int32Array {
  const strata = points.map((_, h) => {
    const pieces = [...stratum.keys()].filter((piece) => stratum[piece] === h);
    let reached = 0;
    return { pieces, ends: pieces.map((piece) => (reached += area[piece])) };
  });
  return (random) => {
    const found = new Int32Array(area.length);
    strata.forEach(({ pieces, ends }, h) => {
      for (let point = 0; point < points[h] && pieces.length > 0; point++) {
        const at = random.uniform() * ends[ends.length - 1];
        let [low, high] = [0, ends.length - 1];
        while (low < high) {
          const middle = (low + high) >> 1;
          if (ends[middle] > at) high = middle;
          else low = middle + 1;
        }
        found[pieces[low]]++;
      }
    });
    return found;
  };
}

/** What gives a sample, and its cells in each county. The map's own class matters to no estimate of area. */
function sampler(
  land: KnownLand,
  points: readonly number[],
  classCount: number,
  countyCount: number,
): (random: Random) => { sample: PointSample; inCounties: Cell[][] } {
  const draw = drawer(land, points);
  const areas = [...sumBy(land.stratum, points.length, (piece) => land.area[piece])];
  return (random) => {
    const cells: Cell[] = [];
    const inCounties = Array.from({ length: countyCount }, (): Cell[] => []);
    draw(random).forEach((count, piece) => {
      if (count === 0) return;
      const cell = {
        stratum: land.stratum[piece],
        mapped: 0,
        labels: [{ reference: land.truth[piece], share: 1 }],
        count,
      };
      cells.push(cell);
      inCounties[land.county[piece]]?.push(cell);
    });
    return { sample: pointSample({ areas, classCount, strataAreClasses: false }, cells), inCounties };
  };
}

function designFor(sample: Pick<PointSample, "areas" | "points">): ReturnType<typeof designOf> {
  return designOf(
    sample,
    [...sample.areas.keys()].filter((h) => sample.areas[h] > 0 && sample.points[h] > 0).map((h) => [h]),
  );
}

/** The targets run by design, then by class; within those, the region and then each estimator's counties. */
export function rehearsalExperiment({
  designs,
  classCount,
  countyCount,
  classes,
  confidence,
}: Rehearsal): Experiment {
  const truths = designs.flatMap(({ land, estimators }) =>
    classes.flatMap((k) => {
      const areas = trueAreas(land, k, countyCount);
      return [areas[countyCount], ...estimators.flatMap(() => areas.slice(0, countyCount))];
    }),
  );
  const prepared = designs.map(({ land, points, estimators }) => ({
    estimators,
    take: sampler(land, points, classCount, countyCount),
    lands: Array.from({ length: estimators.length && countyCount }, (_, county) => [
      ...sumBy(land.stratum, points.length, (piece) =>
        land.county[piece] === county ? land.area[piece] : 0,
      ),
    ]),
  }));
  return {
    truths: Float64Array.from(truths),
    start: (random, recorder) => () => {
      let target = 0;
      const record = ({ estimate, variance, limits }: Omit<ClassArea, "n">): void => {
        const { lower = Number.NaN, upper = Number.NaN } = limits ?? {};
        recorder.record(target++, estimate, variance, (upper - lower) / 2, (upper + lower) / 2 - estimate);
      };
      for (const { estimators, take, lands } of prepared) {
        const { sample, inCounties } = take(random);
        const design = designFor(sample);
        const counties = lands.map((land, county) => ({ cells: inCounties[county], land }));
        const input = { design, sample, counties, classes: [...Array(classCount).keys()], confidence };
        const byEstimator = estimators.map((name) => mapAccuracyEstimators[name].inCounties?.(input) ?? []);
        for (const k of classes) {
          const values = valuesOfClass(sample.cells, k);
          record({ ...totalOf(design, values), limits: areaLimits(design, values, confidence) });
          for (const figures of byEstimator) figures[k].forEach(record);
        }
      }
    },
  };
}

/** Enough samples to give a mean margin to about 1%, and the points that it needs to 2%. */
const samplesPerSize = 200;

/**
 * The fewest points at which a design's printed margin for a class is on average `target`, or undefined if `most` are
 * too few. `pointsFor` shares out a total. Every size gets the same random numbers, so that the search is steady.
 */
export function pointsForMargin(
  land: KnownLand,
  pointsFor: (total: number) => number[],
  {
    k,
    target,
    confidence,
    seed,
    most,
  }: { k: number; target: number; confidence: number; seed: number; most: number },
): number | undefined {
  const stratumCount = pointsFor(most).length;
  const areas = [...sumBy(land.stratum, stratumCount, (piece) => land.area[piece])];
  const shares = sumBy(land.stratum, stratumCount, (piece) =>
    land.truth[piece] === k ? land.area[piece] / areas[land.stratum[piece]] : 0,
  );
  const marginAt = (total: number): number => {
    const points = pointsFor(Math.ceil(total));
    const design = designFor({ areas, points });
    const margins = Array.from({ length: samplesPerSize }, (_, i) => {
      const values = points.map((n, stratum) => {
        const count = binomialQuantile(
          new Random(seed, i * stratumCount + stratum).uniform(),
          n,
          shares[stratum],
        );
        return { stratum, value: 1, count };
      });
      const { lower, upper } = areaLimits(
        design,
        values.filter(({ count }) => count > 0),
        confidence,
      );
      return (upper - lower) / 2;
    });
    return mean(margins);
  };
  if (marginAt(most) > target) return undefined;
  return sum(pointsFor(Math.ceil(smallestEnough((total) => marginAt(total) <= target, 10, most, 11))));
}

/** The least count whose cumulative binomial chance reaches u. Chances are relative to that of the likeliest count. */
export function binomialQuantile(u: number, n: number, p: number): number {
  if (p <= 0 || p >= 1 - 1e-12) return p <= 0 ? 0 : n;
  const mode = Math.min(n, Math.floor((n + 1) * p));
  const reach = Math.ceil(8 * Math.sqrt(n * p * (1 - p)) + 10);
  const [first, last] = [Math.max(0, mode - reach), Math.min(n, mode + reach)];
  const chances = new Float64Array(last - first + 1);
  const ratio = (count: number): number => ((n - count) / (count + 1)) * (p / (1 - p));
  chances[mode - first] = 1;
  for (let count = mode; count < last; count++)
    chances[count + 1 - first] = chances[count - first] * ratio(count);
  for (let count = mode; count > first; count--)
    chances[count - 1 - first] = chances[count - first] / ratio(count - 1);
  let left = u * sum(chances);
  for (let count = first; count < last; count++) {
    left -= chances[count - first];
    if (left <= 0) return count;
  }
  return last;
}
