import { readFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { JobContext } from "../packages/jobs/src/framework/context.ts";
import { readZones } from "../packages/jobs/src/shared/zones.ts";
import { areaframe, resultOf, root, scratch } from "./support/command.ts";

/*
 * GDAL 3.6 wrote the fixtures from points.csv and frame.csv beside them:
 *   ogr2ogr points.shp points.csv -oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y -oo AUTODETECT_TYPE=YES
 *   ogr2ogr survey.gpkg points.shp -lco SPATIAL_INDEX=NO
 *   ogr2ogr -update survey.gpkg frame.csv -oo AUTODETECT_TYPE=YES
 */
const folder = join(root, "test/fixtures/layer-tables");
const fileOf = (name) => ({ name, bytes: new Uint8Array(readFileSync(join(folder, name))) });
const parts = ["points.dbf", "points.shp", "points.shx"].map(fileOf);
const estimate = (sample, frame, ...more) => [
  "estimate",
  "map-accuracy",
  sample,
  "--frame",
  frame,
  "--map",
  "map",
  "--reference",
  "reference",
  ...more,
];

test("layers of a GeoPackage are tables, in which a declared code is missing", () => {
  const command = estimate(
    "survey.gpkg#points",
    "survey.gpkg#FRAME",
    "--missing",
    "-99,refused",
    "--drop-missing",
  );
  // By hand, without the point coded -99: 100 × 2/3 + 300 × 1/3.
  expect(resultOf(command, { cwd: folder }).rows[0].estimate).toBeCloseTo(500 / 3, 9);
});

test("several layers need one to be named", () => {
  const cwd = scratch({ "survey.gpkg": fileOf("survey.gpkg").bytes });
  expect(areaframe(estimate("survey.gpkg", "survey.gpkg#frame"), { cwd }).stderr).toContain(
    "survey.gpkg#points",
  );
});

test("a shapefile of points is a table: loose, zipped or as its .dbf", async () => {
  const zip = {
    name: "points.zip",
    bytes: zipSync(Object.fromEntries(parts.map(({ name, bytes }) => [name, bytes]))),
  };
  for (const sample of [parts, zip, parts[0]]) {
    const table = await new JobContext({ sample, missing: [-99] }, {}).table("sample");
    expect([...table.optionalNumbers("reference")]).toEqual([1, 1, 2, 2, 2, 1, NaN]);
  }
  await expect(new JobContext({ sample: parts[1] }, {}).table("sample")).rejects.toThrow("no points.dbf");
});

test("a declared code is missing in the attributes of polygons too", async () => {
  const ring = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 0],
  ];
  const zones = {
    type: "Feature",
    properties: { code: -99 },
    geometry: { type: "Polygon", coordinates: [ring] },
  };
  const read = (missing) => readZones(new JobContext({ zones, missing }, {}), "zones", "code");
  expect((await read(undefined)).ids.names).toEqual(["-99"]);
  await expect(read("-99")).rejects.toThrow("has no value");
});
