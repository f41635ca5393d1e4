/** `average` as a whole process, on generated Float32 terrain of 67 million pixels under 100 counties. */
import { join } from "node:path";
import { rowsOf } from "../counting.ts";
import {
  areaframe,
  assertAgree,
  requirePeer,
  root,
  speedup,
  timeProcesses,
  type Workload,
} from "../harness.ts";
import { python, sceneFile } from "../scene.ts";

export const run: Workload = async function* () {
  requirePeer("rasterio", [python, "-c", "import rasterio"], "python3-rasterio");
  const [raster, zones] = [sceneFile("heights.tif"), sceneFile("counties.geojson")];
  const [ours, peer] = timeProcesses([
    areaframe("average", raster, "--zones", zones, "--zone-id", "zone", "--format", "csv"),
    [python, join(root, "benchmarks/peers/average_rasterio.py"), raster, zones, "2"],
  ]);
  const found = rowsOf(ours);
  for (const [index, [zone, ...expected]] of rowsOf(peer).entries()) {
    const [, , pixels, , mean, minimum, maximum] = found[index];
    for (const [i, figure] of [pixels, mean, minimum, maximum].entries())
      assertAgree(`zone ${zone}`, Number(figure), Number(expected[i]), 1e-12);
  }
  yield speedup("Float32, deflate, against rasterio on two processes", ours, peer, 2);
};
