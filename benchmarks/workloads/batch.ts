/** `batch` beside a shell loop over the same commands: many small estimates, and counts of one map. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "@areaframe/core/statistics";
import { writeGeoTiff } from "@areaframe/geo/raster";
import { commandWords, findJob } from "@areaframe/jobs";
import {
  areaframe,
  assertAgree,
  dataFolder,
  describeTiming,
  root,
  speedup,
  timeProcesses,
  type Workload,
} from "../harness.ts";

type Line = { job: string } & Record<string, unknown>;

const folder = join(dataFolder, "batch");
const out = join(folder, "out");

function writeScene(): { raster: string; zones: string } {
  const [side, pixelSize, north] = [6000, 30, 2_000_000];
  const random = new Random(1);
  const pixels = new Uint8Array(side * side);
  for (let at = 0; at < pixels.length; at += 8)
    pixels.fill(Math.abs(Math.round(8 * random.normal())), at, at + 8);
  const [raster, zones] = ["map.tif", "zones.geojson"].map((name) => join(folder, name));
  writeFileSync(
    raster,
    writeGeoTiff({ width: side, height: side, pixels, west: 0, north, pixelSize, epsg: 5070 }),
  );
  const step = (side * pixelSize) / 10;
  const features = Array.from({ length: 100 }, (_, name) => {
    const [x, y] = [(name % 10) * step, north - Math.floor(name / 10) * step];
    const ring = [
      [x, y],
      [x, y - step],
      [x + step, y - step],
      [x + step, y],
      [x, y],
    ];
    return { type: "Feature", properties: { name }, geometry: { type: "Polygon", coordinates: [ring] } };
  });
  const crs = { type: "name", properties: { name: "EPSG:5070" } };
  writeFileSync(zones, JSON.stringify({ type: "FeatureCollection", crs, features }));
  return { raster, zones };
}

/** Times the batch from an empty folder, then again with nothing to do, and its first job as a command. */
async function* compare(name: string, lines: Line[], figure: string): ReturnType<Workload> {
  const file = join(folder, "jobs.jsonl");
  writeFileSync(file, lines.map((line, id) => JSON.stringify({ ...line, id })).join("\n"));
  const [{ job, ...options }] = lines;
  const batch = areaframe("batch", file, "--out", out);
  const single = areaframe(...commandWords(findJob(job), options), "--format", "json");
  const [, fresh, again, alone] = timeProcesses([["rm", "-rf", out], batch, batch, single], 3);
  const saved = readFileSync(join(out, "results/0.json"), "utf8");
  assertAgree(name, JSON.parse(saved).rows[0][figure], JSON.parse(alone.output).rows[0][figure], 0);
  yield speedup(`${name}, against ${lines.length} times one command`, fresh, alone.seconds * lines.length);
  yield { name: "the same batch again, with nothing to do", figure: describeTiming(again) };
}

export const run: Workload = async function* () {
  mkdirSync(folder, { recursive: true });
  const sample = join(root, "examples/stratified/sample.csv");
  const estimate = { job: "estimate stratified", sample, stratum: "stratum", y: "corn", weight: "weight" };
  const estimates = Array.from({ length: 1000 }, (_, i) => ({ ...estimate, confidence: 0.8 + i / 10_000 }));
  yield* compare("1,000 small estimates", estimates, "upper");

  const count = { job: "count", ...writeScene(), zoneId: "name" };
  const counts = Array.from({ length: 20 }, (_, value) => ({ ...count, classes: [value] }));
  yield* compare("20 counts of one 36 Mpx map", counts, "pixels");
};
