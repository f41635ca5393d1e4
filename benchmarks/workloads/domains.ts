/** `estimate stratified --area` beside R's `svyby`, and alone at a size that takes R too long. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { EstimateRow } from "@areaframe/base";
import { Random } from "@areaframe/core/statistics";
import {
  areaframe,
  assertAgree,
  dataFolder,
  describeTiming,
  requirePeer,
  speedup,
  timeProcesses,
  type Workload,
} from "../harness.ts";

const strata = 50;
const postStrata = 8;

/** Plots of four points with unequal weights. Returns the file, and the totals of x and z that it estimates. */
function writeSample(rows: number, areas: number): { path: string; totals: number[]; size: number } {
  const random = new Random(1);
  const lines = ["plot,stratum,area,mapped,weight,x,z,y"];
  const totals = [0, 0];
  let size = 0;
  for (let plot = 0; plot < rows / 4; plot++) {
    const [area, weight] = [random.below(areas), 10 + random.below(90)];
    for (let point = 0; point < 4; point++) {
      const [x, z] = [random.below(200), random.below(50)];
      const y = (x * Math.exp(0.3 * random.normal())).toFixed(1);
      lines.push(`${plot},${plot % strata},${area},${random.below(postStrata)},${weight},${x},${z},${y}`);
      totals[0] += weight * x;
      totals[1] += weight * z;
      size += weight;
    }
  }
  const path = join(dataFolder, `domains-${rows}.csv`);
  writeFileSync(path, `${lines.join("\n")}\n`);
  return { path, totals, size };
}

function writeSizes(column: string, count: number, size: number): string {
  const path = join(dataFolder, `domains-${column}.csv`);
  const lines = Array.from({ length: count }, (_, group) => `${group},${size / count}\n`);
  writeFileSync(path, `${column},size\n${lines.join("")}`);
  return path;
}

function estimate(path: string, ...more: string[]): string[] {
  const design = ["--stratum", "stratum", "--cluster", "plot", "--weight", "weight"];
  return areaframe(
    "estimate",
    "stratified",
    path,
    ...design,
    "--y",
    "y",
    "--area",
    "area",
    "--format",
    "json",
    ...more,
  );
}

export const run: Workload = async function* () {
  const { path, totals, size } = writeSample(1e6, 3000);
  const known = [
    [
      "--frame",
      writeSizes("stratum", strata, size),
      "--frame-size",
      "size",
      "--x",
      "x,z",
      "--x-total",
      totals.join(","),
    ],
    ["--post-stratum", "mapped", "--post-frame", writeSizes("mapped", postStrata, size)],
  ].flat();
  const [plain, all] = timeProcesses([estimate(path), estimate(path, ...known)], 3);
  yield {
    name: "a million rows in 3,000 areas",
    figure: describeTiming(plain),
    target: "5 s",
    met: plain.seconds <= 5,
  };
  yield { name: "the same, also post-stratified and calibrated", figure: describeTiming(all) };

  requirePeer("R's survey package", ["Rscript", "-e", "library(survey)"], "r-cran-survey");
  const small = writeSample(1e5, 300).path;
  const [ours, peer] = timeProcesses([estimate(small), ["Rscript", "benchmarks/peers/domains.R", small]], 1);
  const [seconds, ...lines] = peer.output.trim().split("\n");
  const rows = new Map((JSON.parse(ours.output).rows as EstimateRow[]).map((row) => [row.area, row]));
  for (const [area, total, se] of lines.map((line) => line.split(" "))) {
    assertAgree(`the total of area ${area}`, Number(rows.get(area)?.estimate), Number(total));
    assertAgree(`the standard error of area ${area}`, Number(rows.get(area)?.se), Number(se));
  }
  // Our time is the whole process; R's is svyby alone, without reading the file or declaring the design.
  yield speedup("100,000 rows in 300 areas, against svyby", ours, Number(seconds));
};
