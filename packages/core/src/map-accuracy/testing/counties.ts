/** Simulated counties and samples of points in them, for the tests and the benchmark of the intervals. */
import { type IntervalFigures, IntervalTally } from "../../simulation/testing/intervals.ts";
import { type Random, sum } from "../../statistics/index.ts";
import {
  betaBinomialAreas,
  type Cell,
  type CountySample,
  designOf,
  directAreas,
  pointSample,
} from "../index.ts";

/** Each county's area by map class, and then by true class. */
export type Land = number[][][];

/**
 * Twenty counties, in which class 0 covers 2% to 50%, and a map whose error rates differ among them.
 * `lastOmission` is the share of the class that the map misses in the last, as where the images are poor.
 */
export function simulateLand(random: Random, lastOmission?: number): Land {
  return Array.from({ length: 20 }, (_, county) => {
    const [size, share] = [50 + random.below(100), 0.02 + 0.025 * county];
    const [usual, falsePositiveRate] = [0.15, 0.04].map((rate) => rate * Math.exp(0.3 * random.normal()));
    const omission = county === 19 ? (lastOmission ?? usual) : usual;
    return [
      [share * (1 - omission), (1 - share) * falsePositiveRate],
      [share * omission, (1 - share) * (1 - falsePositiveRate)],
    ].map((row) => row.map((part) => size * part));
  });
}

export function mappedAreas(land: Land): number[] {
  return [0, 1].map((stratum) => sum(land.map((county) => sum(county[stratum]))));
}

/** So many points in each map class. */
export function drawFrom(land: Land, random: Random, points: readonly number[] = [300, 300]): CountySample {
  const areas = mappedAreas(land);
  const counties = land.map((county) => ({
    cells: [] as Cell[],
    land: county.map(sum),
    mapped: county.map(sum),
  }));
  areas.forEach((area, stratum) => {
    const parts = land.flatMap((county) => county[stratum]);
    for (let point = 0; point < points[stratum]; point++) {
      let [left, part] = [random.uniform() * area, 0];
      for (; left > parts[part]; part++) left -= parts[part];
      counties[part >> 1].cells.push({
        stratum,
        mapped: stratum,
        labels: [{ reference: part & 1, share: 1 }],
        count: 1,
      });
    }
  });
  const sample = pointSample(
    { areas, classCount: 2, strataAreClasses: true },
    counties.flatMap(({ cells }) => cells),
  );
  return { design: designOf(sample, [[0], [1]]), sample, counties, classes: [0, 1], confidence: 0.95 };
}

export type EstimatorFigures = Record<"modelled" | "direct", IntervalFigures>;

/** Both estimators of class 0, on the same samples. */
export function tryOnLand(
  land: Land,
  random: Random,
  replicates: number,
  { points, districts = [] }: { points?: readonly number[]; districts?: number[][] } = {},
): Record<"counties" | "districts", EstimatorFigures> {
  const truths = land.map(([first, second]) => first[0] + second[0]);
  const ofDistricts = districts.map((members) => sum(members.map((k) => truths[k])));
  const samples = Array.from({ length: replicates }, () => ({
    ...drawFrom(land, random, points),
    districts,
  }));
  const [modelled, direct] = [betaBinomialAreas, directAreas].map((estimator) => {
    const tallies = [new IntervalTally(truths), new IntervalTally(ofDistricts)];
    for (const sample of samples)
      estimator(sample)[0].forEach(({ estimate, limits }, place) => {
        const [tally, own] = place < land.length ? [tallies[0], place] : [tallies[1], place - land.length];
        tally.record(own, estimate, limits?.lower ?? Number.NaN, limits?.upper ?? Number.NaN);
      });
    return tallies.map((tally) => tally.figures());
  });
  return {
    counties: { modelled: modelled[0], direct: direct[0] },
    districts: { modelled: modelled[1], direct: direct[1] },
  };
}
