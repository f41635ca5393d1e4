/** Adaptive cluster estimators at sizes that cannot be enumerated, and each kernel routine beside its twin. */
import {
  type AdaptiveEstimator,
  type AdaptiveSample,
  adaptiveEstimators,
  estimateAdaptive,
} from "@areaframe/core/adaptive";
import { Random, sum } from "@areaframe/core/statistics";
import * as kernel from "@areaframe/kernel/adaptive";
import * as averages from "../../packages/kernel/src/adaptive/testing/averages.ts";
import * as sums from "../../packages/kernel/src/adaptive/testing/sums.ts";
import { assertAgree, type Finding, formatSeconds, speedup, timeCalls, type Workload } from "../harness.ts";

interface Survey {
  sample: AdaptiveSample;
  y: number[];
  x: number[];
}

/** Networks of 2 to 40 units, hit one to three times each, and edge units of which the first few were drawn. */
function survey(networkCount: number, edgeCount: number, edgesDrawn: number): Survey {
  const random = new Random(1);
  const sizes = Array.from({ length: networkCount + edgeCount }, (_, i) =>
    i < networkCount ? 2 + random.below(39) : 1,
  );
  const hits = sizes.map((size, i) =>
    size > 1 ? 1 + random.below(Math.min(size, 3)) : Number(i - networkCount < edgesDrawn),
  );
  const y = sizes.map((size) => (size > 1 ? size * (5 + 30 * random.uniform()) : 5 * random.uniform()));
  const x = y.map((total, i) => total / 2 + sizes[i] * (1 + 3 * random.uniform()));
  const design = { populationSize: 20 * sum(sizes), initialSize: sum(hits) };
  return { sample: { ...design, networkCount, edgeCount, parts: [...sizes.keys()], sizes, hits }, y, x };
}

function estimate(
  { sample, y, x }: Survey,
  estimators: AdaptiveEstimator[],
): ReturnType<typeof estimateAdaptive> {
  return estimateAdaptive(sample, y, estimators, { auxiliary: { totals: x, populationTotal: 10 * sum(x) } });
}

/** The free draws of the `-rb` samples, and the terms of the `hh` ratio. */
function averaging({ sample, y, x }: Survey): [kernel.FreeDraws, kernel.RatioTerms] {
  const { sizes, networkCount } = sample;
  const free = { sizes, draws: sample.initialSize - networkCount };
  const [above, below] = [y, x].map((totals) => totals.map((total, i) => total / sizes[i]));
  const denominators = kernel.denominatorsOf(free, below, sum(below.slice(0, networkCount)));
  return [free, { y: above, x: below, fixedY: sum(above.slice(0, networkCount)), denominators }];
}

async function within(name: string, seconds: number, call: () => unknown): Promise<Finding> {
  const [taken] = await timeCalls([call]);
  return { name, figure: formatSeconds(taken), target: `under ${seconds} s`, met: taken < seconds };
}

async function beside(
  name: string,
  ours: () => number,
  peer: () => number,
  atLeast?: number,
): Promise<Finding> {
  assertAgree(name, ours(), peer());
  const [ourSeconds, peerSeconds] = await timeCalls([ours, peer]);
  return speedup(name, ourSeconds, peerSeconds, atLeast);
}

export const run: Workload = async function* () {
  const manyEdges = survey(20, 2000, 100);
  yield within("The -plus ratios, 2,000 edge units with 100 drawn", 0.2, () =>
    estimate(manyEdges, ["ratio-hh-plus", "ratio-ht-plus"]),
  );
  const large = survey(300, 1200, 60);
  const [free, terms] = averaging(large);
  const [{ estimate: averaged }] = estimate(large, ["ratio-hh-rb"]);
  assertAgree("ratio-hh-rb", averaged, 10 * sum(large.x) * averages.productRatio(free, terms));
  yield within("All 14 estimators, 300 networks and 1,200 edge units", 2, () =>
    estimate(large, Object.keys(adaptiveEstimators) as AdaptiveEstimator[]),
  );

  const many = survey(20_000, 0, 0);
  const { sample, y } = many;
  yield beside(
    "The ht variance over 20,000 networks, against a double loop over half the pairs with tabled weights",
    () => estimateAdaptive(sample, y, ["ht"])[0].variance,
    () => sums.doubleLoopVariance(sample, sample.sizes, y),
    100,
  );

  const design = { populationSize: 1e9, initialSize: 10_000 };
  const sizes = Array.from({ length: 1000 }, (_, i) => i + 1);
  const [few, fewTerms] = averaging(survey(5, 20, 3));
  const twins: [string, () => number, () => number][] = [
    [
      "intersection probabilities",
      () => sum(sizes.map((size) => kernel.logMissChance(design, size))),
      () => sum(sizes.map((size) => sums.logMissChance(design, size))),
    ],
    [
      "the grouped double sum",
      () => kernel.networkSums(sample, sample.sizes, y, "sample").pairs,
      () => sums.groupedVariance(sample, sample.sizes, y),
    ],
    [
      "moments by enumeration",
      () => kernel.drawMoments(few, fewTerms.y, "enumeration").variance,
      () => averages.listedMoments(few, fewTerms.y).variance,
    ],
    [
      "a ratio by enumeration",
      () => kernel.listedRatio(few, fewTerms, 0),
      () => averages.listedRatio(few, fewTerms),
    ],
    [
      "moments by polynomials",
      () => kernel.drawMoments(free, terms.y, "polynomial").variance,
      () => averages.productMoments(free, terms.y).variance,
    ],
    [
      "a ratio by polynomials",
      () => kernel.productRatio(free, terms),
      () => averages.productRatio(free, terms),
    ],
  ];
  for (const [name, ours, twin] of twins) yield beside(`Kernel against TypeScript: ${name}`, ours, twin);
};
