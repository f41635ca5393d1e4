/** The intervals of change between years, on real change where the outside data is present, and on simulated change. */
import { formatNumber, formatPercent } from "@areaframe/base";
import { nextYear } from "../../packages/core/src/change/testing/land.ts";
import { type ChangeTrial, type Held, tryChange } from "../../packages/core/src/change/testing/study.ts";
import { allocate } from "../../packages/core/src/sampling/index.ts";
import { type Census, takeCensus } from "../../packages/core/src/small-area/index.ts";
import { crops, simulateLand, unevenSample } from "../../packages/core/src/small-area/testing/land.ts";
import { outsideCells } from "../design-coverage.ts";
import type { Finding, Workload } from "../harness.ts";

const replicates = Number(process.env.REPLICATES ?? 2000);

/** A province's cropland in 2007 and in 2011, with one map for both. Its areas make four districts. */
export function realYears(province: string): Census[] | undefined {
  const [header, ...rows] = outsideCells(`data/real-errors/${province}.csv`) ?? [];
  if (!header) return undefined;
  const column = (name: string): Float64Array =>
    Float64Array.from(rows, (row) => Number(row[header.indexOf(name)]));
  const [area, stratum] = ["area", "stratum"].map((name) => {
    const names = [...new Set(column(name))].sort((a, b) => a - b);
    return { count: names.length, codes: Int32Array.from(column(name), (own) => names.indexOf(own)) };
  });
  return ["true_2007", "true_2011"].map((year) =>
    takeCensus({
      areaCount: area.count,
      stratumCount: stratum.count,
      area: area.codes,
      stratum: stratum.codes,
      y: column(year),
      x: [column("mapped")],
      district: Int32Array.from({ length: area.count }, (_, k) => Math.floor((4 * k) / area.count)),
    }),
  );
}

function describe({ region, districts, areas, low }: Held): string {
  const [whole, some, each] = [region, districts, areas].map(
    ({ coverage, halfWidth }) => `${formatPercent(coverage)} ±${formatNumber(halfWidth, 3)}`,
  );
  return `region ${whole}, districts ${some}, areas ${each} (${low} low)`;
}

function* findings(title: string, trial: ChangeTrial, target: number): Generator<Finding> {
  for (const [name, held] of Object.entries(trial)) {
    const met = Math.min(held.region.coverage, held.areas.coverage) >= target;
    const isJudged = name !== "independent" && name !== "level";
    yield {
      name: `${title}: ${name}`,
      figure: describe(held),
      ...(isJudged && { target: formatPercent(target, 0), met }),
    };
  }
}

export const run: Workload = async function* () {
  for (const province of ["free-state", "western-cape"]) {
    const years = realYears(province);
    if (!years) {
      yield { name: province, figure: "not run: see docs/reference/test-data.md" };
      continue;
    }
    const designs = [0, 0.2, 0.5, 0.8, 1].map((keep) => [300, keep]).concat([[100, 0.8]]);
    for (const [n, keep] of designs) {
      const trial = tryChange(years, allocate(n, years[0].frame.stratumSize), keep, replicates);
      yield* findings(
        `${province}, n = ${n}, ${formatPercent(keep, 0)} kept`,
        trial,
        province === "free-state" ? 0.93 : 0.9,
      );
    }
  }
  for (const [i, [name, crop]] of Object.entries(crops).entries()) {
    for (const [changed, count] of [
      [0.1, 2],
      [0.85, 2],
      [0.1, 6],
    ]) {
      const years = [simulateLand(crop, i + 1)];
      while (years.length < count) years.push(nextYear(years[years.length - 1], changed, years.length));
      const title = `Simulated, ${name}, ${formatPercent(changed, 0)} of segments change, year ${count}`;
      yield* findings(title, tryChange(years, unevenSample, 0.8, replicates), 0.9);
    }
  }
  const thin = simulateLand(crops["a cover of the thinly sampled land"], 101);
  yield* findings(
    "Simulated, a cover of the thinly sampled land, with twenty matches there",
    tryChange([thin, nextYear(thin, 0.1, 101)], [50, 40, 30, 29], 0.7, replicates),
    0.9,
  );
};
