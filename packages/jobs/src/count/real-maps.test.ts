/** Real maps and other people's files, whose origins and answers are in the reference data's SOURCES.md. */
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { shared, testNeeding } from "../../../../test/support/needs.ts";
import { box } from "../../../geo/src/zonal/testing/plain.ts";
import { byZone, count, total, zonesOf } from "./testing/count.ts";

const test = testNeeding("../shared");
const data = (path) => shared(`data/${path}`);
const linesOf = (path) => readFileSync(data(path), "utf8").replaceAll('"', "").trim().split(/\r?\n/).slice(1);
const mapped = ({ rows }) => rows.filter((row) => row.class !== "nodata" && row.class !== "outside");
const illinois = { raster: data("landcover/illinois/cdl_2014_sw_illinois_mosaic.tif"), zoneId: "fips" };

test("the Illinois counties have GDAL's counts, and nearly the same when drawn in degrees", async () => {
  const result = await count({ ...illinois, zones: data("landcover/illinois/counties_5070.gpkg") });
  const lines = mapped(result).map((row) => [row.zone, row.class, row.pixels].join());
  expect(lines.sort()).toEqual(linesOf("landcover/illinois/computed_county_class_pixels_gdal.csv").sort());
  // A border that is straight in degrees bows by some tens of metres in Albers.
  const bowed = await count({ ...illinois, zones: data("landcover/illinois/counties_lonlat.geojson") });
  expectClose(byZone(bowed)[17005][1], byZone(result)[17005][1], 1e-3);
});

test("cotton in Gaines County has its ground area, not its size in Web Mercator", async () => {
  const raster = data("landcover/texas/CDL_2021_48.tif");
  const zones = zonesOf([["all", box(-11_474_000, 3_830_000, -11_377_000, 3_890_000)]], "EPSG:3857");
  const [cotton] = (await count({ raster, zones, classes: 2 })).rows;
  expect(cotton.pixels).toBe(2_128_861);
  // The acres are given to the nearest hundred.
  expectClose(cotton.hectares / 0.40468564224, 458_900, 2e-4);
  const counties = await count({
    raster,
    zones: data("landcover/texas/tx_counties_demo.gpkg"),
    zoneId: "NAME",
  });
  expectClose(byZone(counties)["Gaines County"][2], cotton.pixels, 1e-3);
});

test("the Azores have exactextractr's shares, and terra's areas, which are 0.2% below its own", async () => {
  const result = await count({
    raster: data("landcover/azores/clc2018_v2020_20u1.tif"),
    zones: data("landcover/azores/concelhos.gpkg"),
    zoneId: "name",
    rule: "coverage",
  });
  const hectares = byZone(result, "hectares");
  const published = linesOf("landcover/azores/published_top3_classes.csv").map((line) => line.split(","));
  expect(published).toHaveLength(18);
  for (const [zone, value, percent, squareKilometres] of published) {
    const whole = total(
      result.rows.filter((row) => row.zone === zone),
      "hectares",
    );
    // Shares were rounded to 0.1, and on a sphere: one of 25.1504 here was published as 25.1.
    expect(Math.abs((100 * hectares[zone][value]) / whole - percent)).toBeLessThan(0.051);
    expect((hectares[zone][value] / (100 * squareKilometres)).toFixed(3)).toBe("0.998");
  }
});

test("classes stored as floats, under a shapefile", async () => {
  const options = {
    raster: data("formats/slope_classes.tif"),
    zones: data("formats/rasterstats_polygons.shp"),
  };
  expect(byZone(await count(options))[1]).toEqual({ 1: 75 });
});

// By GDAL 3.6: the geotransform, and in the first columns and rows the pixels with data and the sum of their values.
const corners = [
  [
    "austrian_capitals_model_tie_point_and_pixel_scale_pixel_is_point.tif",
    [4301500, 1000, 0, 2811500, 0, -1000],
    253,
    95,
    1,
    255,
  ],
  [
    "cog_cmap.tif",
    [-8843764.1726, 1.19432857, 0, 4848553.5782, 0, -1.19432857],
    3584,
    4352,
    4796236,
    14697274,
  ],
  ["dataset_mask.tif", [243943.2629, 25.5251466, 0, 1001430.3409, 0, -25.5251466], 31, 72, 850, 18700],
  ["geomatrix.tif", [1841001.75, 1.5, -5, 1144003.25, -5, -1.5], 10, 10, 100, 12950],
  ["inverted_lat.tif", [-180, 0.5, 0, -90, 0, 0.5], 360, 180, 0, 0],
  ["slope_classes.tif", [244300.615, 25.5251465, 0, 1000868.7877, 0, -25.5251467], 42, 39, 1558, 2570],
];
for (const [name, [a, b, c, d, e, f], columns, rows, pixels, sum] of corners) {
  test(`${name} has GDAL's place and values`, async () => {
    // The box only just holds its outer centres, so that a shift of half a pixel would show.
    const ring = box(0.4, 0.4, columns - 0.4, rows - 0.4).map(([x, y]) => [
      a + b * x + c * y,
      d + e * x + f * y,
    ]);
    const result = await count({
      raster: data(`formats/${name}`),
      rasterCrs: "EPSG:5070",
      zones: zonesOf([["z", ring]]),
    });
    expect(total(result.rows, "pixels")).toBe(columns * rows);
    expect(total(mapped(result), "pixels")).toBe(pixels);
    expect(mapped(result).reduce((sofar, row) => sofar + row.class * row.pixels, 0)).toBe(sum);
  });
}

test("files that have no answer are named for what they are", async () => {
  const zones = data("formats/rasterstats_polygons.shp");
  await expect(count({ raster: data("formats/palette-1c-4b.tiff"), zones })).rejects.toThrow(
    "has no georeferencing",
  );
  const erdas = data("landcover/illinois/erdas_img_named_tif_2500_2500.tif");
  await expect(count({ raster: erdas, zones })).rejects.toThrow("is an ERDAS Imagine");
});
