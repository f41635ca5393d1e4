/** The county estimators' intervals, on real populations where the outside data is present, and on simulated ones. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { formatFixed, formatPercent } from "@areaframe/base";
import { allocate } from "../../packages/core/src/sampling/index.ts";
import { type Census, takeCensus } from "../../packages/core/src/small-area/index.ts";
import { crops, simulateLand, unevenSample } from "../../packages/core/src/small-area/testing/land.ts";
import { type Trial, tryEstimators } from "../../packages/core/src/small-area/testing/trial.ts";
import { mean, sum } from "../../packages/core/src/statistics/index.ts";
import { outsideCells } from "../design-coverage.ts";
import { type Finding, root, type Workload } from "../harness.ts";

const replicates = Number(process.env.REPLICATES ?? 2000);
const outside = join(root, "../shared");

export interface Case {
  name: string;
  census: Census;
  sampleSizes: number[];
}

/** The columns are the area, the stratum, y and x. Areas of under 20 rows are left out; the rest make four districts. */
function readCensus(file: string, ...columns: string[]): Census {
  const [header, ...lines] = outsideCells(file) ?? [];
  const complete = lines
    .map((cells) => columns.map((column) => cells[header.indexOf(column)]))
    .filter(([, , y, x]) => Number.parseFloat(y) >= 0 && Number.parseFloat(x) >= 0);
  const counts = new Map<string, number>();
  for (const [area] of complete) counts.set(area, (counts.get(area) ?? 0) + 1);
  const rows = complete.filter(([area]) => (counts.get(area) ?? 0) >= 20);
  const [areas, strata] = [0, 1].map((i) => [...new Set(rows.map((row) => row[i]))].sort());
  return takeCensus({
    areaCount: areas.length,
    stratumCount: strata.length,
    area: Int32Array.from(rows, (row) => areas.indexOf(row[0])),
    stratum: Int32Array.from(rows, (row) => strata.indexOf(row[1])),
    y: Float64Array.from(rows, (row) => Number(row[2])),
    x: [Float64Array.from(rows, (row) => Number(row[3]))],
    district: Int32Array.from(areas, (_, k) => Math.floor((4 * k) / areas.length)),
  });
}

function thinAndDense(name: string, census: Census, thin: number[]): Case[] {
  return [thin, thin.map((n) => 4 * n)].map((sampleSizes) => ({ name, census, sampleSizes }));
}

export function realCases(): Case[] {
  const surveys = ["corn", "wheat", "grass", "alfalfa", "woods"].flatMap((crop) => {
    const census = readCensus("cases/surveys/population.csv", "county", "stratum", crop, `mapped_${crop}`);
    return thinAndDense(`Illinois ${crop}`, census, [50, 30, 20, 3, 5]);
  });
  const degraded = readCensus("cases/illinois/population.csv", "county", "stratum", "hectares", "pixels");
  const states = ["acres", "farms", "largef"].map((item) => {
    const census = readCensus("data/tables/agpop.csv", "state", "region", `${item}92`, `${item}87`);
    return { name: `US ${item}`, census, sampleSizes: allocate(300, census.frame.stratumSize) };
  });
  return [...surveys, ...thinAndDense("Illinois corn, second map", degraded, [45, 35, 20]), ...states];
}

export function simulatedCases(): Case[] {
  return Object.entries(crops).flatMap(([name, crop], i) =>
    thinAndDense(`Simulated, ${name}`, simulateLand(crop, i + 1), unevenSample),
  );
}

const whole = (share: number): string => formatPercent(share, 0);

function describe({ coverage, low, districts, region }: Trial): string {
  const groups = `districts ${whole(districts.coverage)} (bias ${formatPercent(districts.bias)}), region ${whole(region.coverage)} (bias ${formatPercent(region.bias)})`;
  return `${whole(coverage)}, ${low} low, ${groups}`;
}

function* study(title: string, cases: Case[]): Generator<Finding> {
  const names = ["hierarchical", "survey-regression", "eblup"] as const;
  const trials: Trial[][] = [];
  for (const { name, census, sampleSizes } of cases) {
    const [own, survey, eblup] = tryEstimators(census, sampleSizes, [...names], replicates);
    trials.push([own, survey, eblup]);
    const error = `root MSE ${formatFixed(own.rootMse / eblup.rootMse, 2)}× eblup's, mean CV ${formatFixed(own.cv / eblup.cv, 2)}×`;
    const least = Math.min(own.coverage, own.districts.coverage, own.region.coverage);
    yield {
      name: `${name}, n = ${sum(sampleSizes)}`,
      figure: `${describe(own)}, ${error}; survey-regression ${describe(survey)}; eblup ${whole(eblup.coverage)}, ${eblup.low} low`,
      target: "90%",
      met: least >= 0.9,
    };
  }
  for (const [e, name] of names.entries()) {
    const low = sum(trials.map((all) => all[e].low)) / sum(trials.map((all) => all[e].areas));
    const error = mean(trials.map((all) => all[e].rootMse / all[2].rootMse));
    yield {
      name: `${title}, ${name}`,
      figure: `${formatPercent(low)} of areas are low (under 80%); root MSE ${formatFixed(error, 2)}× eblup's`,
    };
  }
}

export const run: Workload = async function* () {
  if (existsSync(join(outside, "data"))) yield* study("All real", realCases());
  else yield { name: "Real populations", figure: "not run: see docs/reference/test-data.md" };
  yield* study("All simulated", simulatedCases());
};
