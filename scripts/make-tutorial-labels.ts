/** Labels the points of docs/tutorial-map.md from the simulated ground. Run it with `npx tsx`. */

import { writeFileSync } from "node:fs";
import { longitudeLatitude } from "@areaframe/geo/crs";
import { runJob } from "@areaframe/jobs";
import { JobContext } from "@areaframe/jobs/framework/context";
import { drawPoints } from "@areaframe/jobs/framework/job-list";
import { classesAtPoints } from "@areaframe/jobs/land/at-points";
import { openMap } from "@areaframe/jobs/land/map";
import { openFile } from "@areaframe/runner";

const names: Record<string, string> = { 4: "Sorghum", 24: "Wheat", 61: "Fallow", 176: "Grass" };
const host = { open: openFile };
const inputs = { raster: "examples/acreage/simulated-map.tif", areas: "examples/acreage/counties.geojson" };
const { rows } = await runJob(drawPoints, { ...inputs, n: 600, seed: 1, blind: true }, host);
const column = (name: string): Float64Array => Float64Array.from(rows, (row) => Number(row[name]));
const context = new JobContext({ raster: "examples/acreage/simulated-ground.tif" }, host);
const ground = await classesAtPoints(context, await openMap(context, "raster", {}), {
  x: column("LON"),
  y: column("LAT"),
  crs: longitudeLatitude,
});
const lines = rows.map(({ PLOTID, LAT, LON }, i) => [PLOTID, LAT, LON, names[ground[i]]].join());
writeFileSync("examples/acreage/simulated-labels.csv", `${["PLOTID,LAT,LON,cover", ...lines].join("\n")}\n`);
