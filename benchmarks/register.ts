/** Counts of simulated registers of fields, which peers/fields_register.py describes and writes. */
import { spawnSync } from "node:child_process";
import { createReadStream, existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import {
  areaframe,
  assertAgree,
  dataFolder,
  requirePeer,
  root,
  type Timing,
  timeProcesses,
} from "./harness.ts";
import { python, sceneFile } from "./scene.ts";

const folder = join(dataFolder, "fields");
const fieldsInScene = 500_000;

/** The path of the register for a map of so many scenes, which is written first if it is missing. */
function registerFile(across: number, down: number): string {
  const path = join(folder, `${across * down * fieldsInScene}.gpkg`);
  if (existsSync(path)) return path;
  requirePeer("GDAL for Python", [python, "-c", "import osgeo, rasterio"], "python3-gdal python3-rasterio");
  mkdirSync(folder, { recursive: true });
  const script = join(root, "benchmarks/peers/fields_register.py");
  const words = [script, path, ...[fieldsInScene, across, down].map(String)];
  if (spawnSync(python, words, { stdio: "inherit" }).status !== 0) throw new Error(`${script} failed.`);
  return path;
}

/** Times a count by coverage that is saved as CSV, and holds its hectares to the polygons' own area. */
export async function timeRegister(
  size: "scene" | "tenfold",
  rounds: number,
): Promise<Timing & { rows: number }> {
  const zones = size === "scene" ? registerFile(1, 1) : registerFile(2, 5);
  const raster = sceneFile(size === "scene" ? "tiled_deflate.tif" : "tenfold.tif");
  const out = join(folder, "counts.csv");
  const words = ["count", raster, "--zones", zones, "--zone-id", "zone", "--rule", "coverage", "--out", out];
  const [timing] = timeProcesses([areaframe(...words)], rounds);
  let rows = -1;
  let hectares = 0;
  for await (const line of createInterface(createReadStream(out)))
    if (rows++ >= 0) hectares += Number(line.slice(line.lastIndexOf(",") + 1));
  rmSync(out);
  assertAgree(
    "the fields' hectares",
    hectares,
    Number(readFileSync(zones.replace(/gpkg$/, "hectares"), "utf8")),
  );
  return { ...timing, rows };
}
