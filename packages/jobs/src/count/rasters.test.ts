/** The rasters in fixtures/rasters were written and counted by GDAL: see record.py there. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { AreaframeError } from "@areaframe/base";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { root } from "../../../../test/support/command.ts";
import { writeGeoTiff } from "../../../geo/src/raster/index.ts";
import { tiff } from "../../../geo/src/raster/testing/tiff.ts";
import { box } from "../../../geo/src/zonal/testing/plain.ts";
import { byZone, codesOf, count, zonesOf } from "./testing/count.ts";

const folder = join(root, "test/fixtures/rasters");
const gdal = JSON.parse(readFileSync(join(folder, "gdal-counts.json"), "utf8"));
const upload = (name) => ({ name, bytes: new Uint8Array(readFileSync(join(folder, name))) });
const withSidecars = (name) =>
  readdirSync(folder)
    .filter((file) => file.startsWith(name.replace(/tif$/, "")))
    .map(upload);
const countFixture = (name, options = {}, host = {}) =>
  count({ raster: join(folder, name), zones: gdal.zones, ...options }, host);

/** One row of pixels, with a zone "z" over it. */
const row = (pixels, tags = {}) => ({
  raster: tiff({ width: pixels.length, height: 1, pixels, ...tags }),
  zones: zonesOf([["z", box(0, -1, pixels.length, 0)]]),
});
const bytes = Uint8Array.of(1, 128, 241, 255);

describe("layouts", () => {
  test.each(Object.keys(gdal.rasters))("%s gives GDAL's counts, from disk and from memory", async (name) => {
    const { band, counts } = gdal.rasters[name];
    const result = await countFixture(name, { band });
    expect(byZone(result)).toEqual(counts);
    expect((await count({ raster: withSidecars(name), zones: gdal.zones, band })).rows).toEqual(result.rows);
  });

  test.each(["south-up.tif", "transposed.tif", "pixel-is-point.tif"])(
    "%s counts as the plain grid, even on borders through centres",
    async (name) => {
      const ring = [
        [2.5, 3.5],
        [20.5, 3.5],
        [30.5, 13.5],
        [30.5, 25.5],
        [24.5, 25.5],
      ];
      const zones = zonesOf([["z", ring.map(([x, y]) => [500_000 + 30 * x, 1_800_000 - 30 * y])]]);
      expect((await countFixture(name, { zones })).rows).toEqual(
        (await countFixture("strips-none.tif", { zones })).rows,
      );
    },
  );

  test("a BigTIFF is read past 4 GiB, and no more of it than is needed", async () => {
    const far = 5 * 2 ** 30;
    const { raster, zones } = row(new Uint8Array(4), { StripOffsets: far });
    const read = (offset, length) => (offset === far ? bytes : raster.subarray(offset, offset + length));
    const reference = { name: "big.tif", path: "big.tif", size: far + 4, modified: 0 };
    const open = () => ({ ...reference, reference, read, sibling() {} });
    expect(byZone(await count({ raster: "big.tif", zones }, { open, skipsDigests: true })).z).toEqual({
      1: 1,
      128: 1,
      241: 1,
      255: 1,
    });
  });

  test("one large uncompressed strip is read in pieces", async () => {
    const pixels = Uint16Array.from({ length: 1100 * 1000 }, (_, i) => Math.floor(i / 1100 / 600));
    const options = {
      raster: tiff({ width: 1100, height: 1000, pixels }),
      zones: zonesOf([["z", box(0, -1000, 1100, 0)]]),
    };
    expect(byZone(await count(options, { limits: { unpackedBytes: 1.1e6 } })).z).toEqual({
      0: 660_000,
      1: 440_000,
    });
  });

  test("a negative pixel height is read as north-up, as GDAL reads it, with a warning", async () => {
    const placing = {
      ModelTransformation: undefined,
      ModelPixelScale: [1, -1, 0],
      ModelTiepoint: [0, 0, 0, 0, 0, 0],
    };
    const result = await count(row(bytes, placing));
    expect([result.rows.length, codesOf(result)]).toEqual([4, ["negative-pixel-height"]]);
  });

  test("a world file and a .prj place a plain TIFF", async () => {
    const { raster, zones } = row(bytes, { ModelTransformation: undefined, epsg: 0 });
    const sidecars = Object.entries({
      "A.TFW": "1\r\n0\r\n0\r\n-1\r\n0,5\r\n-0,5\r\n",
      "a.prj": "EPSG:5070",
    });
    const files = [
      { name: "a.tif", bytes: raster },
      ...sidecars.map(([name, text]) => ({ name, bytes: Buffer.from(text) })),
    ];
    expect(byZone(await count({ raster: files, zones })).z).toEqual({ 1: 1, 128: 1, 241: 1, 255: 1 });
  });

  test("signed bytes keep their sign", async () => {
    expect(byZone(await count(row(Int8Array.of(-128, -1, 5), { GdalNodata: "-128" }))).z).toEqual({
      "-1": 1,
      5: 1,
      nodata: 1,
    });
  });

  test("of several bands the first is counted with a warning, and a band that is not there is refused", async () => {
    expect(codesOf(await countFixture("bands-pixel.tif"))).toContain("several-bands");
    expect(codesOf(await countFixture("mask-alpha.tif"))).not.toContain("several-bands");
    await expect(countFixture("bands-pixel.tif", { band: 4 })).rejects.toThrow(
      /--band is 4, but .* has 3 bands/,
    );
  });
});

