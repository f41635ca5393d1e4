/** Maps as other programs write them. The files in testing/fixtures are simulated; their counts are GDAL's, or known by construction. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { tiff } from "../../../geo/src/raster/testing/tiff.ts";
import { box } from "../../../geo/src/zonal/testing/plain.ts";
import { byZone, codesOf, count, zonesOf } from "./testing/count.ts";

const fixtures = fileURLToPath(new URL("testing/fixtures", import.meta.url));

async function countFolder(name, options = {}) {
  const files = readdirSync(join(fixtures, name)).map((file) => join(fixtures, name, file));
  const raster = files.filter((file) => file.endsWith(".tif"));
  const zones = files.find((file) => /\.(shp|geojson)$/.test(file));
  const zoneId = readFileSync(zones.replace(".shp", ".dbf"), "latin1").match(/"z"|z\0{10}C/) ? "z" : "id";
  const result = await count({ raster, zones, zoneId, ...options });
  return { pixels: Object.values(byZone(result))[0], warnings: codesOf(result) };
}

const file = (name, text) => ({ name, bytes: new Uint8Array(Buffer.from(text)) });

/** One row of pixels, with a zone "z" over it and perhaps an .aux.xml beside it. */
function row(pixels, tags = {}, auxiliary = undefined) {
  const width = pixels.length / (tags.SamplesPerPixel ?? 1);
  const map = { name: "a.tif", bytes: tiff({ width, height: 1, pixels, ...tags }) };
  return {
    raster: auxiliary ? [map, file("a.tif.aux.xml", `<PAMDataset>${auxiliary}</PAMDataset>`)] : [map],
    zones: zonesOf([["z", box(0, -1, width, 0)]]),
  };
}

async function outcome(options) {
  const result = await count(options);
  return [byZone(result).z, codesOf(result)];
}

const shifted = ["datum-shift-approximate", "datum-shift-approximate"];
test.each([
  ["four-year-stack-alpha", { 0: 4000, 1: 6000 }, [], { band: 1 }],
  ["same-ellipsoid-datums-unshifted", { 1: 2500 }, shifted],
  ["esri-north-polar-prj", { 1: 100 }, []],
  ["aux-esri-geodataxform", { 1: 100 }, []],
  ["modis-earth-engine", { 12: 5373 }, ["modis-sphere"]],
  ["national-epsg-codes-refused", { 1: 134, 2: 133, 3: 133 }, []],
  ["esri-nested-vertcs", { 1: 6694 }, []],
  ["homolosine", { 1: 2196, 2: 1210, 3: 2136, 4: 1152 }, []],
  ["tiles-same-crs-other-spelling", { 1: 268, 2: 266, 3: 266 }, []],
  ["float32-nodata-near-max", { 1: 100, 2: 100, 3: 100, nodata: 100 }, []],
])("%s", async (name, pixels, warnings, options = {}) => {
  expect(await countFolder(name, options)).toMatchObject({ pixels, warnings });
});

test("a MODIS map is read on WGS 84 if the user says so", async () => {
  const { pixels, warnings } = await countFolder("modis-earth-engine", { rasterCrs: "ESRI:54008" });
  expect([pixels[12], warnings]).toEqual([2374, []]);
});

test("tiles whose systems differ in meaning are refused, and others joined", async () => {
  const tile = (name, left, system) => [
    {
      name,
      bytes: tiff({ width: 1, height: 1, pixels: Uint8Array.of(1), transform: [left, 1, 0, 0, 0, -1] }),
    },
    file(`${name}.aux.xml`, `<PAMDataset><SRS>${system}</SRS></PAMDataset>`),
  ];
  const beside = (system) =>
    count({ raster: [...tile("a.tif", 0, "EPSG:32633"), ...tile("b.tif", 1, system)], zoneId: undefined });
  expect(byZone(await beside("+proj=utm +zone=33 +datum=WGS84")).all).toEqual({ 1: 2 });
  for (const other of ["EPSG:32634", "EPSG:23033", "+proj=utm +zone=33 +ellps=intl"])
    await expect(beside(other)).rejects.toThrow(/cannot join a.tif/);
});

