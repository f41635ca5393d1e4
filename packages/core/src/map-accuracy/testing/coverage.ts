/** Simulated samples of points, for the tests and the benchmark of the intervals. */
import { criticalValues, Random, sum } from "../../statistics/index.ts";
import { type Assessed, assessMap, designOf, pointSample, textbookShareLimits } from "../index.ts";

/** A stratum's share of the land, its points, and the share of it that is truly the class. The first is mapped as it. */
export type SimulatedStratum = [area: number, points: number, share: number];

const several = (count: number, stratum: SimulatedStratum): SimulatedStratum[] => Array(count).fill(stratum);

// biome-ignore format: a table
export const populations: Record<string, SimulatedStratum[]> = {
  "a class of 2%": [[0.02, 75, 0.88], [0.015, 75, 0.002], [0.32, 165, 0.006], [0.645, 325, 0.006]],
  "a class of 0.6%": [[0.005, 100, 0.85], [0.6, 250, 0.003], [0.395, 150, 0.001]],
  "a class of 0.1%": [[0.001, 100, 0.8], [0.7, 300, 0.0005], [0.299, 100, 0.0002]],
  "60 points": [[0.15, 30, 0.8], [0.85, 30, 0.04]],
  "a common class": [[0.3, 200, 0.8], [0.7, 300, 0.08]],
  "13 strata": [[0.05, 50, 0.85], [0.079, 50, 0.05], [0.079, 50, 0.02], ...several(10, [0.079, 50, 0.001])],
  "a little in each of 30 strata": [[0.04, 50, 0.8], ...several(30, [0.032, 20, 0.04])],
};

export interface Coverage {
  robust: number;
  textbook: number;
  /** The mean width of the robust interval over the textbook's. */
  width: number;
}

/** How often the 95% intervals hold the truth, on a map of the class and one other. */
export function coverageOf(
  strata: readonly SimulatedStratum[],
  replicates: number,
  seed: number,
): Record<"area" | "overall" | "users" | "producers", Coverage> {
  const random = new Random(seed);
  const critical = criticalValues(0.95);
  const areas = strata.map(([area]) => area);
  const area = sum(strata.map(([own, , share]) => own * share));
  const [[mapped, , users]] = strata;
  const wrong = area - mapped * users + mapped * (1 - users);
  const truths = { area, overall: 1 - wrong / sum(areas), users, producers: (mapped * users) / area };
  const tallies = Object.values(truths).map(() => ({ robust: 0, textbook: 0, width: 0, usualWidth: 0 }));
  for (let replicate = 0; replicate < replicates; replicate++) {
    const cells = strata.flatMap(([, points, share], stratum) => {
      let found = 0;
      for (let point = 0; point < points; point++) if (random.uniform() < share) found++;
      return [found, points - found].map((count, reference) => ({
        stratum,
        mapped: Math.min(stratum, 1),
        labels: [{ reference, share: 1 }],
        count,
      }));
    });
    const sample = pointSample({ areas, classCount: 2, strataAreClasses: false }, cells);
    const alone = areas.map((_, stratum) => [stratum]);
    const answer = assessMap(sample, designOf(sample, alone), 0.95);
    const figures: Assessed[] = [
      answer.areas[0],
      answer.overallAccuracy,
      answer.usersAccuracy[0],
      answer.producersAccuracy[0],
    ];
    Object.values(truths).forEach((truth, i) => {
      const [{ limits }, usual] = [figures[i], textbookShareLimits(figures[i], critical)];
      tallies[i].robust += Number(limits.lower <= truth && truth <= limits.upper);
      tallies[i].textbook += Number(usual.lower <= truth && truth <= usual.upper);
      tallies[i].width += limits.upper - limits.lower;
      tallies[i].usualWidth += usual.upper - usual.lower;
    });
  }
  const [ofArea, overall, ofUsers, producers] = tallies.map(({ robust, textbook, width, usualWidth }) => ({
    robust: robust / replicates,
    textbook: textbook / replicates,
    width: width / usualWidth,
  }));
  return { area: ofArea, overall, users: ofUsers, producers };
}
