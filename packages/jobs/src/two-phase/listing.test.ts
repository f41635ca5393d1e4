/** Expected values here come from a list of every sample of a small population, with its probability. */
import { subsets } from "@areaframe/core/statistics";
import { expansionTotal, firstPhaseTotal, ratioTotal } from "@areaframe/core/two-phase";
import { findJob, runJob } from "@areaframe/jobs";
import { expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";

// Six segments, of which the last has no tract. Each tract is a stratum, x and y.
const population = [
  "A 3 4, A 5 7, B 40 52",
  "A 2 1, B 31 30, B 55 71, A 8 9",
  "B 47 44, A 4 6",
  "A 6 5, A 1 3, A 7 12, B 25 36",
  "B 62 60, B 38 49, A 9 8",
].flatMap((tracts, segment) =>
  tracts.split(", ").map((tract) => {
    const [stratum, x, y] = tract.split(" ");
    return { segment, stratum, x: Number(x), y: Number(y) };
  }),
);
const [M, m] = [6, 3];
const total = (tracts, item = "y") => tracts.reduce((sum, tract) => sum + tract[item], 0);
const truth = total(population);
const choices = (items, count) =>
  Array.from(subsets(items.length, count), (set) => Array.from(set, (i) => items[i]));
const product = (lists) =>
  lists.reduce((all, list) => all.flatMap((some) => list.map((one) => [...some, one])), [[]]);
const firstPhases = choices([0, 1, 2, 3, 4, 5], m).map((set) =>
  population.filter((t) => set.includes(t.segment)),
);

/** Every way to take `sizes[i]` tracts of `groups[i]` after every first phase. */
function everySample(groupsOf, sizesOf) {
  return firstPhases.flatMap((found) => {
    const groups = groupsOf(found).filter((group) => group.length);
    const sizes = sizesOf(groups, found);
    const ways = product(groups.map((group, i) => choices(group, sizes[i])));
    return ways.map((taken) => ({
      found,
      groups,
      taken,
      chance: 1 / firstPhases.length / ways.length,
      expand: (item, keep = () => true) =>
        (M / m) *
        taken.reduce((sum, own, i) => sum + (groups[i].length / sizes[i]) * total(own.filter(keep), item), 0),
    }));
  });
}

const byStratum = (found) => ["A", "B"].map((name) => found.filter((tract) => tract.stratum === name));
const bySegment = (found) => [0, 1, 2, 3, 4].map((s) => found.filter((tract) => tract.segment === s));
const expectation = (samples, of) => samples.reduce((sum, sample) => sum + sample.chance * of(sample), 0);
const mseOf = (samples, of) => expectation(samples, (sample) => (of(sample) - truth) ** 2);
const sizesGiven = (groups) =>
  groups.map((group) => Math.min(group.length, group[0].stratum === "A" ? 2 : 3));
const samples = everySample(byStratum, sizesGiven);

function forCore({ found, groups, taken }, extra = {}) {
  const listed = [...new Set(found.map((tract) => tract.segment))];
  const sample = {
    populationSegments: M,
    sampledSegments: m,
    listedSegments: listed.length,
    segments: Int32Array.from(found, (tract) => listed.indexOf(tract.segment)),
    tractCounts: groups.map((group) => group.length),
    subsample: taken.map((own) => Int32Array.from(own, (tract) => found.indexOf(tract))),
    ...extra,
  };
  return [sample, Float64Array.from(found, (tract) => tract.y), Float64Array.from(found, (tract) => tract.x)];
}

async function evaluate(options) {
  const columns = { segment: "segment", stratum: "stratum", y: "y", x: "x" };
  const design = { population, ...columns, populationSegments: M, sampledSegments: m, ...options };
  const { rows, details } = await runJob(findJob("evaluate two-phase"), design);
  return { details, ...Object.fromEntries(rows.map((row) => [row.estimator, row])) };
}

test("the expansion and first-phase estimates are unbiased, and so are their variance estimates", () => {
  for (const estimator of [expansionTotal, firstPhaseTotal]) {
    const answerTo = (sample) => estimator(...forCore(sample));
    expectClose(
      expectation(samples, (sample) => answerTo(sample).estimate),
      truth,
      1e-12,
    );
    const variance = mseOf(samples, (sample) => answerTo(sample).estimate);
    expectClose(
      expectation(samples, (sample) => answerTo(sample).variance),
      variance,
      1e-12,
    );
  }
});

test("the components add up to the variance in every sample", () => {
  for (const sample of samples) {
    const { variance, components } = expansionTotal(...forCore(sample));
    const parts = components.between + components.within + components.covariance;
    expect(Math.abs(parts - variance)).toBeLessThan(1e-12 * (components.between + components.within));
  }
});

test("collapsing a stratum that has one tract keeps the estimate unbiased and overstates its variance", () => {
  const lone = everySample(byStratum, (groups) => groups.map((group) => (group[0].stratum === "A" ? 1 : 2)));
  const usable = (sample) => sample.groups[1].length > 2;
  const answerTo = (sample) => expansionTotal(...forCore(sample, { groups: [[0, 1]] }));
  expectClose(
    expectation(lone, (sample) => answerTo(sample).estimate),
    truth,
    1e-12,
  );
  // Given a first phase in which B is not taken whole, and so can be a partner.
  const given = (of) => expectation(lone.filter(usable), of);
  const added = given((sample) => (answerTo(sample).estimate - (M / m) * total(sample.found)) ** 2);
  expect(given((sample) => answerTo(sample).subsamplingVariance)).toBeGreaterThan(added);
});

test("evaluate states the variances of all three designs, and the components of (2)", async () => {
  const found = await evaluate({ n: "A=2,B=3" });
  const enumerated = mseOf(samples, (sample) => (M / m) * total(sample.found));
  expect(found.expansion).toMatchObject({ method: "exact", bias: 0, truth });
  expectClose(
    found.expansion.variance,
    mseOf(samples, (sample) => sample.expand("y")),
    1e-12,
  );
  expectClose(found["first-phase"].variance, enumerated, 1e-12);
  expectClose(found.expansion.components.between, enumerated, 1e-12);
  const errorIn = (sample, segment) => {
    const isIn = (tract) => tract.segment === segment;
    return sample.expand("y", isIn) - (M / m) * total(sample.found.filter(isIn));
  };
  const within = expectation(samples, (sample) =>
    [0, 1, 2, 3, 4].reduce((sum, s) => sum + errorIn(sample, s) ** 2, 0),
  );
  expectClose(found.expansion.components.within, within, 1e-12);

  // One tract from each segment, and each further one to the segment whose size² / taken falls most.
  const twoStage = everySample(bySegment, (groups, tracts) => {
    const sizes = groups.map(() => 1);
    const wanted = sizesGiven(byStratum(tracts)).reduce((a, b) => a + b);
    for (let taken = groups.length; taken < wanted; taken++) {
      const gains = groups.map(({ length }, i) =>
        sizes[i] < length ? length ** 2 / sizes[i] / (sizes[i] + 1) : 0,
      );
      sizes[gains.indexOf(Math.max(...gains))]++;
    }
    return sizes;
  });
  expectClose(
    expectation(twoStage, (sample) => sample.expand("y")),
    truth,
    1e-12,
  );
  const baseline = mseOf(twoStage, (sample) => sample.expand("y"));
  expectClose(found["two-stage"].variance, baseline, 1e-12);
  expectClose(found.expansion.efficiency, baseline / found.expansion.variance, 1e-12);
  const visited = expectation(samples, (sample) => sample.taken.flat().length);
  expectClose(found.details.meanTracts.twoPhase, visited, 1e-12);
  expectClose(found.details.meanTracts.twoStage, visited, 1e-12);
  expect(found.details.claims).toMatchObject([{ holds: true, monteCarloError: null }]);
});

test("evaluate's simulated ratio is within its Monte Carlo error of the list", async () => {
  const ratioOf = (sample) => ((M / m) * total(sample.found, "x") * sample.expand("y")) / sample.expand("x");
  for (const sample of samples) expectClose(ratioTotal(...forCore(sample)).estimate, ratioOf(sample), 1e-12);
  const { ratio } = await evaluate({ n: "A=2,B=3", replicates: 4000 });
  expect(ratio.method).toBe("simulated");
  expect(Math.abs(ratio.mse - mseOf(samples, ratioOf))).toBeLessThan(3 * ratio.monteCarloError.mse);
  expect(Math.abs(ratio.bias - (expectation(samples, ratioOf) - truth))).toBeLessThan(
    3 * ratio.monteCarloError.bias,
  );
  expect(ratio.monteCarloError.mse).toBeLessThan(0.01 * ratio.mse);
});

test("evaluate follows a rate, rounded to at least two tracts a stratum", async () => {
  const atRate = everySample(byStratum, (groups) =>
    groups.map(({ length }) => Math.min(length, Math.max(2, Math.round(length / 2)))),
  );
  const { expansion } = await evaluate({ rate: 0.5, replicates: 100 });
  expectClose(
    expansion.variance,
    mseOf(atRate, (sample) => sample.expand("y")),
    1e-12,
  );
});