describe("no data", () => {
  test("--nodata adds to the tag", async () => {
    const result = await count({ ...row(bytes, { GdalNodata: "255" }), nodata: [1, 128] });
    expect(byZone(result).z).toEqual({ 241: 1, nodata: 3 });
  });

  test("a tag of the other sign marks the same bits, and one beyond that marks nothing; both warn", async () => {
    const signed = await count(row(bytes, { GdalNodata: "-128" }));
    expect(byZone(signed).z).toEqual({ 1: 1, 241: 1, 255: 1, nodata: 1 });
    // −9999 wraps to 241 in a byte.
    const beyond = await count(row(bytes, { GdalNodata: "-9999" }));
    expect(byZone(beyond).z).toEqual({ 1: 1, 128: 1, 241: 1, 255: 1 });
    expect([signed, beyond].flatMap(codesOf)).toEqual(["nodata-out-of-range", "nodata-out-of-range"]);
  });

  test.each([
    ["-3.40282e+38", -3.4028234663852886e38],
    ["-9999.9", -9999.9],
    ["-inf", -Infinity],
    ["nan", Number.NaN],
  ])("the tag %s marks its Float32 value, and −0 is class 0", async (tag, value) => {
    expect(byZone(await count(row(Float32Array.of(value, -0, 0), { GdalNodata: tag }))).z).toEqual({
      0: 2,
      nodata: 1,
    });
  });

  test("an .aux.xml file overrides the tag", async () => {
    const { raster, zones } = row(bytes, { GdalNodata: "255" });
    const xml =
      '<PAMDataset><PAMRasterBand band="1"><NoDataValue>1.0E+00</NoDataValue></PAMRasterBand></PAMDataset>';
    const files = [
      { name: "a.tif.aux.xml", bytes: Buffer.from(xml) },
      { name: "a.tif", bytes: raster },
    ];
    expect(byZone(await count({ raster: files, zones })).z).toEqual({ 128: 1, 241: 1, 255: 1, nodata: 1 });
  });

  test("a --nodata that no pixel could hold is refused", async () => {
    await expect(count({ ...row(bytes), nodata: -9999 })).rejects.toThrow(
      "holds unsigned 8-bit whole numbers",
    );
  });
});

