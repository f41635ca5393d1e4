/** The generated scene of 268 million pixels, read from a server on loopback that waits 50 ms before each reply. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Result } from "@areaframe/base";
import { atMost, count, multiple, rowsOf } from "../counting.ts";
import {
  areaframe,
  assertAgree,
  type Finding,
  requirePeer,
  root,
  speedup,
  type Timing,
  timeProcesses,
  type Workload,
} from "../harness.ts";
import { python, sceneFile } from "../scene.ts";

const rounds = 9;
const points = 300;
/** The mosaic has so many tiles of 400 pixels, which start at the scene's corner. */
const [across, down, side] = [40, 25, 400];

interface Server {
  url: string;
  /** What it has served since it was last asked. */
  tally(): Promise<{ requests: number; bytes: number }>;
}

/** No request for loopback may leave for a proxy. */
function direct(command: string[]): string[] {
  return ["env", "no_proxy=127.0.0.1", "NO_PROXY=127.0.0.1", ...command];
}

function assertSame(what: string, remote: Timing, local: Timing): void {
  if (remote.output !== local.output) throw new Error(`${what} differs from that of the local file.`);
}

function* wholeScene({ url }: Server, raster: string): Generator<Finding> {
  const zones = sceneFile("counties.geojson");
  const commands = [count(`${url}/tiled_deflate.tif`, zones), count(raster, zones)];
  const [remote, local] = timeProcesses(commands.map(direct), rounds);
  assertSame("The count", remote, local);
  yield atMost("counting the whole scene, time over the local file's", remote, local, 2, "seconds");
  yield multiple("its memory over the local file's", remote, local, "megabytes");
}

async function oneCounty({ url, tally }: Server, raster: string): Promise<Finding> {
  const counties = JSON.parse(readFileSync(sceneFile("counties.geojson"), "utf8"));
  const zones = join(dirname(raster), "county.geojson");
  writeFileSync(zones, JSON.stringify({ ...counties, features: [counties.features[44]] }));
  await tally();
  const [remote, local] = timeProcesses(
    [count(`${url}/tiled_deflate.tif`, zones), count(raster, zones)].map(direct),
    1,
  );
  assertSame("The county", remote, local);
  const { requests, bytes } = await tally();
  const share = (100 * bytes) / statSync(raster).size;
  const figure = `${share.toFixed(1)}% of the file, in ${requests} requests`;
  return { name: "one county of the hundred", figure, target: "under 5%", met: share < 5 };
}

/** Each point is labelled with the class that rasterio reads there, so the map must prove wholly right. */
function atPoints({ url }: Server, raster: string): Finding {
  const sample = join(dirname(raster), "remote-points.csv");
  const frame = join(dirname(raster), "remote-counts.csv");
  const draw = areaframe("draw", "points", raster, "--n", String(points), "--seed", "1", "--format", "csv");
  const [drawn, counted] = timeProcesses([draw, areaframe("count", raster, "--format", "csv")], 1);
  writeFileSync(frame, counted.output);
  writeFileSync(
    sample,
    `lon,lat,label\n${rowsOf(drawn)
      .map((row) => `${row.slice(1, 4)}\n`)
      .join("")}`,
  );
  const address = `${url}/tiled_deflate.tif`;
  const options = ["--raster", address, "--frame", frame, "--reference", "label", "--format", "json"];
  const peerScript = join(root, "benchmarks/peers/points_rasterio.py");
  const commands = [
    areaframe("estimate", "map-accuracy", sample, ...options),
    [python, peerScript, address, sample],
  ];
  const [ours, peer] = timeProcesses(commands.map(direct), 3);
  const classes = peer.output.trim().split("\n");
  assertAgree(
    "the classes by rasterio",
    rowsOf(drawn).filter((row, i) => row[3] === classes[i]).length,
    points,
    0,
  );
  assertAgree("the classes read", JSON.parse(ours.output).details.overallAccuracy.estimate, 1);
  return speedup(`estimate map-accuracy at ${points} points, against rasterio's sample`, ours, peer, 5);
}

function writeMosaic(raster: string, folder: string): void {
  if (existsSync(join(folder, "all.vrt"))) return;
  requirePeer("GDAL", [python, "-c", "import osgeo"], "python3-gdal");
  mkdirSync(folder, { recursive: true });
  const script = `import sys
from osgeo import gdal
names = [f"{i}.tif" for i in range(${across * down})]
for i, name in enumerate(names):
    window = [${side} * (i % ${across}), ${side} * (i // ${across}), ${side}, ${side}]
    gdal.Translate(name, sys.argv[1], srcWin=window, creationOptions=["TILED=YES", "COMPRESS=DEFLATE"])
gdal.BuildVRT("all.vrt", names)`;
  if (spawnSync(python, ["-c", script, raster], { cwd: folder, stdio: "inherit" }).status !== 0)
    throw new Error("The mosaic could not be written.");
}

async function inMosaic({ url, tally }: Server, raster: string): Promise<Finding> {
  const folder = join(dirname(raster), "mosaic");
  writeMosaic(raster, folder);
  const counties = JSON.parse(readFileSync(sceneFile("counties.geojson"), "utf8"));
  const [west, north] = counties.features[0].geometry.coordinates[0][0];
  const corners = [
    [5.2, 5.3],
    [6.8, 5.1],
    [6.7, 6.9],
    [5.1, 6.6],
    [5.2, 5.3],
  ];
  const ring = corners.map(([x, y]) => [west + 30 * side * x, north - 30 * side * y]);
  const county = { ...counties.features[0], geometry: { type: "Polygon", coordinates: [ring] } };
  const zones = join(folder, "county.geojson");
  writeFileSync(zones, JSON.stringify({ ...counties, features: [county] }));
  await tally();
  const commands = [`${url}/mosaic/all.vrt`, raster].map((map) =>
    direct(count(map, zones, "--format", "json")),
  );
  const [remote, local]: Result[] = timeProcesses(commands, 1).map(({ output }) => JSON.parse(output));
  if (JSON.stringify(remote.rows) !== JSON.stringify(local.rows))
    throw new Error("The mosaic's count differs.");
  const opened = remote.details.inputs?.filter(({ name }) => name.endsWith(".tif")).length;
  const figure = `${opened} tiles opened, in ${(await tally()).requests} requests with the VRT's own`;
  return { name: "a county that touches 4 of a VRT's 1,000 tiles", figure, target: "4", met: opened === 4 };
}

export const run: Workload = async function* () {
  requirePeer("rasterio", [python, "-c", "import rasterio"], "python3-rasterio");
  const raster = sceneFile("tiled_deflate.tif");
  const script = join(root, "benchmarks/peers/slow_server.py");
  const child = spawn(python, [script, dirname(raster), "50"], { stdio: ["ignore", "pipe", "inherit"] });
  try {
    const url = `http://127.0.0.1:${Number(await once(child.stdout, "data"))}`;
    const server: Server = { url, tally: async () => (await fetch(`${url}/-/tally`)).json() };
    yield* wholeScene(server, raster);
    yield await oneCounty(server, raster);
    yield await inMosaic(server, raster);
    yield atPoints(server, raster);
  } finally {
    child.kill();
  }
};
