import { runJobOnNode } from "@areaframe/runner";
import { expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { shared, testNeeding } from "../../../../test/support/needs.ts";
import { tiff } from "../../../geo/src/raster/testing/tiff.ts";
import { box } from "../../../geo/src/zonal/testing/plain.ts";
import { codesOf, count, zonesOf } from "../count/testing/count.ts";
import { runPartsInline } from "../framework/task.ts";
import { average as job } from "./jobs.ts";

const average = (options) => runJobOnNode(job, options, { runParts: runPartsInline });
/** One row of unit pixels, from x = 0 on and from y = 0 down. */
const strip = (pixels, tags, name = "map.tif") => ({
  name,
  bytes: tiff({ width: pixels.length, height: 1, pixels, ...tags }),
});
const within = (...entries) => ({ zones: zonesOf(entries), zoneId: "id" });

testNeeding("../shared")(
  "the Bighorn's ranger districts have the mean elevations of FIESTA and GDAL",
  async () => {
    const { rows } = await average({
      raster: shared("data/landcover/wyoming/WYbighorn_dem_250m.tif"),
      zones: shared("data/landcover/wyoming/WYbighorn_districtbnd.shp"),
      zoneId: "DISTRICTNA",
    });
    expect(rows.map(({ zone, mean, pixels }) => [zone, mean.toFixed(3), pixels]).sort()).toEqual([
      ["Medicine Wheel Ranger District", "2650.793", 23_617],
      ["Powder River Ranger District", "2686.069", 21_649],
      ["Tongue Ranger District", "2538.865", 26_770],
    ]);
  },
);

test("by centres a pixel counts whole, and by coverage with its share", async () => {
  const options = { raster: strip(Float32Array.of(10, 20, 40)), ...within(["a", box(0.75, -1, 2.75, 0)]) };
  const [center] = (await average(options)).rows;
  const [coverage] = (await average({ ...options, rule: "coverage" })).rows;
  expect(center).toMatchObject({
    pixels: 2,
    mean: 30,
    minimum: 20,
    maximum: 40,
    unseenHectares: 0,
    flags: [],
  });
  expect(coverage).toMatchObject({ pixels: 2, mean: (2.5 + 20 + 30) / 2, minimum: 10, maximum: 40 });
});

test("strata cut the zones, overlapping zones each have the shared pixels, and no zone goes unlisted", async () => {
  const result = await average({
    raster: strip(Int16Array.of(-4, 2, 8, 30)),
    ...within(["a", box(0, -1, 3, 0)], ["tiny", box(0.1, -0.2, 0.2, -0.1)], ["b", box(2, -1, 6, 0)]),
    strata: zonesOf([["s", box(0, -1, 2, 0)]]),
    stratumId: "id",
  });
  expect(result.rows.map(({ zone, stratum, mean, flags }) => [zone, stratum, mean, ...flags])).toEqual([
    ["a", "s", -1],
    ["a", null, 8],
    ["tiny", null, null, "no-data"],
    ["b", null, 19, "partly-unseen"],
  ]);
  expectClose(result.rows[3].unseenHectares, 2e-4);
  expect(codesOf(result)).toEqual(["zones-overlap", "empty-zones", "outside-raster", "outside-strata"]);
  expect(result.warnings[2].message).toContain("left out of the means");
});

test.each(["center", "coverage"])(
  "large values that are close together keep their digits, by %s",
  async (rule) => {
    const [width, height] = [1500, 1400];
    const steps = Float64Array.from({ length: width * height }, (_, i) => ((i * 7919) % 1009) + (i % 3));
    // Each value is exact, and so is the sum of the steps. A running sum of the values is off by hundreds of ulps.
    const ulp = 2 ** -23;
    const pixels = steps.map((step) => 1e9 + step * ulp);
    const raster = { name: "map.tif", bytes: tiff({ width, height, pixels }) };
    const [{ mean }] = (await average({ raster, rule })).rows;
    expect(Math.abs((mean - 1e9) / ulp - steps.reduce((a, b) => a + b) / steps.length)).toBeLessThanOrEqual(
      2,
    );
  },
);

test("the mean of equal values is that value", async () => {
  const raster = strip(new Float64Array(999).fill(0.1));
  const { rows } = await average({ raster, rule: "coverage", ...within(["a", box(0.3, -0.7, 997.1, 0)]) });
  expect(rows[0].mean).toBe(0.1);
});

test("on a raster in degrees, pixels weigh by their area on the ellipsoid", async () => {
  const pixels = Float32Array.from({ length: 700 }, (_, row) => (row < 100 ? 1 : 0));
  const bytes = tiff({ width: 1, height: 700, pixels, epsg: 4326, transform: [10, 0.1, 0, 70, 0, -0.1] });
  // The area between a parallel and the equator, but for a constant (Snyder 1987, equation 3-12).
  const e = Math.sqrt(0.00669437999014);
  const zone = (degrees) => {
    const sine = Math.sin((degrees * Math.PI) / 180);
    return sine / (1 - (e * sine) ** 2) + Math.atanh(e * sine) / e;
  };
  const { rows } = await average({ raster: { name: "map.tif", bytes } });
  expectClose(rows[0].mean, 1 - zone(60) / zone(70), 1e-6);
});

test("NaN, infinity, the file's nodata and the user's are left out, and their ground is listed", async () => {
  const raster = strip(Float32Array.of(1, Number.NaN, -9999, 3, Infinity, 0.1, 5), { GdalNodata: "-9999" });
  const result = await average({ raster, nodata: [0.1] });
  expect(result.rows).toMatchObject([{ zone: "all", pixels: 3, mean: 3, minimum: 1, maximum: 5 }]);
  expectClose(result.rows[0].unseenHectares, 4e-4);
  expect(codesOf(result)).toEqual(["infinite-values"]);
});

test("a mask hides pixels, and a later tile shows where the first has no data", async () => {
  const first = strip(Uint8Array.of(1, 2, 3), {}, "a.tif");
  const mask = strip(Uint8Array.of(255, 0, 255), {}, "a.tif.msk");
  expect((await average({ raster: [first, mask] })).rows).toMatchObject([{ pixels: 2, mean: 2 }]);
  const second = strip(Float32Array.of(50, 60, 70), { transform: [1, 1, 0, 0, 0, -1] }, "b.tif");
  const { rows } = await average({ raster: [first, mask, second] });
  expect(rows).toMatchObject([{ pixels: 4, mean: (1 + 50 + 3 + 70) / 4 }]);
});

test("each tile's scale and offset are applied, after its nodata is taken out", async () => {
  const scaled = (scale, offset, unit) => {
    const items = Object.entries({ scale, offset, unittype: unit }).map(
      ([role, value]) => `<Item name="${role.toUpperCase()}" sample="0" role="${role}">${value}</Item>`,
    );
    return { GdalNodata: "4", GdalMetadata: `<GDALMetadata>${items.join("")}</GDALMetadata>` };
  };
  const first = strip(Uint16Array.of(2, 4, 12), scaled(-0.5, 10, "m"));
  expect(await average({ raster: first })).toMatchObject({
    rows: [{ pixels: 2, mean: 6.5, minimum: 4, maximum: 9 }],
    details: { unit: "m" },
    warnings: [],
  });
  const second = strip(Uint16Array.of(1), { ...scaled(2, 0, "ft"), transform: [3, 1, 0, 0, 0, -1] }, "b.tif");
  const both = await average({ raster: [first, second] });
  expect([both.rows[0].mean, ...codesOf(both)]).toEqual([5, "units-differ"]);
});

test.each([
  [Int16Array.of(5, -9999), -9999],
  [Float32Array.of(5, -3.4028234663852886e38), -3.4028234663852886e38],
  [Uint8Array.of(5, 255), 255],
])("a usual mark of missing data that the file does not name is warned of: %#", async (pixels, mark) => {
  const { warnings } = await average({ raster: strip(pixels) });
  expect(warnings).toMatchObject([{ code: "suspect-nodata", message: expect.stringContaining(`=${mark}.`) }]);
  expect(await average({ raster: strip(pixels), nodata: [mark] })).toMatchObject({
    rows: [{ mean: 5 }],
    warnings: [],
  });
});

test("values whose sum overflows are refused", async () => {
  const raster = strip(Float64Array.of(-Number.MAX_VALUE, -Number.MAX_VALUE, 1));
  await expect(average({ raster })).rejects.toThrow(/too large to add up.*--nodata/);
});

test("count points a continuous raster to average", async () => {
  const counting = count({ raster: strip(Float32Array.of(0.5)), ...within(["a", box(0, -1, 1, 0)]) });
  await expect(counting).rejects.toThrow("use areaframe average");
});
