/** The VRTs and LERC rasters in fixtures/mosaics were written and counted by GDAL: see record.py there. */

import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileHost, runJobOnNode } from "@areaframe/runner";
import { expect, test } from "vitest";
import { root, scratch } from "../../../../test/support/command.ts";
import { serveFiles } from "../../../../test/support/file-server.ts";
import { noisyMap, tally, vrtOf, zoneOver } from "../../../../test/support/noisy-map.ts";
import { box } from "../../../geo/src/zonal/testing/plain.ts";
import { findJob } from "../framework/catalog.ts";
import { JobContext } from "../framework/context.ts";
import { countZones } from "../land/count.ts";
import { deriveMap } from "../land/derived.ts";
import { openMap } from "../land/map.ts";
import { sumBy } from "../land/table.ts";
import { readZones } from "../shared/zones.ts";
import { byZone, codesOf, count, zonesOf } from "./testing/count.ts";

const folder = join(root, "test/fixtures/mosaics");
const gdal = JSON.parse(readFileSync(join(folder, "gdal-counts.json"), "utf8"));
const zoneOf = (id, [left, top, right, bottom]) => [
  id,
  box(500_000 + 30 * left, 1_800_000 - 30 * bottom, 500_000 + 30 * right, 1_800_000 - 30 * top),
];
const zones = zonesOf(Object.entries(gdal.boxes).map(([id, sides]) => zoneOf(id, sides)));
const upload = (name) => ({ name: basename(name), bytes: new Uint8Array(readFileSync(join(folder, name))) });
const run = (job, options) => runJobOnNode(findJob(job), options, { folder, runParts: undefined });

/** A copy of nodata.vrt and its tiles, with some text replaced. */
function edited(from, to) {
  const copy = scratch();
  cpSync(join(folder, "tiles"), join(copy, "tiles"), { recursive: true });
  const text = readFileSync(join(folder, "nodata.vrt"), "utf8");
  expect(text).toMatch(from);
  writeFileSync(join(copy, "map.vrt"), text.replace(from, to));
  return join(copy, "map.vrt");
}

test.each(Object.keys(gdal.rasters))("%s gives GDAL's counts, from disk and from memory", async (name) => {
  const { band, counts } = gdal.rasters[name];
  expect(byZone(await count({ raster: join(folder, name), zones, band }))).toEqual(counts);
  const tiles = new Set(readFileSync(join(folder, name), "latin1").match(/tiles\/\w+\.tif/g));
  expect(byZone(await count({ raster: [...tiles, name].map(upload), zones, band }))).toEqual(counts);
});

test("gaps that are taken as 0 are warned of, until 0 is named as no data", async () => {
  const raster = join(folder, "plain.vrt");
  expect(codesOf(await count({ raster, zones }))).toContain("fill-value");
  const result = await count({ raster, zones, nodata: 0 });
  expect(codesOf(result)).not.toContain("fill-value");
  // No lower tile shows through the zeros of an upper one.
  expect(byZone(result).corner.nodata).toBe(gdal.rasters["plain.vrt"].counts.corner[0]);
});

test("a VRT gives its own names, scale and offset", async () => {
  const more =
    "<CategoryNames><Category>Bare</Category><Category>Corn</Category></CategoryNames><Scale>2</Scale><Offset>10</Offset>";
  const raster = edited(/<NoDataValue>/, `${more}<NoDataValue>`);
  const { corner } = gdal.rasters["nodata.vrt"].counts;
  expect(byZone(await count({ raster, zones, classes: "Corn" })).corner[1]).toBe(corner[1]);
  const { rows } = await run("average", { raster, zones, zoneId: "id" });
  const mean = (corner[1] + 2 * corner[2]) / (corner[0] + corner[1] + corner[2]);
  expect(rows.find(({ zone }) => zone === "corner").mean).toBeCloseTo(10 + 2 * mean, 12);
});

test("points drawn from a VRT are read again in their classes", async () => {
  const { rows } = await run("draw points", { raster: "nodata.vrt", n: 60, seed: 1 });
  const sample = rows.map(({ lon, lat, stratum }) => ({ lon, lat, label: stratum }));
  const result = await run("estimate map-accuracy", {
    sample,
    raster: "nodata.vrt",
    reference: "label",
    lon: "lon",
    lat: "lat",
  });
  expect(result.details.overallAccuracy.estimate).toBe(1);
});

