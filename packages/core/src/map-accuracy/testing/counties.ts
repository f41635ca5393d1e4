/** Simulated counties and samples of points in them, for the tests and the benchmark of the intervals. */
import { mean, type Random, sum } from "../../statistics/index.ts";
import {
  betaBinomialAreas,
  type Cell,
  type ClassArea,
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

/** 300 points in each map class. */
export function drawFrom(land: Land, random: Random): CountySample {
  const areas = [0, 1].map((stratum) => sum(land.map((county) => sum(county[stratum]))));
  const counties = land.map((county) => ({
    cells: [] as Cell[],
    land: county.map(sum),
    mapped: county.map(sum),
  }));
  areas.forEach((area, stratum) => {
    const parts = land.flatMap((county) => county[stratum]);
    for (let point = 0; point < 300; point++) {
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

export interface CountyFigures {
  /** The root MSE of all counties together, over the mean truth. A county with almost none would swamp a mean of ratios. */
  error: number;
  /** The mean over the counties, and the least. */
  coverage: number;
  worst: number;
}

export type CountyAnswer = Pick<ClassArea, "estimate" | "limits">;

/** From each county's truth and its answers in many samples. No estimate counts as zero, and no interval as a miss. */
export function judgeCounties(
  counties: readonly { truth: number; answers: CountyAnswer[] }[],
): CountyFigures {
  const squares = counties.flatMap(({ truth, answers }) =>
    answers.map(({ estimate }) => ((estimate || 0) - truth) ** 2),
  );
  const error = Math.sqrt(mean(squares)) / mean(counties.map(({ truth }) => truth));
  const coverages = counties.map(({ truth, answers }) =>
    mean(
      answers.map(({ limits }) =>
        Number(limits !== undefined && limits.lower <= truth && truth <= limits.upper),
      ),
    ),
  );
  return { error, coverage: mean(coverages), worst: Math.min(...coverages) };
}

/** Both estimators of class 0, on the same samples. */
export function tryOnLand(
  land: Land,
  random: Random,
  replicates: number,
): Record<"modelled" | "direct", CountyFigures> {
  const samples = Array.from({ length: replicates }, () => drawFrom(land, random));
  const [modelled, direct] = [betaBinomialAreas, directAreas].map((estimator) => {
    const found = samples.map((sample) => estimator(sample)[0]);
    return judgeCounties(
      land.map(([first, second], k) => ({
        truth: first[0] + second[0],
        answers: found.map((own) => own[k]),
      })),
    );
  });
  return { modelled, direct };
}
