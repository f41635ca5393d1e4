/** The simulated scene of 268 million pixels, and its variants, which peers/count_scene.py describes and writes. */
import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { dataFolder, requirePeer, root } from "./harness.ts";

export const python = "/usr/bin/python3";
export const scenePixels = 16_384 ** 2;

const folder = join(dataFolder, "count");

/** The set that each file belongs to, where that is not its own name. */
const sets: Record<string, string> = {
  tiled_deflate: "scene",
  tiled_lzw: "scene",
  strip_lzw: "scene",
  counties: "scene",
  fields: "scene",
  zstd: "layouts",
  uint16: "layouts",
  float32: "layouts",
  degrees: "systems",
  utm: "systems",
  tenfold_later: "later",
};

function generate(set: string): void {
  const mark = join(folder, `${set}.done`);
  if (existsSync(mark)) return;
  if (set !== "scene") generate("scene");
  requirePeer("rasterio", [python, "-c", "import rasterio"], "python3-rasterio");
  const script = join(root, "benchmarks/peers/count_scene.py");
  if (spawnSync(python, [script, folder, set], { stdio: "inherit" }).status !== 0)
    throw new Error(`${script} failed.`);
  writeFileSync(mark, "");
}

/** The path of a file such as "counties.geojson", which is written first unless an earlier run finished doing so. */
export function sceneFile(name: string): string {
  const [stem] = name.split(".");
  generate(sets[stem] ?? stem);
  return join(folder, name);
}
