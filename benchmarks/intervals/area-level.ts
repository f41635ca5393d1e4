/** `fay-herriot`: on areas from its own model, on skewed plots, and on the counties of real maps. */

import { formatPercent } from "@areaframe/base";
import { membersOf } from "@areaframe/core/sampling";
import type { Census } from "@areaframe/core/small-area";
import { mean, sampleVariance, sum, sumBy } from "@areaframe/core/statistics";
import {
  modelAreas,
  oneGroup,
  type Simulator,
  type Study,
  skewedPlots,
  study,
} from "../../packages/core/src/area-level/testing/study.ts";
import { describeWidth, illinoisSegments } from "../design-coverage.ts";
import type { Finding, Workload } from "../harness.ts";
import { realErrorCases, realLandCases } from "../segment-populations.ts";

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

/** Each county's own simple random sample, as in a table of published figures. `withheld` counties have none. */
function publishedFigures(
  { frame, cell, y, x, totals }: Census,
  n: number,
  hasSizes: boolean,
  withheld = 0,
): Simulator {
  const count = frame.areaCount;
  const area = cell.map((own) => frame.area[own]);
  const members = membersOf(area, count);
  const sizes = frame.areaSize.slice(0, count);
  const sampleSizes = sizes.map((size) => Math.min(size - 1, n));
  const mapped = sumBy(area, count, (i) => x[0][i]).map((total, k) => total / sizes[k]);
  return (random) => {
    const samples = members.map((own, k) => random.sample(own.length, sampleSizes[k]).map((i) => y[own[i]]));
    const missing = new Set(random.sample(count, withheld));
    const survey = {
      y: sizes.map((size, k) => (missing.has(k) ? Number.NaN : size * mean(samples[k]))),
      variances: sizes.map(
        (size, k) => (size * (size - sampleSizes[k]) * sampleVariance(samples[k])) / sampleSizes[k],
      ),
      sampleSizes: hasSizes ? sampleSizes : undefined,
      sizes,
      x: [mapped],
      ...oneGroup(count),
    };
    return { survey, truths: totals.subarray(0, count) };
  };
}

/** The lead for such a table, beside the same model unscaled. */
function publishedFinding(name: string, simulate: Simulator, smooth: boolean): Finding {
  const [own, plain] = [true, false].map((addsUp) => study(simulate, replicates, { smooth, addsUp }));
  const describe = ({ sumCoverage, bias }: Study): string =>
    `${formatPercent(sumCoverage, 0)}, bias ${formatPercent(bias)}`;
  return {
    name: `area-level, ${name}`,
    figure: `areas ${formatPercent(own.coverage, 0)}, ${describeWidth(own.width)}; region ${describe(own)} (unscaled ${describe(plain)})`,
    target: "92% for the region, bias under 1%",
    met: own.sumCoverage >= 0.92 && Math.abs(own.bias) < 0.01,
  };
}

async function* publishedFindings(): AsyncGenerator<Finding> {
  const cases = [
    ...(await realErrorCases()),
    ...realLandCases().filter(({ name }) => name.startsWith("Illinois")),
  ];
  for (const [name, census] of new Map(cases.map((own) => [own.name, own.census]))) {
    for (const n of [4, 12])
      yield publishedFinding(`${name}, ${n} segments a county`, publishedFigures(census, n, true), true);
    yield publishedFinding(`${name}, 12 without --sample-size`, publishedFigures(census, 12, false), false);
    yield publishedFinding(`${name}, 12 with four withheld`, publishedFigures(census, 12, true, 4), true);
  }
}

function finding(name: string, simulate: Simulator, smooth = false, addsUp = false): Finding {
  const robust = study(simulate, replicates, { smooth, addsUp });
  const textbook = study(simulate, replicates, { smooth, addsUp, interval: "textbook" });
  const both = (key: "coverage" | "coverageAtZero"): string =>
    `${formatPercent(robust[key], 0)} (textbook ${formatPercent(textbook[key], 0)})`;
  const atZero = robust.zeroShare
    ? `; A = 0 in ${formatPercent(robust.zeroShare, 0)}, and then ${both("coverageAtZero")}`
    : "";
  return {
    name: `area-level, ${name}, fay-herriot${smooth ? "-smoothed" : ""}`,
    figure: `${both("coverage")}, ${describeWidth(robust.width)}${atZero}; the sum ${formatPercent(robust.sumCoverage, 0)}, bias ${formatPercent(robust.bias)}`,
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
  yield* publishedFindings();
  for (const crop of ["corn", "grass", "alfalfa"]) {
    for (const times of [1, 4]) {
      for (const smooth of [false, true])
        yield finding(
          `Illinois ${crop}, n = ${108 * times}`,
          countyDomains(segments, crop, times),
          smooth,
          smooth,
        );
    }
  }
};
