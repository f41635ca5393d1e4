/** The region's interval when the returns are imperfect. The land is real, and the faults in the returns are simulated. */
import { formatFixed, formatPercent } from "@areaframe/base";
import {
  allocate,
  balancedSampler,
  PlaceTree,
  placesOnPlane,
  stratifiedSampler,
} from "../../packages/core/src/sampling/index.ts";
import {
  type Census,
  regionalTotal,
  reportEffects,
  type Sample,
  Tabulation,
  takeCensus,
} from "../../packages/core/src/small-area/index.ts";
import {
  criticalValues,
  limitsOf,
  marginOfError,
  mean,
  Random,
  valuesAt,
} from "../../packages/core/src/statistics/index.ts";
import { illinoisSegments, outsideCells } from "../design-coverage.ts";
import type { Finding, Workload } from "../harness.ts";
import { realYears } from "./change.ts";

const replicates = Number(process.env.REPLICATES ?? 2000);
const critical = criticalValues(0.95);

function sampleAt({ cell, x, y }: Census, drawn: Int32Array): Sample {
  return {
    cell: drawn.map((i) => cell[i]),
    x: x.map((values) => valuesAt(values, drawn)),
    y: valuesAt(y, drawn),
  };
}

function study(name: string, { frame, totals }: Census, draw: () => Sample): Finding {
  const [table, truth] = [new Tabulation(frame), totals[frame.areaCount]];
  const runs = Array.from({ length: replicates }, () => regionalTotal(table.fill(draw())));
  const held = runs.filter((run) => {
    const { lower, upper } = limitsOf(run.estimate, marginOfError(run, critical));
    return lower <= truth && truth <= upper;
  });
  const bias = mean(runs.map(({ estimate }) => estimate / truth - 1));
  const honesty =
    mean(runs.map(({ variance }) => variance)) / mean(runs.map(({ estimate }) => (estimate - truth) ** 2));
  return {
    name,
    figure: `holds ${formatPercent(held.length / replicates)}, bias ${formatPercent(bias)}, variance ${formatFixed(honesty, 2)} of the MSE`,
  };
}

function* partlyObserved(census: Census, random: Random): Generator<Finding> {
  const draw = stratifiedSampler(census.members, allocate(300, census.frame.stratumSize), random);
  // A segment of 400 ha is taken as ten fields, filled with the crop in turn, of which six are seen.
  const seenOf = (y: number): number =>
    random.sample(10, 6).reduce((seen, field) => seen + Math.max(0, Math.min(40, y - 40 * field)), 0);
  for (const [name, share] of [
    ["as reported", 1],
    ["expanded", 0.6],
  ] as const) {
    yield study(`A quarter of the segments 60% observed, ${name}`, census, () => {
      const sample = sampleAt(census, draw());
      return { ...sample, y: sample.y.map((y) => (random.uniform() < 0.25 ? seenOf(y) / share : y)) };
    });
  }
}

function* refusals(census: Census, random: Random): Generator<Finding> {
  const [header, ...rows] = outsideCells("data/real-errors/free-state.csv") ?? [];
  const [east, north] = ["col", "row"].map((name) => rows.map((row) => Number(row[header.indexOf(name)])));
  const all = placesOnPlane(east, north);
  const draw = balancedSampler(
    census.members.map((units) => new PlaceTree(all, units)),
    allocate(300, census.frame.stratumSize),
    random,
  );
  for (const [name, responseRate] of [
    ["full credit", 1],
    ["blended", 0.7],
  ] as const) {
    yield study(`A balanced sample with 30% refusals, ${name}`, census, () => {
      const drawn = draw().filter(() => random.uniform() < 0.7);
      return {
        ...sampleAt(census, drawn),
        places: placesOnPlane(valuesAt(east, drawn), valuesAt(north, drawn)),
        responseRate,
      };
    });
  }
}

function* slips(title: string, census: Census, random: Random): Generator<Finding> {
  const draw = stratifiedSampler(
    census.members,
    allocate(120, census.frame.stratumSize).map((n) => Math.max(2, n)),
    random,
  );
  const table = new Tabulation(census.frame);
  for (const factor of [10, 0.1]) {
    const listed = Array.from({ length: replicates }, () => {
      const sample = sampleAt(census, draw());
      const grown = [...sample.y.keys()].filter((i) => sample.y[i] > 0);
      const slipped = grown[random.below(grown.length)];
      sample.y[slipped] *= factor;
      const sizes = reportEffects(table.fill(sample)).map(Math.abs);
      return Number(sizes.filter((size) => size > sizes[slipped]).length < 5);
    });
    yield {
      name: `${title}, one report of 120 multiplied by ${factor}`,
      figure: `among the five listed in ${formatPercent(mean(listed), 0)}`,
    };
  }
}

export const run: Workload = async function* () {
  const [census, segments] = [realYears("free-state")?.[1], illinoisSegments()];
  if (!census || !segments) {
    yield { name: "Returns", figure: "not run: see docs/reference/test-data.md" };
    return;
  }
  const random = new Random(1);
  yield* partlyObserved(census, random);
  yield* refusals(census, random);
  yield* slips("Free State", census, random);
  const strata = [...new Set(segments.map(({ stratum }) => stratum))];
  const illinois = takeCensus({
    areaCount: 1,
    stratumCount: strata.length,
    area: new Int32Array(segments.length),
    stratum: Int32Array.from(segments, ({ stratum }) => strata.indexOf(stratum)),
    y: Float64Array.from(segments, ({ corn }) => corn),
    x: [Float64Array.from(segments, (segment) => segment.mapped_corn)],
  });
  yield* slips("Illinois corn", illinois, random);
};
