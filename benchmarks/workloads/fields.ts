/** `count` as a whole process, on many small fields. */
import { countOf } from "@areaframe/base";
import { assertSameCounts, count, rasterio } from "../counting.ts";
import { describeTiming, requirePeer, speedup, timeProcesses, type Workload } from "../harness.ts";
import { timeRegister } from "../register.ts";
import { python, sceneFile } from "../scene.ts";

const mostMegabytes = 600;
const rounds = 15;

export const run: Workload = async function* () {
  requirePeer("rasterio", [python, "-c", "import rasterio"], "python3-rasterio");
  const [raster, zones] = ["tiled_deflate.tif", "fields.geojson"].map(sceneFile);
  const [ours, peer] = timeProcesses([count(raster, zones), rasterio(raster, zones)], rounds);
  assertSameCounts(ours, peer);
  yield speedup("50,000 fields from GeoJSON, against rasterio on two processes", ours, peer, 3);

  const register = await timeRegister("scene", 3);
  yield {
    name: `500,000 fields from a GeoPackage, by coverage, saved as CSV of ${countOf(register.rows, "row")}`,
    figure: describeTiming(register),
    target: `under ${mostMegabytes} MB`,
    met: register.megabytes < mostMegabytes,
  };
};
