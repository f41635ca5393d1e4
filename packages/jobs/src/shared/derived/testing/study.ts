/** Simulated samples at two dates, for the tests and the benchmark of derived figures' intervals. */
import { type EstimateRow, groupBy } from "@areaframe/base";
import { Random, sum } from "@areaframe/core/statistics";
import { IntervalTally } from "../../../../../core/src/simulation/testing/intervals.ts";
import { estimateMapAccuracy, estimateStratified } from "../../../framework/job-list.ts";
import { runJob } from "../../../framework/run-job.ts";

/** A stratum's hectares and points, and the shares of it that go "from to". The rest is forest at both dates. */
export type Stratum = [hectares: number, points: number, shares: Record<string, number>];

const burning = (early: number, late: number, cleared: number, back = 0) => ({
  "fire cleared": early,
  "forest fire": late,
  "forest cleared": cleared,
  "cleared forest": back,
});

// biome-ignore format: a table
export const populations: Record<string, Stratum[]> = {
  "common classes": [[3e5, 250, burning(0.15, 0.3, 0.25, 0.05)], [7e5, 350, burning(0.04, 0.07, 0.06, 0.04)]],
  "classes of 1%": [[2e4, 100, burning(0.2, 0.3, 0.3)], [3e4, 100, burning(0.02, 0.04, 0.04)], [95e4, 300, burning(0.001, 0.002, 0.002, 0.001)]],
  "classes of 0.1%": [[2e3, 100, burning(0.2, 0.3, 0.3)], [998e3, 300, burning(0.0002, 0.0005, 0.0003)]],
  "classes of 1%, without strata": [[1e6, 400, burning(0.004, 0.01, 0.008, 0.002)]],
  "60 points": [[15e4, 30, burning(0.2, 0.3, 0.25)], [85e4, 30, burning(0.01, 0.03, 0.02, 0.01)]],
};

const factors = { burnt: [300, 45], felled: [100, 10] };
const derive = ["share = fire / (fire + cleared)", "tonnes = burnt * fire + felled * cleared"];

export interface Study {
  strata: Stratum[];
  job: "map-accuracy" | "stratified";
  /** The points of a plot, which copy its first with a chance of a half. */
  plotSize?: number;
  replicates: number;
}

function truthsOf(strata: Stratum[]): Record<string, number> {
  const area = (label: string, d: number): number =>
    sum(
      strata.flatMap(([hectares, , shares]) =>
        Object.entries(shares).map(([pair, share]) => (pair.split(" ")[d] === label ? hectares * share : 0)),
      ),
    );
  const share = (d: number): number => area("fire", d) / (area("fire", d) + area("cleared", d));
  const tonnes = (d: number): number =>
    factors.burnt[0] * area("fire", d) + factors.felled[0] * area("cleared", d);
  return {
    "fire change": area("fire", 1) - area("fire", 0),
    "forest change": area("forest", 1) - area("forest", 0),
    "share area": share(1),
    "share change": share(1) - share(0),
    "tonnes area": tonnes(1),
    "tonnes change": tonnes(1) - tonnes(0),
  };
}

function sampleOf({ strata, plotSize = 1 }: Study, random: Random): Record<string, unknown>[] {
  const rows = strata.flatMap(([hectares, points, shares], stratum) => {
    const ends = Object.values(shares).map((_, k, all) => sum(all.slice(0, k + 1)));
    let first = "";
    return Array.from({ length: points }, (_, i) => {
      const chance = random.uniform();
      const own = Object.keys(shares)[ends.findIndex((end) => chance < end)] ?? "forest forest";
      if (i % plotSize === 0) first = own;
      const [t1, t2] = (plotSize > 1 && random.uniform() < 0.5 ? first : own).split(" ");
      return { stratum, t1, t2, hectares: hectares / points, unit: `${stratum} ${Math.floor(i / plotSize)}` };
    });
  });
  // A stratum of no account names every label, which a sample may otherwise lack.
  const names = ["fire", "cleared"].map((t, i) => ({
    stratum: -1,
    t1: t,
    t2: t,
    hectares: 1e-3 * (i + 1),
    unit: t,
  }));
  return [...rows, ...names];
}

function tallied(rows: Record<string, unknown>[]): Record<string, unknown>[] {
  const alike = groupBy(rows, ({ stratum, t1, t2 }) => `${stratum} ${t1} ${t2}`);
  return Array.from(alike.values(), ({ 0: { stratum, t1, t2 }, length }) => ({
    stratum,
    t1,
    t2,
    points: length,
  }));
}

/** For each figure, how often its 95% interval held, and its width over what is needed. A figure with no value is passed over. */
export async function derivedCoverage(
  study: Study,
): Promise<Record<string, { coverage: number; width: number }>> {
  const { strata, job, replicates } = study;
  const random = new Random(27);
  const truths = truthsOf(strata);
  const tallies = new Map(Object.entries(truths).map(([name, truth]) => [name, new IntervalTally([truth])]));
  const frame = [
    ...strata.map(([hectares], stratum) => ({ stratum, hectares })),
    { stratum: -1, hectares: 3e-3 },
  ];
  for (let replicate = 0; replicate < replicates; replicate++) {
    const drawn = Object.entries(factors).map(([name, [value, se]]) => ({
      name,
      value: value + se * random.normal(),
      se,
    }));
    const options = {
      sample: sampleOf(study, random),
      stratum: "stratum",
      dates: "t1,t2",
      derive,
      factors: drawn,
    };
    const { rows } = await (job === "stratified"
      ? runJob(estimateStratified, { ...options, weight: "hectares", cluster: "unit" })
      : runJob(estimateMapAccuracy, { ...options, sample: tallied(options.sample), count: "points", frame }));
    for (const { variable, measure, date, estimate, lower, upper } of rows as EstimateRow[])
      if (date === "t2" && estimate !== null)
        tallies.get(`${variable} ${measure}`)?.record(0, estimate, lower ?? -Infinity, upper ?? Infinity);
  }
  return Object.fromEntries(Array.from(tallies, ([name, tally]) => [name, tally.figures()]));
}

/** Shares of tree cover at two dates in 100,000 ha. Each grows by about 0.01, but a share of the pixels is `cleared`. */
export function coverSample(points: number, cleared: number, random: Random): Record<string, unknown> {
  const sample = Array.from({ length: points }, () => {
    const t1 = 0.6 + 0.3 * random.uniform();
    return { stratum: 1, t1, t2: random.uniform() < cleared ? 0 : t1 - 0.02 + 0.06 * random.uniform() };
  });
  return {
    sample,
    stratum: "stratum",
    frame: [{ stratum: 1, hectares: 1e5 }],
    dates: "t1,t2",
    continuous: true,
  };
}

/** The true change in the land of `coverSample`. */
export function coverChange(cleared: number): number {
  return 1e5 * (0.01 * (1 - cleared) - 0.75 * cleared);
}
