/** How often the intervals of changes, shares and products with factors hold. */
import { type EstimateRow, formatFixed, formatPercent, groupBy } from "@areaframe/base";
import { Random, sum } from "@areaframe/core/statistics";
import { runJob } from "@areaframe/jobs";
import { estimateMapAccuracy, estimateStratified } from "@areaframe/jobs/framework/job-list";
import { IntervalTally } from "../../packages/core/src/simulation/testing/intervals.ts";
import {
  coverChange,
  coverSample,
  derivedCoverage,
  populations,
  type Stratum,
} from "../../packages/jobs/src/shared/derived/testing/study.ts";
import { outsideCells } from "../design-coverage.ts";
import type { Finding, Workload } from "../harness.ts";

const [replicates, least] = [600, 0.93];

function findingOf(name: string, figures: Record<string, { coverage: number; width: number }>): Finding {
  const each = Object.entries(figures).map(
    ([figure, { coverage, width }]) => `${figure} ${formatPercent(coverage)} (${formatFixed(width, 2)}×)`,
  );
  const met = Object.values(figures).every(({ coverage }) => coverage >= least);
  return { name, figure: each.join(", "), target: formatPercent(least, 0), met };
}

type Segment = { stratum: string; crop2007: number; crop2011: number };

/** A province's segments of 400 ha, in strata by a real map, with their hectares of fields in two years. */
function segmentsOf(province: string): Segment[][] | undefined {
  const [header, ...lines] = outsideCells(`data/real-errors/${province}.csv`) ?? [];
  if (!header) return undefined;
  const [stratum, early, late] = ["stratum", "true_2007", "true_2011"].map((name) => header.indexOf(name));
  const segments = lines.map((cells) => ({
    stratum: cells[stratum],
    crop2007: Number(cells[early]),
    crop2011: Number(cells[late]),
  }));
  return [...groupBy(segments, (own) => own.stratum).values()];
}

/** The same land as points, 200 in each stratum. The study's "fire" stands for fields, and "cleared" for those given up. */
function pointsOf(strata: Segment[][]): Stratum[] {
  return strata.map((own) => {
    const share = (area: (segment: Segment) => number): number => sum(own.map(area)) / (400 * own.length);
    const shares = {
      "fire fire": share(({ crop2007, crop2011 }) => Math.min(crop2007, crop2011)),
      "forest fire": share(({ crop2007, crop2011 }) => Math.max(0, crop2011 - crop2007)),
      "fire cleared": share(({ crop2007, crop2011 }) => Math.max(0, crop2007 - crop2011)),
    };
    return [400 * own.length, 200, shares];
  });
}

async function segmentCoverage(strata: Segment[][], n: number): Promise<Parameters<typeof findingOf>[1]> {
  const [early, late] = (["crop2007", "crop2011"] as const).map((year) =>
    sum(strata.flat().map((own) => own[year])),
  );
  const tallies = { change: new IntervalTally([late - early]), ratio: new IntervalTally([late / early]) };
  const frame = strata.map((own) => ({ stratum: own[0].stratum, segments: own.length }));
  const derive = ["change = crop2011 - crop2007", "ratio = crop2011 / crop2007"];
  const random = new Random(27);
  for (let replicate = 0; replicate < replicates; replicate++) {
    const sample = strata.flatMap((own) => random.sample(own.length, n).map((i) => own[i]));
    const options = {
      sample,
      frame,
      stratum: "stratum",
      frameSize: "segments",
      y: "crop2007,crop2011",
      derive,
    };
    const rows = (await runJob(estimateStratified, options)).rows.slice(-2) as EstimateRow[];
    for (const [i, tally] of Object.values(tallies).entries())
      tally.record(0, rows[i].estimate ?? 0, rows[i].lower ?? -Infinity, rows[i].upper ?? Infinity);
  }
  return { change: tallies.change.figures(), ratio: tallies.ratio.figures() };
}

async function evenChange(cleared: number, interval: string): Promise<Finding> {
  const [tally, random] = [new IntervalTally([coverChange(cleared)]), new Random(27)];
  let [widths, flagged] = [0, 0];
  for (let replicate = 0; replicate < replicates; replicate++) {
    const { rows } = await runJob(estimateMapAccuracy, { ...coverSample(200, cleared, random), interval });
    const { estimate, lower, upper, flags } = rows.find(({ measure }) => measure === "change") as EstimateRow;
    tally.record(0, Number(estimate), Number(lower), Number(upper));
    widths += Number(upper) - Number(lower);
    flagged += Number(flags.includes("may-be-hidden"));
  }
  return {
    name: `an even change in shares, ${formatPercent(cleared)} cleared, ${interval}`,
    figure: `holds ${formatPercent(tally.figures().coverage)}, ${formatFixed(widths / replicates, 0)} ha wide, flagged in ${formatPercent(flagged / replicates)}`,
  };
}

export const run: Workload = async function* () {
  for (const cleared of [0, 0.005, 0.01])
    for (const interval of ["robust", "textbook"]) yield await evenChange(cleared, interval);
  const cases = Object.entries(populations);
  for (const province of ["western-cape", "free-state"]) {
    const strata = segmentsOf(province);
    if (!strata) continue;
    cases.push([`${province} as points`, pointsOf(strata)]);
    for (const n of [35, 135])
      yield findingOf(`${province}, ${n} segments a stratum`, await segmentCoverage(strata, n));
  }
  for (const job of ["map-accuracy", "stratified"] as const)
    for (const [name, strata] of cases)
      yield findingOf(`${name}, ${job}`, await derivedCoverage({ strata, job, replicates }));
  for (const [name, strata] of cases.slice(0, 2))
    yield findingOf(
      `${name}, plots of 5`,
      await derivedCoverage({ strata, job: "stratified", plotSize: 5, replicates }),
    );
};
