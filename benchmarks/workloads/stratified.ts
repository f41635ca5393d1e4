/** `evaluate stratified` beside a loop of R's survey package: samples of 300 from 3,000 units in four strata. */
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "@areaframe/core/statistics";
import {
  areaframe,
  assertAgree,
  dataFolder,
  requirePeer,
  speedup,
  timeProcesses,
  type Workload,
} from "../harness.ts";

const replicates = 500_000;
const peerReplicates = 500;

function writePopulation(path: string): void {
  const random = new Random(1);
  const lines = [200, 1000, 1400, 400].flatMap((size, h) =>
    Array.from({ length: size }, () => {
      const x = Math.round(100 * (h + 1) * Math.exp(0.6 * random.normal()));
      return `s${h},${x},${Math.round(x * Math.exp(0.2 * random.normal()))}`;
    }),
  );
  writeFileSync(path, `stratum,x,y\n${lines.join("\n")}\n`);
}

function outputOf([program, ...words]: string[]): string {
  return execFileSync(program, words, { encoding: "utf8", stdio: "pipe" });
}

export const run: Workload = async function* () {
  requirePeer("R's survey package", ["Rscript", "-e", "library(survey)"], "r-cran-survey");
  const [population, sample] = ["population", "sample"].map((name) =>
    join(dataFolder, `stratified-${name}.csv`),
  );
  writePopulation(population);
  const design = [population, "--stratum", "stratum", "--n", "300"];
  outputOf(areaframe("draw", "stratified", ...design, "--seed", "1", "--out", sample));
  const columns = ["--stratum", "stratum", "--weight", "weight", "--y", "y"];
  const [answer] = JSON.parse(
    outputOf(areaframe("estimate", "stratified", sample, ...columns, "--format", "json")),
  ).rows;

  const evaluate = areaframe(
    "evaluate",
    "stratified",
    ...design,
    "--y",
    "y",
    "--x",
    "x",
    "--format",
    "json",
    "--replicates",
    String(replicates),
  );
  const loop = ["Rscript", "benchmarks/peers/stratified.R", population, sample, String(peerReplicates)];
  const [threaded, single, peer] = timeProcesses([evaluate, [...evaluate, "--threads", "1"], loop], 3);
  const [total, se, peerSeconds] = peer.output.trim().split(" ").map(Number);
  assertAgree("the total", answer.estimate, total);
  assertAgree("the standard error", answer.se, se);
  const [{ closedForm, overSamples }] = JSON.parse(threaded.output).details.comparisons;
  assertAgree("the simulated variance and its closed form", overSamples.variance, closedForm.variance, 0.01);

  // Our time is the whole process, with five estimators; R's is its loop alone, with one.
  yield speedup("a replicate, against R survey", threaded.seconds / replicates, peerSeconds, 300);
  yield speedup("the same on one thread", single.seconds / replicates, peerSeconds);
  yield {
    name: "replicates a second",
    figure: Math.round(replicates / threaded.seconds).toLocaleString("en"),
  };
};
