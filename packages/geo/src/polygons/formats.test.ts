import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { viewOf } from "./files.ts";
import { groundHectares, readDbf } from "./index.ts";
import { loadSqlite } from "./load-sqlite.ts";
import { polygonsOf } from "./rings.ts";
import { filesOf, read, sourceOf } from "./testing/layers.ts";

// From the coordinates in fixtures/parcels.geojson, of which GDAL wrote the other files.
const parcels = [
  { code: "01001", name: "Peña", share: 0.25, plots: 3 },
  { code: "01003", name: "Müggel", share: null, plots: -2 },
  { code: "01005", name: "Île", share: 1.5, plots: 0 },
  { code: "01001", name: "Peña", share: 2, plots: 70000 },
];

async function expectParcels(reading) {
  const { polygons, crs, records, warnings } = await reading;
  expect(records).toMatchObject(parcels);
  expect([...(await groundHectares(polygons, crs))]).toEqual([15, 19, 0, 1]);
  expect(polygonsOf(polygons, 1).map((rings) => rings.map((ring) => Math.min(...ring)))).toEqual([
    [0, 100],
    [150, 200],
  ]);
  expect(warnings).toMatchObject([{ code: "null-geometry", message: expect.stringContaining("feature 3") }]);
}

function shapefile(stem = "parcels") {
  const { "parcels.geojson": _, ...files } = filesOf(stem);
  return files;
}

test("GeoJSON", () => expectParcels(read("parcels.geojson", filesOf("parcels"))));

describe("a shapefile", () => {
  test.each(["parcels", "heights", "measures"])(
    "%s.shp: plain in UTF-8, with Z in 1252, with M in 850",
    (stem) => expectParcels(read(`${stem}.shp`, shapefile(stem))),
  );

  test("named by its .dbf", () => expectParcels(read("parcels.dbf", shapefile())));

  test("without its .shx and .cpg", () =>
    expectParcels(
      read("parcels.shp", { ...shapefile(), "parcels.shx": undefined, "parcels.cpg": undefined }),
    ));

  test("takes its encoding from the language driver, or else assumes one and warns", async () => {
    const dos = { ...shapefile("measures"), "measures.cpg": undefined };
    dos["measures.dbf"][29] = 2;
    await expectParcels(read("measures.shp", dos));
    const { records, warnings } = await read("heights.shp", {
      ...shapefile("heights"),
      "heights.cpg": undefined,
    });
    expect(records).toMatchObject(parcels);
    expect(warnings[0].code).toBe("encoding-assumed");
  });

  test.each([
    ["1252", [0x80, 0x8a], "€Š"],
    ["ANSI 1251", [0xc4, 0xe0], "Да"],
    ["88592", [0xa3, 0xb1], "Łą"],
    ["936", [0xcc, 0xef], "田"],
  ])("decodes the code page %s", (page, bytes, text) => {
    const dbf = shapefile("heights")["heights.dbf"];
    dbf.set([...bytes, 32, 32, 32], viewOf(dbf).getUint16(8, true) + 1);
    expect(readDbf(sourceOf("a.dbf", { "a.dbf": dbf, "a.cpg": page }), {})[0].code).toBe(text);
  });

  test("leaves out a deleted record with its shape", async () => {
    const files = shapefile();
    files["parcels.dbf"][viewOf(files["parcels.dbf"]).getUint16(8, true)] = 0x2a;
    const { polygons, crs, records } = await read("parcels.shp", files);
    expect(records).toEqual(parcels.slice(1));
    expect([...(await groundHectares(polygons, crs))]).toEqual([19, 0, 1]);
  });

  test("says what is missing or wrong", async () => {
    const without = (name) => read("parcels.shp", { ...shapefile(), [name]: undefined });
    await expect(without("parcels.dbf")).rejects.toThrow("no parcels.dbf beside it");
    await expect(without("parcels.prj")).rejects.toThrow(/names no coordinate system.*--zones-crs/);
    await expect(read("parcels.shp", { ...shapefile(), "parcels.prj": "Albers" })).rejects.toThrow(
      /"Albers".*--zones-crs/,
    );
    const short = shapefile();
    short["parcels.dbf"][4] = 3;
    await expect(read("parcels.shp", short)).rejects.toThrow("has 4 shapes, but parcels.dbf has 3 records");
    const lines = shapefile();
    lines["parcels.shp"][108] = 3;
    await expect(read("parcels.shp", lines)).rejects.toThrow("feature 1 is a line");
  });
});

describe("a zip", () => {
  const zipped = (files, options) => read("a.zip", { "a.zip": zipSync(files) }, options);

  test("of a shapefile in a folder, with the litter of macOS", () =>
    expectParcels(zipped({ data: shapefile(), __MACOSX: { "._parcels.shp": new Uint8Array(9) } })));

  test("of a GeoPackage", () => expectParcels(zipped(filesOf("layers"), { layer: "parcels" })));

  test("of two shapefiles needs a choice", async () => {
    const both = { ...shapefile(), ...shapefile("heights") };
    await expect(zipped(both)).rejects.toThrow('"parcels" and "heights". Choose one with --zones-layer.');
    await expectParcels(zipped(both, { layer: "Heights" }));
  });

  test("with one changed coordinate fails its checksum", async () => {
    const archive = zipSync({ "parcels.shp": shapefile()["parcels.shp"], ...shapefile() }, { level: 0 });
    archive[250] ^= 1;
    await expect(read("a.zip", { "a.zip": archive })).rejects.toThrow("a.zip is damaged");
  });

  test("is refused by its stated size, before it is unpacked", async () => {
    await expect(zipped(shapefile(), { maxUnpackedBytes: 1000 })).rejects.toMatchObject({
      code: "limit",
      message: expect.stringContaining("1,000 bytes when unpacked"),
    });
  });
});