test("a tile is needed only if it is touched, and is then an input", async () => {
  const raster = edited(/^/, "");
  rmSync(join(raster, "../tiles/marked2.tif"));
  const { details } = await count({ raster, zones: zonesOf([zoneOf("z", [0, 0, 10, 10])]) });
  expect(details.inputs.map(({ name }) => basename(name))).toEqual(["map.vrt", "marked0.tif"]);
  await expect(count({ raster, zones })).rejects.toThrow(/There is no file .*marked2\.tif/);
});

test("a VRT in memory reads only the files that came with it", async () => {
  const text = readFileSync(join(folder, "plain.vrt"), "utf8").replaceAll('"1">tiles', `"0">${folder}/tiles`);
  const vrt = { name: "map.vrt", bytes: new TextEncoder().encode(text) };
  await expect(count({ raster: vrt, zones })).rejects.toThrow(
    /plain0\.tif, which is not among the files given/,
  );
  await expect(count({ raster: [vrt, upload("lerc-byte.tif")], zones })).rejects.toThrow(
    /is no tile of map\.vrt/,
  );
});

test.each([
  [/<DstRect xOff="0" yOff="0" xSize="24"/, '<DstRect xOff="0" yOff="0" xSize="12"', /unequal sizes/],
  [/<DstRect xOff="16"/, '<DstRect xOff="16.5"', /between its pixels/],
  [/<DstRect[^>]*>/, "", /no sound SrcRect and DstRect/],
  [/<NODATA>/, "<ScaleRatio>2</ScaleRatio><NODATA>", /ScaleRatio/],
  [/<NODATA>/, "<LUT>0:1,1:2</LUT><NODATA>", /LUT/],
  [/<VRTDataset/, '<VRTDataset subClass="VRTWarpedDataset"', /VRTWarpedDataset/],
  [/<VRTRasterBand/, '<VRTRasterBand subClass="VRTDerivedRasterBand"', /VRTDerivedRasterBand/],
  [/ComplexSource/g, "AveragedSource", /AveragedSource/],
  [/dataType="Byte"/, 'dataType="Int16"', /another dataType than its tile/],
  [/RasterXSize="24"/, 'RasterXSize="25"', /is 24 × 24 pixels, which is not as/],
  [/<SourceBand>1/, "<SourceBand>2", /has no band 2/],
  [/tiles\/marked0\.tif/, "/vsis3/bucket/a.tif", /neither a file nor an http/],
  [/tiles\/marked0\.tif/, "map.vrt", /may not name another/],
  [/<\/VRTDataset>/, "", /not well-formed/],
  [/<GeoTransform>.*/, "", /has no GeoTransform/],
])("a VRT with %s made %s is refused", async (from, to, message) => {
  await expect(count({ raster: edited(from, to), zones })).rejects.toThrow(message);
});

test("a damaged block of LERC is an error", async () => {
  const { bytes } = upload("lerc-byte.tif");
  bytes[Buffer.from(bytes).indexOf("Lerc2 ") + 80] ^= 1;
  await expect(count({ raster: bytes, zones })).rejects.toThrow(/block 1, at byte \d+, cannot be unpacked/);
});

test("a map that is derived from a VRT at an address opens only the tiles near its zones", async () => {
  const near = noisyMap({ width: 600, height: 600 });
  const vrt = vrtOf(9600, 600, 600, [
    ["near.tif", 0, 0],
    ["missing.tif", 9000, 0],
  ]);
  const { url } = await serveFiles({ "all.vrt": vrt, "near.tif": near.bytes });
  const context = new JobContext(
    { raster: `${url}/all.vrt`, zones: zoneOver(200, 200, 400, 400) },
    fileHost(),
  );
  const layer = { name: "a", map: await openMap(context, "raster", {}) };
  const map = await deriveMap(context, [layer], ["ones: a = 1", "rim: near(ones, 2)"]);
  const layers = { zones: await readZones(context, "zones") };
  const { tables } = await countZones(context, map, { layers, tables: { cells: ["zones"] } });
  const [ones] = sumBy(tables.cells, { where: (name) => name === "1", amount: "pixels" });
  expect(ones).toBe(tally(near, 200, 200, 400, 400)[1]);
});
