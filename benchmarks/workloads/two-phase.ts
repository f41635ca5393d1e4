/** `estimate two-phase` as a whole process: against R survey's `twophase`, and alone on a million tracts. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "@areaframe/core/statistics";
import {
  areaframe,
  assertAgree,
  dataFolder,
  describeTiming,
  requirePeer,
  root,
  speedup,
  timeProcesses,
  type Workload,
} from "../harness.ts";

const tractsPerSegment = 7;
const segmentWeight = 300;

interface Survey {
  path: string;
  populationSegments: number;
  command: string[];
  /** Equation (1), summed here as the tracts are made. */
  total: number;
}

/** As in Cochran and Huddleston's Ohio survey: about seven tracts a segment, nine strata, and a fifth subsampled. */
function writeSurvey(tracts: number): Survey {
  const random = new Random(1);
  const strata = Array.from({ length: 9 }, () => ({ found: 0, taken: 0, sum: 0 }));
  const lines = ["segment,stratum,y"];
  let segment = 1;
  for (let tract = 0; tract < tracts; tract++) {
    if (tract > 0 && random.below(tractsPerSegment) === 0) segment++;
    const h = random.below(strata.length);
    const y = random.below(5) === 0 ? random.below(40 * (h + 1)) : undefined;
    strata[h].found++;
    strata[h].taken += y === undefined ? 0 : 1;
    strata[h].sum += y ?? 0;
    lines.push(`${segment},${h + 1},${y ?? ""}`);
  }
  const path = join(dataFolder, `two-phase-${tracts}.csv`);
  writeFileSync(path, `${lines.join("\n")}\n`);
  const populationSegments = segment * segmentWeight;
  const flags = `--segment segment --stratum stratum --y y --format json --sampled-segments ${segment} --population-segments ${populationSegments}`;
  return {
    path,
    populationSegments,
    command: areaframe("estimate", "two-phase", path, ...flags.split(" ")),
    total: segmentWeight * strata.reduce((total, { found, taken, sum }) => total + (found / taken) * sum, 0),
  };
}

export const run: Workload = async function* () {
  const large = writeSurvey(1_000_000);
  const [alone] = timeProcesses([large.command], 3);
  assertAgree("the total of a million tracts", JSON.parse(alone.output).rows[0].estimate, large.total);
  yield { name: "a million tracts", figure: describeTiming(alone), target: "3 s", met: alone.seconds <= 3 };

  requirePeer("R survey", ["Rscript", "-e", "library(survey)"], "r-cran-survey");
  const { command, path, populationSegments } = writeSurvey(25_000);
  const peer = ["Rscript", join(root, "benchmarks/peers/two-phase.R"), path, String(populationSegments)];
  const [ours, theirs] = timeProcesses([command, peer], 2);
  const [row] = JSON.parse(ours.output).rows;
  const [total, variance] = theirs.output.trim().split(" ").map(Number);
  assertAgree("the total", row.estimate, total);
  assertAgree("its variance", row.variance, variance);
  yield speedup("25,000 tracts against R survey's twophase", ours, theirs, 30);
};
