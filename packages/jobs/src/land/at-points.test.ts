import { deflateSync } from "node:zlib";
import { longitudeLatitude, parseCrs } from "@areaframe/geo/crs";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { filesOf } from "../../../geo/src/polygons/testing/layers.ts";
import { tiff } from "../../../geo/src/raster/testing/tiff.ts";
import { JobContext } from "../framework/context.ts";
import { readPointLayer } from "../shared/point-layer.ts";
import { classesAtPoints } from "./at-points.ts";
import { openMap } from "./map.ts";

const albers = await parseCrs("EPSG:5070", {});

async function classesAt(bytes, places, crs = albers, limits = {}) {
  const context = new JobContext({ raster: { name: "map.tif", bytes } }, { limits });
  const points = { x: places.map(([x]) => x), y: places.map(([, y]) => y), crs };
  return classesAtPoints(context, await openMap(context, "raster", {}), points);
}

describe("a map at points", () => {
  test.each([Uint8Array, Int16Array, Float32Array])(
    "gives each point its class, nodata or outside (%o)",
    async (Type) => {
      const map = tiff({ width: 3, height: 2, pixels: Type.of(1, 2, 3, 4, 0, 120), GdalNodata: "0" });
      const places = [
        [2.5, -1.5],
        [0, 0],
        [1, -0.5],
        [1.5, -1.5],
        [3, -1],
        [-0.1, -1],
        [Number.NaN, 0],
      ];
      expect(await classesAt(map, places)).toEqual([
        "120",
        "1",
        "2",
        "nodata",
        "outside",
        "outside",
        "outside",
      ]);
    },
  );

  test("finds western longitudes on a map from 0° to 360°", async () => {
    const map = tiff({
      width: 4,
      height: 1,
      pixels: Uint8Array.of(1, 2, 3, 4),
      transform: [0, 90, 0, 45, 0, -90],
      epsg: 4326,
    });
    expect(
      await classesAt(
        map,
        [
          [-10, 0],
          [100, 0],
          [10, 100],
        ],
        longitudeLatitude,
      ),
    ).toEqual(["4", "2", "outside"]);
  });

  test("decodes only the blocks that hold points", async () => {
    // Of 16 tiles, only two can be unpacked at all.
    const blocks = Array.from({ length: 16 }, (_, block) =>
      block === 5 || block === 14 ? deflateSync(Buffer.alloc(256, block)) : Buffer.from("damaged"),
    );
    const sizes = blocks.map(({ length }) => length);
    const map = tiff({
      width: 64,
      height: 64,
      pixels: Uint8Array.from(Buffer.concat(blocks)),
      Compression: 8,
      TileWidth: 16,
      TileLength: 16,
      TileOffsets: sizes.map((_, block) => sizes.slice(0, block).reduce((sum, size) => sum + size, 16)),
      TileByteCounts: sizes,
      StripOffsets: undefined,
      StripByteCounts: undefined,
    });
    const places = [
      [16.5, -16.5],
      [40, -60],
      [31.5, -31.5],
    ];
    expect(await classesAt(map, places, albers, { pixels: 512 })).toEqual(["5", "14", "5"]);
    await expect(classesAt(map, places, albers, { pixels: 511 })).rejects.toThrow("would decode 512 pixels");
    await expect(classesAt(map, [[15.5, -16.5]])).rejects.toThrow("cannot be unpacked");
  });
});

describe("a layer of points", () => {
  const asFiles = (files) =>
    Object.entries(files).map(([name, bytes]) => ({
      name,
      bytes: typeof bytes === "string" ? new TextEncoder().encode(bytes) : bytes,
    }));
  const read = (sample, options = {}) => readPointLayer(new JobContext({ sample, ...options }, {}), "sample");
  const feature = (geometry) => ({ type: "Feature", properties: { label: "a" }, geometry });
  const { "plots.geojson": geoJson, "plots.kml": kml, ...shapefile } = filesOf("plots");

  // GDAL wrote the others from the GeoJSON, and the shapefile in UTM with heights.
  test.each([
    ["GeoJSON", { "plots.geojson": geoJson }, [-99.5, 38.25], true],
    ["KML", { "plots.kml": kml }, [-99.5, 38.25], true],
    ["a shapefile", shapefile, [456250.65, 4233671.81], false],
    [
      "a zip",
      { "plots.zip": zipSync({ ...shapefile, ...filesOf("heights") }) },
      [456250.65, 4233671.81],
      false,
    ],
  ])("is read from %s, with NaN where a feature has no place", async (_, files, first, geographic) => {
    const { table, x, y, crs } = await read(asFiles(files));
    expect(x[0]).toBeCloseTo(first[0], 1);
    expect(y[0]).toBeCloseTo(first[1], 1);
    expect(Array.from(x, Number.isNaN)).toEqual([false, true, false]);
    expect(table.labels("label").names.toSorted()).toEqual(["Corn", "R&D <plot>", "lost"]);
    expect(crs.geographic).toBe(geographic);
  });

  test("is found among a GeoPackage's polygons", async () => {
    const { x, y } = await read(asFiles(filesOf("layers")));
    expect([...x, ...y]).toEqual([1, 2]);
  });

  test("may be named after a # in the name of a file in memory, as a table's layer may", async () => {
    const bytes = filesOf("layers")["layers.gpkg"];
    await expect(read({ name: "layers.gpkg#nowhere", bytes })).rejects.toThrow('"nowhere"');
  });

  test("is undefined for a plain table", async () => {
    expect(await read(asFiles({ "a.csv": "lon,lat\n1,2\n" }))).toBeUndefined();
    expect(await read(asFiles({ "a.json": '[{"lon":1,"lat":2}]' }))).toBeUndefined();
    expect(await read([{ lon: 1, lat: 2, type: "Feature" }])).toBeUndefined();
  });

  test("refuses several points in a feature, and KML that is cut short", async () => {
    const pair = feature({
      type: "MultiPoint",
      coordinates: [
        [1, 2],
        [3, 4],
      ],
    });
    await expect(read([feature({ type: "Point", coordinates: [1, 2] }), pair])).rejects.toThrow(
      "feature 2 holds several points",
    );
    await expect(read(asFiles({ "plots.kml": kml.subarray(0, kml.length - 30) }))).rejects.toThrow(
      "cut short",
    );
  });
});
