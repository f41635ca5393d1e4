/** How often the 95% intervals of `estimate map-accuracy` hold, for rare and common classes, and for counties. */
import { formatPercent } from "@areaframe/base";
import {
  coverageOf,
  type EstimatorFigures,
  type IntervalFigures,
  mappedAreas,
  populations,
  simulateLand,
  tryOnLand,
} from "@areaframe/core/map-accuracy/testing";
import { Random, sum } from "@areaframe/core/statistics";
import { illinoisCorn, studyCounties } from "../../packages/jobs/src/map-accuracy/testing/county-study.ts";
import { describeIntervals, outsideFile } from "../design-coverage.ts";
import type { Finding, Workload } from "../harness.ts";
import { landsOfPoints } from "../real-points.ts";

const replicates = 1500;
const countyReplicates = 200;
/** Each of these draws points from a raster, and counts it. */
const drawnReplicates = 40;

const percent = (share: number): string => formatPercent(share, 0);

function describeCounties(name: string, { modelled, direct }: EstimatorFigures): Finding {
  const error = (modelled.rootMse / direct.rootMse).toFixed(2);
  return {
    name: `map-accuracy, ${name}`,
    figure: `beta-binomial ${describeIntervals(modelled)}, ${error}× the root MSE of direct; direct ${describeIntervals(direct)}`,
    target: "93%",
    met: modelled.coverage >= 0.93,
  };
}

function poorlyMappedCounty(): Finding {
  const random = new Random(1);
  const { counties } = tryOnLand(simulateLand(random, 0.5), random, countyReplicates);
  return describeCounties("counties, simulated, with a map that misses half of the class in one", counties);
}

async function* realCounties(): AsyncGenerator<Finding> {
  const all: IntervalFigures[] = [];
  for (const { name, land, districts } of await landsOfPoints())
    for (const n of [500, 2000]) {
      const areas = mappedAreas(land);
      const allocations = {
        proportional: areas.map((area) => Math.round((n * area) / sum(areas))),
        equal: [n / 2, n / 2],
      };
      for (const [allocation, points] of Object.entries(allocations)) {
        const found = tryOnLand(land, new Random(1), countyReplicates, { points, districts });
        all.push(found.counties.modelled);
        for (const [places, figures] of Object.entries(found))
          yield describeCounties(`${places}, ${name}, ${n} points, ${allocation}`, figures);
      }
    }
  const low = sum(all.map((own) => own.low)) / sum(all.map((own) => own.areas));
  if (all.length)
    yield {
      name: "map-accuracy, low counties on real maps",
      figure: formatPercent(low),
      target: "6%",
      met: low <= 0.06,
    };
}

async function* illinoisCounties(): AsyncGenerator<Finding> {
  const land = illinoisCorn(outsideFile);
  if (!land) return;
  const designs = [
    { n: 500, allocation: "proportional" },
    { n: 2000, allocation: "proportional" },
  ];
  for (const design of designs) {
    const name = `counties, Illinois corn, ${design.n} points, ${design.allocation}`;
    yield describeCounties(name, await studyCounties(land, design, drawnReplicates));
  }
}

export const run: Workload = async function* () {
  for (const [name, strata] of Object.entries(populations)) {
    const { area, overall, users, producers } = coverageOf(strata, replicates, 1);
    const accuracies = [overall, users, producers];
    yield {
      name: `map-accuracy, ${name}`,
      figure: `area ${percent(area.robust)} (textbook ${percent(area.textbook)}), ${area.width.toFixed(2)}× as wide; overall, user's and producer's ${accuracies.map(({ robust }) => percent(robust)).join(", ")}`,
      target: "93%",
      met: [area, ...accuracies].every(({ robust }) => robust >= 0.93),
    };
  }
  yield poorlyMappedCounty();
  yield* realCounties();
  yield* illinoisCounties();
};
