/** How often the intervals of `estimate stratified` hold, beside the textbook's. */

import type { EvaluateRow } from "@areaframe/base";
import { Random } from "@areaframe/core/statistics";
import { surveyCoverage } from "@areaframe/core/stratified/testing";
import { runJob } from "@areaframe/jobs";
import { evaluateStratified } from "@areaframe/jobs/framework/job-list";
import { widthOverNeeded } from "../../packages/core/src/simulation/testing/intervals.ts";
import { describeWidth, outsideFile } from "../design-coverage.ts";
import type { Finding, Workload } from "../harness.ts";

interface Case {
  name: string;
  options: Record<string, unknown>;
  /** Whether the allocation is one that a survey would use, and so has a target. */
  isUsual: boolean;
}

const least = 0.9;
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function casesOf(
  name: string,
  options: Record<string, unknown>,
  sizes: string[],
  uneven: string[] = [],
): Case[] {
  return [...sizes, ...uneven].map((n) => ({
    name: `${name}, n ${n}`,
    options: { ...options, n },
    isUsual: sizes.includes(n),
  }));
}

function* outsideCases(): Generator<Case> {
  const population = outsideFile("cases/surveys/population.csv");
  if (!population) return;
  const sizes = ["11=50,12=30,20=20,31=3,40=5", "11=200,12=120,20=80,31=12,40=20"];
  for (const y of ["corn", "wheat", "grass", "alfalfa", "woods"])
    yield* casesOf(`Illinois ${y}`, { population, stratum: "stratum", y, x: `mapped_${y}` }, sizes, [
      "11=120,12=60,20=6,31=2,40=2",
    ]);
  const pixels = {
    population: outsideFile("cases/illinois/population.csv"),
    stratum: "stratum",
    y: "hectares",
    x: "pixels",
  };
  yield* casesOf("Illinois corn on pixels", pixels, ["100", "400"]);
  for (const name of ["western-cape", "free-state"]) {
    const population = outsideFile(`data/real-errors/${name}.csv`);
    yield* casesOf(name, { population, stratum: "stratum", y: "true_2011", x: "mapped" }, ["100", "400"]);
  }
  const farms = {
    population: outsideFile("data/tables/agpop.csv"),
    stratum: "region",
    missing: "-99",
    dropMissing: true,
  };
  for (const item of ["acres", "farms", "largef"])
    yield* casesOf(`US counties' ${item}`, { ...farms, y: `${item}92`, x: `${item}87` }, ["300"]);
}

function* simulatedCases(): Generator<Case> {
  const random = new Random(1);
  const population = [2000, 2500, 3500].flatMap((size, stratum) =>
    Array.from({ length: size }, () => {
      const x = 40 * Math.exp(0.6 * random.normal() - 0.5 * stratum);
      const patch = random.uniform() < 0.25 ? 5 * Math.exp(0.8 * random.normal()) : 0;
      return {
        stratum,
        x,
        common: x * (1 - 0.2 * stratum) * Math.exp(0.25 * random.normal()),
        rare: patch,
        mapped: patch * random.uniform() + random.uniform(),
      };
    }),
  );
  const [sizes, uneven] = [["0=50,1=30,2=20", "0=200,1=120,2=80"], ["0=120,1=60,2=4"]];
  yield* casesOf(
    "a simulated common crop",
    { population, stratum: "stratum", y: "common", x: "x" },
    sizes,
    uneven,
  );
  yield* casesOf(
    "a simulated rare crop",
    { population, stratum: "stratum", y: "rare", x: "mapped" },
    sizes,
    uneven,
  );
}

async function regressionFinding({ name, options, isUsual }: Case): Promise<Finding> {
  const rowOf = async (interval: string): Promise<EvaluateRow> => {
    const { rows } = await runJob(evaluateStratified, { ...options, estimator: "regression", interval });
    return rows[0] as EvaluateRow;
  };
  const rows = [await rowOf("robust"), await rowOf("textbook")];
  const [robust, textbook] = rows.map(({ coverage }) => Number(coverage));
  const figure = `${percent(robust)} hold, ${describeWidth(widthOverNeeded([rows[0]]))} (textbook ${percent(textbook)})`;
  return { name, figure, ...(isUsual && { target: percent(least), met: robust >= least }) };
}

function* weightedFindings(): Generator<Finding> {
  const designs = [
    { name: "100 unevenly weighted rows", drawn: [60, 30, 10], mostRows: 1, unevenness: 0.8 },
    { name: "100 clusters", drawn: [60, 30, 10], mostRows: 6, unevenness: 0.5 },
    { name: "400 unevenly weighted clusters", drawn: [150, 150, 100], mostRows: 6, unevenness: 0.8 },
  ];
  for (const { name, ...design } of designs) {
    for (const item of ["amount", "common label", "rare label"] as const) {
      for (const estimator of ["expansion", "calibrated"] as const) {
        const plan = { ...design, item, estimator, statistic: "total" as const, replicates: 500 };
        const [robust, textbook] = [surveyCoverage(plan), surveyCoverage({ ...plan, isTextbook: true })];
        const both = (key: keyof typeof robust): string =>
          `${percent(robust[key])} (${percent(textbook[key])})`;
        yield {
          name: `a simulated ${item} from ${name}, ${estimator}`,
          figure: `region ${both("region")}, areas ${both("domains")}, flagged areas ${both("few")}`,
          target: percent(least),
          met: Math.min(robust.region, robust.domains) >= least,
        };
      }
    }
  }
}

export const run: Workload = async function* () {
  for (const found of [...outsideCases(), ...simulatedCases()]) yield await regressionFinding(found);
  yield* weightedFindings();
};
