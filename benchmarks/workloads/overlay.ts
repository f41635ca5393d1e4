/** `overlay` as a whole process, on two dates of the generated scene of 268 million pixels. */
import { statSync } from "node:fs";
import { join } from "node:path";
import { atMost, multiple, pixelsIn, rowsOf } from "../counting.ts";
import {
  areaframe,
  assertAgree,
  dataFolder,
  requirePeer,
  root,
  speedup,
  timeProcesses,
  type Workload,
} from "../harness.ts";
import { python, sceneFile, scenePixels } from "../scene.ts";

const mostMegabytes = 300;
const change = [
  "loss: before = 1 and after != 1",
  "buffer: before = 1 and near(loss, 2)",
  "kept: before = 1",
  "other",
];
/** Strata round the borders of one class, with the far land by its own class. */
const borders = [
  "edge: map = 1 and near(map != 1, 2)",
  "core: map = 1",
  "near: near(map = 1, 2)",
  "mid: near(map = 1, 10)",
  ...[5, 176, 141, 24, 36, 37, 121, 122, 111, 190].map((value) => `far ${value}: map = ${value}`),
  "far",
];
const areSame =
  "import sys, rasterio; a, b = (rasterio.open(f).read(1) for f in sys.argv[1:]); sys.exit(int((a != b).any()))";

function overlay(layers: string[], rules: string[] = [], ...more: string[]): string[] {
  return areaframe(
    "overlay",
    ...layers,
    ...rules.flatMap((rule) => ["--class", rule]),
    "--format",
    "csv",
    ...more,
  );
}

export const run: Workload = async function* () {
  requirePeer("rasterio", [python, "-c", "import rasterio"], "python3-rasterio");
  const [before, after] = [sceneFile("tiled_deflate.tif"), sceneFile("later.tif")];
  const layers = [`before=${before}`, `after=${after}`];
  const files = ["strata.tif", "peer_strata.tif"].map((name) => join(dataFolder, name));
  const [ours, peer] = timeProcesses([
    overlay(layers, change, "--out", files[0]),
    [python, join(root, "benchmarks/peers/overlay_rasterio.py"), before, after, "1", "2", files[1], "2"],
  ]);
  for (const [name, pixels] of rowsOf(peer))
    assertAgree(`class ${name}`, pixelsIn(ours, name), Number(pixels), 0);
  timeProcesses([[python, "-c", areSame, ...files]], 1);
  yield speedup("two dates with a buffer, saved, against rasterio on two processes", ours, peer, 2);
  const figure = `${Math.round(ours.megabytes)} MB`;
  yield {
    name: "its memory",
    figure,
    target: `under ${mostMegabytes} MB`,
    met: ours.megabytes < mostMegabytes,
  };
  yield {
    name: "its file",
    figure: files.map((file) => `${(statSync(file).size / 1e6).toFixed(1)} MB`).join(" against "),
  };

  const [table, strata, count] = timeProcesses([
    overlay(layers),
    overlay([`map=${before}`], borders),
    areaframe("count", before, "--format", "csv"),
  ]);
  assertAgree("the from-to table's pixels", pixelsIn(table), scenePixels, 0);
  assertAgree(
    "the edge and the core",
    pixelsIn(strata, "1") + pixelsIn(strata, "2"),
    pixelsIn(count, "1"),
    0,
  );
  yield atMost("a from-to table, time over a count", table, count, 3, "seconds");
  yield multiple("15 strata with buffers of 2 and 10, time over a count", strata, count);

  const tenfold = [`before=${sceneFile("tenfold.tif")}`, `after=${sceneFile("tenfold_later.tif")}`];
  const [large] = timeProcesses([overlay(tenfold, change, "--out", files[0])], 1);
  assertAgree("the loss on ten times the pixels", pixelsIn(large, "1"), 10 * pixelsIn(ours, "1"), 0);
  yield atMost("ten times the pixels, saved, memory over the scene's", large, ours, 1.25, "megabytes");
};
