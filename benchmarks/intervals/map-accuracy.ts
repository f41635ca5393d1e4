/** How often the 95% intervals of `estimate map-accuracy` hold, for rare and common classes, and for counties. */
import { formatPercent } from "@areaframe/base";
import {
  type CountyFigures,
  coverageOf,
  populations,
  simulateLand,
  tryOnLand,
} from "@areaframe/core/map-accuracy/testing";
import { Random } from "@areaframe/core/statistics";
import { illinoisCorn, studyCounties } from "../../packages/jobs/src/map-accuracy/testing/county-study.ts";
import { outsideFile } from "../design-coverage.ts";
import type { Finding, Workload } from "../harness.ts";

const replicates = 1500;
const countyReplicates = 200;

const percent = (share: number): string => formatPercent(share, 0);

function describeCounties(name: string, modelled: CountyFigures, direct: CountyFigures): Finding {
  const describe = ({ error, coverage, worst }: CountyFigures): string =>
    `root MSE ${percent(error)}, coverage ${percent(coverage)}, ${percent(worst)} in the worst county`;
  return {
    name: `map-accuracy, counties, ${name}`,
    figure: `beta-binomial ${describe(modelled)}; direct ${describe(direct)}`,
  };
}

function poorlyMappedCounty(): Finding {
  const random = new Random(1);
  const { modelled, direct } = tryOnLand(simulateLand(random, 0.5), random, countyReplicates);
  return describeCounties("simulated, with a map that misses half of the class in one", modelled, direct);
}

async function* illinoisCounties(): AsyncGenerator<Finding> {
  const land = illinoisCorn(outsideFile);
  if (!land) return;
  const designs = [
    { n: 1000, allocation: "proportional" },
    { n: 1000, allocation: "equal" },
    { n: 3000, allocation: "proportional" },
  ];
  for (const design of designs) {
    const { modelled, direct } = await studyCounties(land, design, countyReplicates);
    yield {
      ...describeCounties(`Illinois corn, ${design.n} points, ${design.allocation}`, modelled, direct),
      target: "92%, and half the root MSE",
      met: modelled.coverage >= 0.92 && modelled.error < direct.error / 2,
    };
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
  yield* illinoisCounties();
};