describe("tiles", () => {
  const tile = (name, left, top, pixels, tags = {}) => ({
    name,
    bytes: tiff({
      width: 2,
      height: 2,
      pixels,
      transform: [left, 1, 0, -top, 0, -1],
      GdalNodata: "0",
      ...tags,
    }),
  });
  const zones = zonesOf([["z", box(-1, -3, 4, 0)]]);

  test("count as one map: overlaps once, from the first with data, and gaps as outside", async () => {
    //  2 1 1 . .
    //  2 2 1 . 300
    //  . . . . 300
    const raster = [
      tile("a.tif", 0, 0, Uint8Array.of(1, 1, 0, 1)),
      tile("b.tif", -1, 0, Uint8Array.of(2, 2, 2, 2)),
      tile("c.tif", 3, 1, Uint16Array.of(300, 7, 300, 7)),
    ];
    const result = await count({ raster, zones });
    expect(byZone(result).z).toEqual({ 1: 3, 2: 3, 300: 2, outside: 7 });
    expect(codesOf(result)).toContain("tiles-overlap");
  });

  test("whose blocks do not line up count as the map they were cut from", async () => {
    const piece = (left, top, width, height) => {
      const pixels = new Uint8Array(width * height).map(
        (_, i) => ((left + (i % width)) * (top + Math.floor(i / width))) % 11,
      );
      return {
        name: `${left}-${top}.tif`,
        bytes: writeGeoTiff({ width, height, pixels, west: left, north: -top, pixelSize: 1, epsg: 5070 }),
      };
    };
    const zones = zonesOf([
      [
        "z",
        [
          [-9.1, -3.3],
          [611.7, -40.2],
          [560.4, -570.9],
          [20.6, -500.1],
        ],
      ],
    ]);
    const raster = [
      piece(290, 0, 310, 333),
      piece(0, 0, 301, 270),
      piece(0, 270, 100, 280),
      piece(77, 201, 523, 349),
    ];
    expect((await count({ raster, zones })).rows).toEqual(
      (await count({ raster: piece(0, 0, 600, 550), zones })).rows,
    );
  });

  test("the same file twice counts once", async () => {
    const raster = ["tiles-lzw.tif", "strips-deflate.tif", "tiles-lzw.tif"].map((name) => join(folder, name));
    expect(byZone(await count({ raster, zones: gdal.zones }))).toEqual(gdal.rasters["tiles-lzw.tif"].counts);
  });

  test.each([
    [{ transform: [2.5, 1, 0, 0, 0, -1] }, "it lies 0.50 of a pixel off the grid"],
    [{ transform: [2, 2, 0, 0, 0, -2] }, "its pixels differ in size"],
    [{ epsg: 3857 }, "it is in EPSG:3857, not EPSG:5070"],
  ])("that do not fit together are refused: %j", async (tags, message) => {
    const raster = [tile("a.tif", 0, 0, bytes), tile("b.tif", 2, 0, bytes, tags)];
    await expect(count({ raster, zones })).rejects.toThrow(`b.tif cannot join a.tif as one map: ${message}`);
  });
});

describe("class names", () => {
  const namesOf = ({ rows }) => rows.filter(({ zone }) => zone === "all").map(({ className }) => className);

  test.each(["names-table.tif", "names-categories.tif", "names-dbf.tif"])(
    "come from the sidecar of %s",
    async (name) => {
      expect(namesOf(await countFixture(name))).toEqual([null, "Corn & <oats>", "Café", null]);
    },
  );

  test("come from a legend before a sidecar", async () => {
    const legend = {
      name: "legend.csv",
      bytes: Buffer.from("Red,Class Name,Code\n9,Cloud,0\n9,Maize,1.0\n"),
    };
    expect(namesOf(await countFixture("names-dbf.tif", { legend }))).toEqual(["Cloud", "Maize", null, null]);
    expect(namesOf(await countFixture("names-dbf.tif", { legend: [{ wert: 5, art: "Soja" }] }))[2]).toBe(
      "Soja",
    );
  });

  test("a legend's row with no value is an error, unless it is dropped", async () => {
    const legend = [
      { value: 0, name: "Cloud" },
      { value: "NA", name: "Unknown" },
    ];
    await expect(countFixture("sparse.tif", { legend })).rejects.toThrow("--drop-missing");
    expect(namesOf(await countFixture("sparse.tif", { legend, dropMissing: true }))[0]).toBe("Cloud");
  });

  test("a legend that is unclear is refused", async () => {
    await expect(countFixture("sparse.tif", { legend: [{ a: 1, b: 2, c: "x" }] })).rejects.toThrow(
      'one called "value"',
    );
    const legend = ["Corn", "Oats"].map((name) => ({ value: 1, name }));
    await expect(countFixture("sparse.tif", { legend })).rejects.toThrow("has two different names");
  });
});