test("a projection that is not supported is named, with the way out", async () => {
  await expect(count(row(Uint8Array.of(1), {}, "<SRS>ESRI:54042</SRS>"))).rejects.toThrow(
    /projection "Winkel.Tripel".* gdalwarp -r near/,
  );
});

describe("a fourth band of bytes", () => {
  const pixels = Uint8Array.of(1, 1, 1, 0, 1, 1, 1, 1);
  const stack = { SamplesPerPixel: 4, ExtraSamples: 2 };
  test.each([
    ["masks, with a warning", {}, undefined, { 1: 1, nodata: 1 }, ["alpha-mask"]],
    ["yields to --nodata", { nodata: [255] }, undefined, { 1: 2 }, []],
    [
      "yields to an .aux.xml's nodata",
      {},
      '<PAMRasterBand band="1"><NoDataValue>9</NoDataValue></PAMRasterBand>',
      { 1: 2 },
      [],
    ],
    [
      "may be unmarked there",
      {},
      '<PAMRasterBand band="4"><ColorInterp>Undefined</ColorInterp></PAMRasterBand>',
      { 1: 2 },
      [],
    ],
  ])("%s", async (_, options, auxiliary, counts, warnings) => {
    expect(await outcome({ ...row(pixels, stack, auxiliary), band: 1, ...options })).toEqual([
      counts,
      warnings,
    ]);
  });
});

describe("no data", () => {
  test.each([
    ["-3.40282e+38", Float32Array.of(1, -3.40282e38)],
    ["-3.4028234663852886e+38", Float32Array.of(1, -3.402823e38)],
    ["-1.79769313486232e+308", Float32Array.of(1, -3.4028234663852886e38)],
    ["-3.4e+38", Float64Array.of(1, Math.fround(-3.4e38))],
    ["-1.79769e+308", Float64Array.of(1, -Number.MAX_VALUE)],
  ])("the tag %s marks the float that was stored for it", async (GdalNodata, pixels) => {
    expect(await outcome(row(pixels, { GdalNodata }))).toEqual([{ 1: 1, nodata: 1 }, []]);
  });

  test.each([
    '<PAMRasterBand band="1"><NoDataValue le_hex_equiv="0000000000001C40">7.1</NoDataValue></PAMRasterBand>',
    '<Metadata><MDI key="NODATA_VALUES">7</MDI></Metadata>',
  ])("an .aux.xml gives it as %s", async (auxiliary) => {
    expect(await outcome(row(Uint8Array.of(1, 7), {}, auxiliary))).toEqual([{ 1: 1, nodata: 1 }, []]);
  });
});

test("control points that were not used are a warning", async () => {
  const points = '<GCPList><GCP Id="1" Pixel="0" Line="0" X="5" Y="5"/></GCPList>';
  expect(await outcome(row(Uint8Array.of(1), {}, points))).toEqual([{ 1: 1 }, ["control-points-unused"]]);
});

test.each([
  [
    "QGIS's colour map",
    "# QGIS Generated Color Map Export File\nINTERPOLATION:EXACT\n1,0,9,0,255,Rice, wet\n2,9,9,0,255,2\n",
  ],
  ["one with no header", "1,0,9,0,255,Rice, wet\r\n"],
  ["a .clr file", "1 0 9 0 255 Rice, wet\n"],
  ["Pixel Value", 'Pixel Value,Class,Color\n1,"Rice, wet",#00ff00\n'],
  ["MapBiomas", "Class_ID;Level;Description;Descricao;Color\n1;2;Rice, wet;Arroz;#c71585\n"],
  ["MapBiomas in Portuguese", "Classe;Código;Cor\nRice, wet;1;#c71585\n"],
  ["CORINE", 'GRID_CODE,CLC_CODE,LABEL1,LABEL2,LABEL3,RGB\n1,213,Farms,Arable,"Rice, wet",230-230-000\n'],
])("a legend is read from %s", async (_, text) => {
  const { rows } = await count({ ...row(Uint8Array.of(1, 2)), legend: file("legend.txt", text) });
  expect(rows.map(({ className }) => className)).toEqual(["Rice, wet", null]);
});