describe("a GeoPackage", () => {
  const layer = (name, more = {}) => read("layers.gpkg", { ...filesOf("layers"), ...more }, { layer: name });

  test.each(["parcels", "heights", "surfaces"])("layer %s", (name) => expectParcels(layer(name)));

  test("with interior and overflow pages, integers of every width and an added column", async () => {
    const { polygons, crs, records } = await layer("circles");
    const hectares = await groundHectares(polygons, crs);
    expect(records).toHaveLength(41);
    records.forEach((record, i) => {
      const corners = i < 40 ? i + 3 : 300;
      expect(hectares[i]).toBeCloseTo((corners / 2) * Math.sin((2 * Math.PI) / corners), 9);
      expect([record.fid, String(record["odd, (name)"]), record.added]).toEqual([
        i + 1,
        String(i < 40 ? (-3n) ** BigInt(i) : i),
        "it's new",
      ]);
    });
  });

  test("names its layers, and refuses those that it cannot count", async () => {
    await expect(layer(undefined)).rejects.toThrow(/several layers of polygons: .*"circles".*--zones-layer/);
    await expect(layer("parcel")).rejects.toThrow('Did you mean "parcels"?');
    await expect(layer("wells")).rejects.toThrow("feature 1 is a point");
    await expect(layer("pivots")).rejects.toThrow("CONVERT_TO_LINEAR");
  });

  async function edited(sql) {
    const database = new (await loadSqlite()).Database(filesOf("layers")["layers.gpkg"]);
    const bytes = database.run(sql).export();
    database.close();
    return { "layers.gpkg": bytes };
  }
  const withView = (select) =>
    edited(`CREATE VIEW joined AS ${select};
      INSERT INTO gpkg_geometry_columns VALUES ('joined', 'geom', 'MULTIPOLYGON', 5070, 0, 0)`);

  test("with a view, which a host that sets limits does not run", async () => {
    const files = await withView(
      "SELECT p.geom, h.code, h.name, h.share, h.plots FROM parcels p JOIN heights h USING (fid)",
    );
    await expectParcels(layer("joined", files));
    await expect(read("layers.gpkg", files, { layer: "joined", maxFeatures: 99 })).rejects.toThrow(
      /is a view.*ogr2ogr/,
    );
    await expectParcels(read("layers.gpkg", files, { layer: "parcels", maxFeatures: 99 }));
  });

  test("with a computed column, likewise", async () => {
    const files = await edited("ALTER TABLE parcels ADD COLUMN twice AS (2 * plots)");
    expect((await layer("parcels", files)).records.map(({ twice }) => twice)).toEqual([6, -4, 0, 140000]);
    await expect(read("layers.gpkg", files, { layer: "parcels", maxFeatures: 99 })).rejects.toThrow(
      "computed columns",
    );
  });

  test("with a view that needs SpatiaLite", async () => {
    const files = await withView("SELECT ST_Buffer(geom, 1) AS geom FROM parcels");
    await expect(layer("joined", files)).rejects.toThrow(/needs an extension.*ST_Buffer.*ogr2ogr/);
  });

  test("that was closed in WAL mode, as QGIS leaves it, is read and left unchanged", async () => {
    const files = filesOf("layers");
    files["layers.gpkg"].set([2, 2], 18);
    const before = files["layers.gpkg"].slice();
    await expectParcels(layer("parcels", files));
    expect(Buffer.compare(files["layers.gpkg"], before)).toBe(0);
  });

  test("is refused while its latest edits are in a log", async () => {
    await expect(layer("parcels", { "layers.gpkg-wal": "edits" })).rejects.toThrow("Close the program");
  });
});

test.each([
  ["parcels.geojson", {}],
  ["parcels.shp", {}],
  ["layers.gpkg", { layer: "parcels" }],
])("%s is held to the limits on features and vertices", async (name, options) => {
  const limited = (limits) => read(name, filesOf(name.split(".")[0]), { ...options, ...limits });
  await expect(limited({ maxFeatures: 3 })).rejects.toMatchObject({
    code: "limit",
    message: expect.stringContaining("3 features"),
  });
  await expect(limited({ maxVertices: 20 })).rejects.toMatchObject({
    code: "limit",
    message: expect.stringContaining("20 vertices"),
  });
  await expectParcels(limited({ maxFeatures: 4, maxVertices: 28 }));
});

test.each([
  ["", "is empty"],
  ['<?xml version="1.0"?><gml/>', "is GML"],
  ["PAR1abcd", "is GeoParquet"],
  ["II*\0abcd", "is a TIFF raster"],
  ["// saved today\n{}", "starts with a comment"],
  ["zone,x,y\n", "is in no format"],
  ['{"type":"Topology"}', "is TopoJSON"],
  ['{"features":[]}', "is Esri JSON"],
  ['{"type":"FeatureCollection","features":[]}', "has no features"],
  ['{"type":"FeatureCollection","features":[', "is not valid JSON"],
])("the file %j %s", (text, problem) =>
  expect(read("a.json", { "a.json": text })).rejects.toThrow(`a.json ${problem}`),
);
