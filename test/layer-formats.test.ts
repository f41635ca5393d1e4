/** Layers as they are really saved. The files are simulated, and GDAL wrote those that are not text. */
import * as fs from "node:fs";
import { join } from "node:path";
import { findJob, runJob } from "@areaframe/jobs";
import { openFile } from "@areaframe/runner";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { root, scratch } from "./support/command.ts";

const fault = (path) => join(root, "test/faults", path);
const run = (job, options) => runJob(findJob(job), options, { open: openFile });
const fileOf = (name, contents) => ({ name, bytes: Buffer.from(contents) });
const raster = fault("point-formats/map.tif");
const assess = (sample) => run("estimate map-accuracy", { sample, raster, reference: "ref" });
const mean = (sample) => run("estimate stratified", { sample, y: "ref", populationSize: 1000 });

const csv = fault("point-formats/points.csv");
const features = fs
  .readFileSync(csv, "utf8")
  .trim()
  .split(/\r?\n/)
  .slice(1)
  .map((line) => line.split(",").map(Number))
  .map(([x, y, ref]) => ({
    type: "Feature",
    properties: { ref },
    geometry: { type: "Point", coordinates: [x, y] },
  }));

test.each([
  ["FlatGeobuf", fault("point-formats/points.fgb")],
  ["KMZ", fault("point-formats/points.kmz")],
  ["a feature to a line", fileOf("p.geojsonl", features.map((one) => JSON.stringify(one)).join("\r\n"))],
  [
    "a text sequence",
    fileOf("p.geojsons", features.map((one) => `\x1e${JSON.stringify(one, null, 1)}\n`).join("")),
  ],
])("%s serves as points, and as a table", async (_, sample) => {
  for (const job of [assess, mean]) {
    const [found, expected] = [(await job(sample)).rows[0], (await job(csv)).rows[0]];
    expect(found).toMatchObject({ n: 200, estimate: expect.closeTo(expected.estimate, 6) });
  }
});

test("FlatGeobuf that is cut short is refused, wherever the cut falls", async () => {
  const bytes = fs.readFileSync(fault("point-formats/points.fgb"));
  const featureLength = 96;
  for (const length of [20, 3000, bytes.length - featureLength, bytes.length - 1])
    await expect(mean(fileOf("p.fgb", bytes.subarray(0, length)))).rejects.toThrow("damaged or cut short");
});

test("KML that is not one well-formed document is refused, and not read in part", async () => {
  const count = (sample) => run("estimate stratified", { sample, y: "cover", populationSize: 1000 });
  expect((await count(fault("kml-stops-early/good.kml"))).rows[0].n).toBe(120);
  const good = fs.readFileSync(fault("kml-stops-early/good.kml"), "utf8");
  const damaged = [fileOf("a.kml", good.replace("</Placemark>", "")), fileOf("b.kml", good.slice(0, 9000))];
  for (const sample of [
    fault("kml-stops-early/one-byte.kml"),
    fault("kml-stops-early/two-joined.kml"),
    ...damaged,
  ])
    await expect(count(sample)).rejects.toThrow("not well-formed XML");
});

test("KML serves as zones", async () => {
  const ring = (side) => `33.01,-13.61 ${33.01 + side},-13.61 ${33.01 + side},${side - 13.61} 33.01,-13.61`;
  const boundary = (kind, side) =>
    `<${kind}BoundaryIs><LinearRing><coordinates>${ring(side)}</coordinates></LinearRing></${kind}BoundaryIs>`;
  const kml = `<kml><Placemark><name>A</name><Polygon>${boundary("outer", 0.02)}</Polygon></Placemark></kml>`;
  const coordinates = [
    ring(0.02)
      .split(" ")
      .map((pair) => pair.split(",").map(Number)),
  ];
  const geoJson = { type: "Feature", properties: { name: "A" }, geometry: { type: "Polygon", coordinates } };
  const count = async (zones) => (await run("count", { raster, zones, zoneId: "name" })).rows;
  expect(await count(fileOf("a.kml", kml))).toEqual(await count(fileOf("a.json", JSON.stringify(geoJson))));
});

test.skipIf(process.platform === "win32")(
  "a GeoPackage with an edit under way is refused, however it comes",
  async () => {
    const [logged, hot] = [fault("gpkg-wal-missed/w.gpkg"), fault("gpkg-hot-journal/hot.gpkg")];
    const count = (zones) => run("count", { raster: fault("gpkg-hot-journal/m.tif"), zones, zoneId: "zone" });
    for (const [path, log, problem] of [
      [logged, "-wal", "not yet in the file"],
      [hot, "-journal", "in the middle of an edit"],
    ]) {
      const link = join(scratch(), "link.gpkg");
      fs.symlinkSync(path, link);
      const parts = { "a.gpkg": fs.readFileSync(path), [`a.gpkg${log}`]: fs.readFileSync(path + log) };
      const upload = Object.entries(parts).map(([name, bytes]) => ({ name, bytes }));
      for (const zones of [path, link, fileOf("a.zip", zipSync(parts)), upload])
        await expect(count(zones)).rejects.toThrow(problem);
    }
  },
);

test("a File Geodatabase is named, as a folder or zipped", async () => {
  const folder = join(scratch(), "points.gdb");
  fs.mkdirSync(folder);
  const zipped = fileOf("points.zip", zipSync({ "points.gdb/a00000001.gdbtable": new Uint8Array(9) }));
  for (const job of [assess, mean])
    for (const sample of [folder, zipped])
      await expect(job(sample)).rejects.toThrow(/File Geodatabase.*ogr2ogr/);
});
