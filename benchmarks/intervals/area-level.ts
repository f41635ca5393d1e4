/** `fay-herriot`: on areas from its own model, on skewed plots, and on counties of the Illinois map. */
import { formatPercent } from "@areaframe/base";
import { membersOf } from "@areaframe/core/sampling";
import { sampleVariance, sum, sumBy } from "@areaframe/core/statistics";
import {
  modelAreas,
  oneGroup,
  type Simulator,
  skewedPlots,
  study,
} from "../../packages/core/src/area-level/testing/study.ts";
import { illinoisSegments } from "../design-coverage.ts";
import type { Finding, Workload } from "../harness.ts";

const replicates = 400;

/** Each county's total as a domain of a stratified sample, which is what `estimate stratified --area` gives. */
function countyDomains(segments: Record<string, number>[], crop: string, times: number): Simulator {
  const taken = [
    [11, 50],
    [12, 30],
    [20, 20],
    [31, 3],
    [40, 5],
  ];
  const county = Int32Array.from(segments, (row) => row.county);
  const count = Math.max(...county) + 1;
  const [truths, mapped] = [crop, `mapped_${crop}`].map((name) =>
    sumBy(county, count, (i) => segments[i][name]),
  );
  const sizes = sumBy(county, count, () => 1);
  const strata = membersOf(
    Int32Array.from(segments, (row) => taken.findIndex(([name]) => name === row.stratum)),
    taken.length,
  );
  return (random) => {
    const [y, variances, sampleSizes] = [0, 1, 2].map(() => new Float64Array(count));
    let variance = 0;
    strata.forEach((members, h) => {
      const n = Math.min(members.length, times * taken[h][1]);
      const drawn = random.sample(members.length, n).map((i) => segments[members[i]]);
      const areas = Int32Array.from(drawn, (row) => row.county);
      const [counts, totals, squares] = [0, 1, 2].map((power) =>
        sumBy(areas, count, (i) => drawn[i][crop] ** power),
      );
      const weight = members.length / n;
      variance += weight * (weight - 1) * n * sampleVariance(drawn.map((row) => row[crop]));
      for (let k = 0; k < count; k++) {
        sampleSizes[k] += counts[k];
        y[k] += weight * totals[k];
        variances[k] += (weight * (weight - 1) * (n * squares[k] - totals[k] ** 2)) / (n - 1);
      }
    });
    const direct = y.map((own, k) => (sampleSizes[k] ? own : Number.NaN));
    const x = [mapped.map((own, k) => own / sizes[k])];
    return {
      survey: {
        y: direct,
        variances,
        sampleSizes,
        sizes,
        x,
        region: { estimate: sum(y), variance },
        ...oneGroup(count),
      },
      truths,
    };
  };
}

function finding(name: string, simulate: Simulator, smooth = false): Finding {
  const robust = study(simulate, replicates, { smooth });
  const textbook = study(simulate, replicates, { smooth, interval: "textbook" });
  const both = (key: "coverage" | "coverageAtZero"): string =>
    `${formatPercent(robust[key], 0)} (textbook ${formatPercent(textbook[key], 0)})`;
  const atZero = robust.zeroShare
    ? `; A = 0 in ${formatPercent(robust.zeroShare, 0)}, and then ${both("coverageAtZero")}`
    : "";
  return {
    name: `area-level, ${name}, fay-herriot${smooth ? "-smoothed" : ""}`,
    figure: `${both("coverage")}${atZero}; the sum ${formatPercent(robust.sumCoverage, 0)}, bias ${formatPercent(robust.bias)}`,
    target: "90%",
    met: robust.coverage >= 0.9,
  };
}

export const run: Workload = async function* () {
  for (const [count, variance] of [
    [10, 0.3],
    [10, 1],
    [30, 0.1],
    [30, 0.3],
    [30, 1],
    [100, 0.1],
  ])
    yield finding(`${count} areas, A = ${variance}`, modelAreas(count, variance));
  const noisy = modelAreas(30, 0.3, 4);
  yield finding("30 areas, errors from 4 units", noisy, true);
  yield finding("the same without --sample-size", (random) => {
    const { survey, truths } = noisy(random);
    return { survey: { ...survey, sampleSizes: undefined }, truths };
  });
  for (const smooth of [false, true]) yield finding("40 areas of skewed plots", skewedPlots(40), smooth);
  const segments = illinoisSegments();
  if (!segments) return;
  for (const crop of ["corn", "grass", "alfalfa"]) {
    for (const times of [1, 4]) {
      for (const smooth of [false, true])
        yield finding(`Illinois ${crop}, n = ${108 * times}`, countyDomains(segments, crop, times), smooth);
    }
  }
};