describe("refusals", () => {
  const text = (start) => ({
    ...row(bytes),
    raster: new Uint8Array(Buffer.from(start.padEnd(99), "latin1")),
  });
  const lzw = upload("tiles-lzw.tif").bytes;
  const many = Int32Array.from({ length: 70_000 }, (_, i) => i);

  test.each([
    ["ERDAS", text("EHFA_HEADER_TAG"), /map.tif is an ERDAS Imagine .* gdal_translate/],
    ["JPEG", text("\xff\xd8\xff\xe0"), /is a JPEG picture, not a GeoTIFF/],
    ["a web page", text("<!DOCTYPE html>"), /download the map again/],
    ["empty", { ...row(bytes), raster: new Uint8Array(0) }, /is empty/],
    ["truncated", { ...row(bytes), raster: lzw.subarray(0, -20) }, /is truncated: it ends after/],
    ["continuous", row(Float32Array.of(1, 0.3)), /holds the value 0.3, .* continuous raster.* classify it/],
    ["of too many values", row(many), /more than 65,535 distinct values/],
    ["JPEG inside", row(bytes, { Compression: 7 }), /compressed with JPEG/],
    ["LZMA inside", row(bytes, { Compression: 34925 }), /compressed with LZMA, .* gdal_translate/],
    ["Float16", row(new Uint16Array(2), { SampleFormat: 3 }), /floating-point samples of 16 bits/],
    ["a short block", row(deflateSync(bytes), { Compression: 8 }), /is damaged: block 1, at byte 16/],
    ["not placed", row(bytes, { ModelTransformation: undefined }), /has no georeferencing/],
    ["flat", row(bytes, { transform: [0, 1, 1, 0, 1, 1] }), /not a grid on the ground/],
    ["in no system", row(bytes, { epsg: 0 }), /names no coordinate system. Give it with --raster-crs/],
    ["in an unknown system", row(bytes, { epsg: 1234 }), /unknown coordinate system \(the code 1234\)/],
    [
      "one huge block",
      row(bytes, { Compression: 8, ImageWidth: 1e5, ImageLength: 1e5 }),
      /limit is 536,870,912 bytes/,
    ],
    ["too wide", row(bytes, { Compression: 8, ImageWidth: 2 ** 29 }), /pixels a side/],
  ])("a raster that is %s is named as such", async (_, options, message) => {
    await expect(count(options)).rejects.toThrow(message);
  });

  test("--raster-crs gives the system that the file lacks", async () => {
    expect((await count({ ...row(bytes, { epsg: 0 }), rasterCrs: "EPSG:5070" })).rows).toHaveLength(4);
  });

  test("a host's limits are checked before any block is decoded", async () => {
    const undecodable = row(bytes, { Compression: 8 });
    await expect(count(undecodable, { limits: { pixels: 3 } })).rejects.toThrow("would decode 4 pixels");
    await expect(count(undecodable, { limits: { unpackedBytes: 3 } })).rejects.toThrow("unpack to 4 bytes");
    await expect(count(undecodable, { limits: { work: 0.1 } })).rejects.toThrow("Simplify the polygons");
    await expect(count(row(bytes), { limits: { rows: 3 } })).rejects.toThrow("would have 4 rows");
  });

  test("truncated and mutated files give a count or a clear error", async () => {
    const uploads = Object.keys(gdal.rasters).map(withSidecars);
    const place = fc.oneof(fc.nat(400), fc.nat());
    const edits = fc.array(fc.tuple(place, fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 255))), {
      minLength: 1,
      maxLength: 4,
    });
    const cut = fc.oneof({ weight: 5, arbitrary: fc.constant(undefined) }, place);
    const limits = { pixels: 1e7, unpackedBytes: 1e7, work: 1e6 };
    const rules = fc.constantFrom("center", "coverage");
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...uploads),
        fc.nat(),
        edits,
        cut,
        rules,
        async (files, pick, changes, length, rule) => {
          const target = files[pick % files.length];
          const mutated = target.bytes.slice(0, length && length % target.bytes.length);
          for (const [at, value] of changes) mutated[at % mutated.length] = value;
          const raster = files.map((file) => (file === target ? { ...file, bytes: mutated } : file));
          try {
            const { rows } = await count({ raster, zones: gdal.zones, rule }, { limits });
            expect(rows.every(({ pixels, hectares }) => Number.isFinite(pixels + hectares))).toBe(true);
          } catch (error) {
            if (!(error instanceof AreaframeError)) throw error;
          }
        },
      ),
      { seed: 6, numRuns: Number(process.env.FUZZ_RUNS ?? 400), unbiased: true, endOnFailure: true },
    );
  });
});
