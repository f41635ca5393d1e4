import { findJob, runJob } from "@areaframe/jobs";
import { openFile } from "@areaframe/runner";
import { zipSync } from "fflate";
import { expect, onTestFinished, test } from "vitest";
import { box, collection, filesOf, polygon } from "../packages/geo/src/polygons/testing/layers.ts";
import { JobContext } from "../packages/jobs/src/framework/context.ts";
import { readZones } from "../packages/jobs/src/shared/zones.ts";
import { workbook } from "../packages/tables/src/testing/workbook.ts";
import { expectResult, form, post, startWorkerd, upload } from "./support/api.ts";
import { expectClose } from "./support/close.ts";
import { resultOf, root } from "./support/command.ts";
import { shared, testNeeding } from "./support/needs.ts";

const host = { open: (path) => openFile(path, `${root}/packages/geo/src/polygons/testing/fixtures`) };
const count = (options) => runJob(findJob("count"), options, host);
const pixelsOf = ({ rows }) =>
  rows.filter((row) => row.pixels).map((row) => `${row.zone},${row.class},${row.pixels}`);

function oneZone(ring, options) {
  const zones = collection(polygon(ring));
  zones.features[0].id = "a";
  return count({ zones, zoneId: "id", ...options });
}

test.each([
  ["GeoJSON", { zones: "parcels.geojson" }],
  ["a shapefile", { zones: "parcels.shp" }],
  ["a shapefile with Z", { zones: "heights.shp" }],
  ["a zipped shapefile with M", { zones: { name: "a.zip", bytes: zipSync(filesOf("measures")) } }],
  ["a GeoPackage", { zones: "layers.gpkg", zonesLayer: "parcels" }],
])("%s gives the same counts: holes left out, parts and repeated ids summed", async (_, options) => {
  const result = await count({ raster: "farm.tif", zoneId: "name", ...options });
  // By hand from parcels.geojson: a pixel is 10 m square, and class 1 lies north of y = 300.
  expect(pixelsOf(result).sort()).toEqual(["Müggel,1,800", "Müggel,2,1100", "Peña,1,500", "Peña,2,1100"]);
  expect(result.rows.filter(({ zone }) => zone === "Île")).toMatchObject([{ pixels: 0 }]);
  expect(result.warnings).toContainEqual({
    code: "null-geometry",
    message: expect.stringContaining('feature 3 ("Île")'),
  });
});

test("the built command holds SQLite and the zip reader", () => {
  const input = zipSync(filesOf("layers"));
  const cwd = `${root}/packages/geo/src/polygons/testing/fixtures`;
  const words = ["count", "farm.tif", "--zones", "-", "--zones-layer", "parcels", "--zone-id", "name"];
  expect(pixelsOf(resultOf(words, { cwd, input }))).toContain("Müggel,1,800");
});

test("the Worker reads a zip and a workbook", async () => {
  const { url, stop } = await startWorkerd();
  onTestFinished(stop);
  const fixture = (name) => upload(`packages/geo/src/polygons/testing/fixtures/${name}`);
  const send = (zones) =>
    post(`${url}/v1/count`, form({ raster: fixture("farm.tif"), zones, zoneId: "name" }));
  const zipped = new File([zipSync(filesOf("measures"))], "a.zip");
  expect(pixelsOf(await expectResult(send(zipped)))).toContain("Müggel,1,800");
  const sample = new File(
    [workbook([{ rows: [["y"], [0], [0]] }, { name: "Plots", rows: [["y"], [1], [4]] }])],
    "a.xlsx#Plots",
  );
  const { rows } = await expectResult(
    post(`${url}/v1/estimate/stratified`, form({ sample, y: "y", populationSize: 40 })),
  );
  expect(rows[0].estimate).toBe(100);
});

