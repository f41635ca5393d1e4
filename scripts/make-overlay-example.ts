/** Writes examples/overlay: examples/count's simulated map at a later date. Run it with `npx tsx`. */
import { mkdirSync, writeFileSync } from "node:fs";
import { Random } from "@areaframe/core/statistics";
import { toWorld } from "@areaframe/geo/points";
import { writeGeoTiff } from "@areaframe/geo/raster";
import { JobContext } from "@areaframe/jobs/framework/context";
import { classesAtPoints } from "@areaframe/jobs/land/at-points";
import { openMap } from "@areaframe/jobs/land/map";
import { fileHost } from "@areaframe/runner";

const patch = 10;
/** Of each class, the share of its patches that change, and what they become. */
const changes: Record<string, [number, number]> = { 176: [0.08, 1], 61: [0.3, 24], 24: [0.1, 61] };

const context = new JobContext({ raster: "examples/count/map.tif" }, fileHost());
const map = await openMap(context, "raster", {});
const { width, height, transform, crs } = map;
const places = Array.from({ length: width * height }, (_, at) => [at % width, Math.floor(at / width)]);
const centres = places.map(([column, row]) => toWorld(transform, column + 0.5, row + 0.5));
const classes = await classesAtPoints(context, map, {
  x: centres.map(([x]) => x),
  y: centres.map(([, y]) => y),
  crs,
});
const random = new Random(1);
const draws = Array.from({ length: (width * height) / patch ** 2 }, () => random.uniform());
const pixels = Uint8Array.from(places, ([column, row], at) => {
  const [share, later] = changes[classes[at]] ?? [0, 0];
  const draw = draws[(Math.floor(row / patch) * width) / patch + Math.floor(column / patch)];
  return draw < share ? later : Number(classes[at]) || 0;
});
const [west, pixelSize, , north] = transform;
mkdirSync("examples/overlay", { recursive: true });
writeFileSync(
  "examples/overlay/later.tif",
  writeGeoTiff({ width, height, pixels, west, north, pixelSize, epsg: 5070, nodata: 0 }),
);
