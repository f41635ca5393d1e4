/** `draw points` as a whole process, on the generated scene of 268 million pixels. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { atMost, rowsOf } from "../counting.ts";
import {
  areaframe,
  assertAgree,
  describeTiming,
  type Finding,
  requirePeer,
  root,
  speedup,
  type Timing,
  timeProcesses,
  type Workload,
} from "../harness.ts";
import { sceneFile } from "../scene.ts";

const points = 2000;
const classes = 16;
const mostRatio = 1.5;
const rounds = 15;

function draw(raster: string, ...more: string[]): string[] {
  return areaframe(
    "draw",
    "points",
    raster,
    "--n",
    String(points),
    "--allocation",
    "equal",
    "--seed",
    "1",
    "--format",
    "csv",
    ...more,
  );
}

function assertInClasses(raster: string, drawn: Timing): void {
  const rows = rowsOf(drawn);
  const input = rows.map(([, lon, lat]) => `${lon} ${lat}\n`).join("");
  const found = spawnSync("gdallocationinfo", ["-valonly", "-wgs84", raster], {
    input,
    encoding: "utf8",
  }).stdout.split("\n");
  assertAgree(
    "the points in their class by GDAL",
    rows.filter((row, i) => row[3] === found[i]).length,
    points,
    0,
  );
}

function besideCount(name: string, raster: string): [Finding, Timing] {
  const [ours, count] = timeProcesses([draw(raster), areaframe("count", raster, "--format", "csv")], rounds);
  assertInClasses(raster, ours);
  return [atMost(name, ours, count, mostRatio, "seconds"), ours];
}

export const run: Workload = async function* () {
  requirePeer("GDAL", ["gdalinfo", "--version"], "gdal-bin");
  const raster = sceneFile("tiled_deflate.tif");
  const [finding, ours] = besideCount("2,000 points, time over a count of the whole map", raster);
  yield finding;
  yield besideCount("the same on a map in degrees", sceneFile("degrees.tif"))[0];
  const [large] = timeProcesses([draw(sceneFile("tenfold.tif"))], 1);
  yield { name: "ten times the pixels", figure: `${describeTiming(large)} against ${describeTiming(ours)}` };

  const alongBorders = (file: string): string[] => draw(file, "--borders", "1");
  const [bordered, count] = timeProcesses(
    [alongBorders(raster), areaframe("count", raster, "--format", "csv")],
    5,
  );
  yield atMost("the same with --borders", bordered, count, 4, "seconds");
  const [tenfold] = timeProcesses([alongBorders(sceneFile("tenfold.tif"))], 1);
  yield atMost("its memory on ten times the pixels", tenfold, bordered, 1.5, "megabytes");

  requirePeer("terra", ["Rscript", "-e", "library(terra)"], "r-cran-terra");
  const [terra] = timeProcesses(
    [["Rscript", join(root, "benchmarks/peers/points_terra.R"), raster, String(points / classes)]],
    1,
  );
  const [drawn, strata] = terra.output.trim().split(/\s+/).slice(-2).map(Number);
  assertAgree("the classes", new Set(rowsOf(ours).map((row) => row[3])).size, strata, 0);
  yield speedup(`against terra's stratified spatSample, which found ${drawn} points`, ours, terra);
};