test("a feature that the map's projection cannot draw is named, with a command that leaves it out", async () => {
  const zones = collection(polygon(box(-96, 23, -95.99, 23.01)), polygon(box(80.3, 30, 90, 40)));
  [zones.features[0].id, zones.features[1].id] = ["near", "far"];
  // The map is 900 by 600 m, and its corner is the origin of EPSG:5070: 96° W, 23° N.
  await expect(count({ raster: "farm.tif", zones, zoneId: "id" })).rejects.toThrow(
    /^zones: Feature 2 \("far"\) reaches .* ogr2ogr -spat -96.0\d 22.9\d -95.9\d 23.0\d near.gpkg FILE/,
  );
});

test("longitude and latitude are counted on an Albers map with no EPSG code, with long edges bent", async () => {
  // From ogr2ogr -segmentize 0.001 -t_srs EPSG:5070, then gdal_rasterize. With straight edges: 11,056 and 7,762.
  expect(pixelsOf(await oneZone(box(-100, 40, -92, 41), { raster: "plains.tif" }))).toEqual([
    "a,1,10306",
    "a,2,8526",
  ]);
});

// From GDAL: the area of the map's extent after Segmentize and Transform to EPSG:6933.
test.each([
  ["mercator.tif", "3857", box(-11430000, 3850000, -11429000, 3851000), 70.675501387],
  ["degrees.tif", "4326", box(-103, 32, -102, 33), 1042147.611435],
])("hectares on %s are ground area", async (raster, zonesCrs, ring, hectares) => {
  const { rows } = await oneZone(ring, { raster, zonesCrs });
  expectClose(rows[0].hectares + rows[1].hectares, hectares, 1e-6);
});

test("zones that miss the map, and an unknown system, are errors that give both sides", async () => {
  const ring = box(1000, 1000, 2000, 2000);
  await expect(oneZone(ring, { raster: "farm.tif", zonesCrs: "5070" })).rejects.toThrow(
    /x 0 to 900.*x 1000 to 2000/,
  );
  await expect(oneZone(ring, { raster: "farm.tif", zonesCrs: "EPSG:99999" })).rejects.toThrow(
    '"EPSG:99999" is unknown',
  );
});

test("a ring that crosses itself is counted, with a warning that names it", async () => {
  const { warnings } = await oneZone(
    [
      [0, 0],
      [200, 200],
      [200, 0],
      [0, 200],
    ],
    { raster: "farm.tif", zonesCrs: "5070" },
  );
  expect(warnings).toContainEqual({
    code: "self-crossing",
    message: expect.stringContaining('feature 1 ("a") at (100, 100)'),
  });
});

// Counted with GDAL's Python bindings: features, polygons, and vertices that differ from the one before.
for (const [path, ...expected] of [
  ["formats/holes_multipart.shp", 3, 4, 20],
  ["formats/olinda1.shp", 470, 470, 12235],
  ["formats/rasterstats_polygons.shp", 2, 2, 10],
  ["landcover/azores/concelhos.gpkg", 6, 7, 3177],
  ["landcover/illinois/counties_5070.gpkg", 29, 29, 401],
  ["landcover/illinois/counties_lonlat.geojson", 29, 29, 401],
  ["landcover/texas/tx_counties_demo.gpkg", 22, 22, 1011],
])
  testNeeding("../shared")(`${path} has the shapes that GDAL finds`, async () => {
    const context = new JobContext({ zones: shared(`data/${path}`) }, host);
    const { table, polygons } = await readZones(context, "zones");
    expect([table.rowCount, polygons.polygonStarts.length - 1, polygons.coordinates.length / 2]).toEqual(
      expected,
    );
    expect(context.warnings()).toEqual([]);
  });

testNeeding("../shared")("a Latin-1 .dbf with no .cpg keeps its accents", async () => {
  const context = new JobContext({ zones: shared("data/formats/olinda1.shp") }, host);
  expect((await readZones(context, "zones")).table.optionalLabels("NM_BAIR").names).toContain(
    "Águas Compridas",
  );
});
