/** Writes two simulated exports of Collect Earth Online for the map of examples/acreage. Run it with `npx tsx`. */
import { writeFileSync } from "node:fs";
import { Random } from "@areaframe/core/statistics";
import { runJob } from "@areaframe/jobs";
import { drawPoints } from "@areaframe/jobs/framework/job-list";
import { openFile } from "@areaframe/runner";

const names: Record<string, string> = { 4: "Sorghum", 24: "Wheat", 61: "Fallow", 176: "Grass" };
const codes = Object.keys(names);
const random = new Random(1);
const confused = (code: string, rate: number): string =>
  random.uniform() < rate ? codes[random.below(codes.length)] : code;

const inputs = { raster: "examples/acreage/simulated-map.tif", areas: "examples/acreage/counties.geojson" };
const { rows } = await runJob(drawPoints, { ...inputs, n: 400, seed: 1 }, { open: openFile });
const truths = rows.map(({ stratum }) => confused(String(stratum), stratum === "24" ? 0.2 : 0.06));
// The second set labels the first hundred plots again.
for (const [set, plots] of [rows, rows.slice(0, 100)].entries()) {
  const lines = plots.map(({ point, lon, lat }, i) => {
    const isFlagged = random.uniform() < 0.005;
    return [point, point, lon, lat, isFlagged, isFlagged ? "" : names[confused(truths[i], 0.03)]].join();
  });
  const header = "plotid,sampleid,lon,lat,flagged,Land cover";
  writeFileSync(
    `examples/map-accuracy/simulated-labels-${set + 1}.csv`,
    `${[header, ...lines].join("\n")}\n`,
  );
}
writeFileSync("examples/map-accuracy/legend.csv", `value,name\n${Object.entries(names).join("\n")}\n`);
