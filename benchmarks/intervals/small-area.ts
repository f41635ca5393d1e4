/** The county estimators' intervals, on real populations where the outside data is present, and on simulated ones. */
import { formatFixed, formatPercent } from "@areaframe/base";
import { type Trial, tryEstimators } from "../../packages/core/src/small-area/testing/trial.ts";
import { mean, sum } from "../../packages/core/src/statistics/index.ts";
import { describeIntervals, outsideFile } from "../design-coverage.ts";
import type { Finding, Workload } from "../harness.ts";
import { type Case, realErrorCases, realLandCases, simulatedCases } from "../segment-populations.ts";

const replicates = Number(process.env.REPLICATES ?? 1000);
const names = ["hierarchical", "hierarchical-equal", "survey-regression", "eblup"] as const;

function describeGroups({ districts, region }: Trial): string {
  return Object.entries({ districts, region })
    .map(
      ([name, { coverage, bias }]) => `${name} ${formatPercent(coverage, 0)} (bias ${formatPercent(bias)})`,
    )
    .join(", ");
}

/** Each estimator over several cases. `trials` has, for each case, one for each of the names. */
function* pooled(title: string, trials: Trial[][], hasTarget = false): Generator<Finding> {
  for (const [e, name] of names.entries()) {
    const low = sum(trials.map((all) => all[e].low)) / sum(trials.map((all) => all[e].areas));
    const [error, score] = (["rootMse", "score"] as const).map((key) =>
      mean(trials.map((all) => all[e][key] / all[1][key])),
    );
    yield {
      name: `${title}, ${name}`,
      figure: `${formatPercent(low)} of areas are low (under 80%); root MSE ${formatFixed(error, 2)}× and interval score ${formatFixed(score, 2)}× those of ${names[1]}`,
      ...(hasTarget &&
        e === 0 && { target: "6% and 1.03×", met: low <= 0.06 && Math.max(error, score) <= 1.03 }),
    };
  }
}

function* study(title: string, cases: Case[], everyTrial: Trial[][]): Generator<Finding> {
  const trials: Trial[][] = [];
  for (const { name, census, sampleSizes } of cases) {
    const all = tryEstimators(census, sampleSizes, [...names], replicates);
    trials.push(all);
    const [own, ...others] = all;
    const rivals = others.map((trial, e) => `${names[e + 1]} ${describeIntervals(trial)}`);
    yield {
      name: `${name}, n = ${sum(sampleSizes)}`,
      figure: [describeIntervals(own), describeGroups(own), ...rivals].join("; "),
      target: "93%, and 90% for districts and the region",
      met: own.coverage >= 0.93 && Math.min(own.districts.coverage, own.region.coverage) >= 0.9,
    };
  }
  everyTrial.push(...trials);
  yield* pooled(title, trials);
}

export const run: Workload = async function* () {
  const trials: Trial[][] = [];
  if (outsideFile("data/real-errors/western-cape.csv")) {
    yield* study("Real errors", await realErrorCases(), trials);
    yield* study("Real land", realLandCases(), trials);
  } else yield { name: "Real populations", figure: "not run: see docs/reference/test-data.md" };
  yield* study("Simulated", simulatedCases(), trials);
  yield* pooled("All", trials, true);
};
