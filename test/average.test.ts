import { expect, test } from "vitest";
import { tiff } from "../packages/geo/src/raster/testing/tiff.ts";
import { zonesOf } from "../packages/jobs/src/count/testing/count.ts";
import { form, post, startWorkerd, upload } from "./support/api.ts";
import { expectClose } from "./support/close.ts";
import { resultOf, scratch } from "./support/command.ts";

test("the example has rasterio's means, with the band's scale applied", () => {
  const zones = ["--zones", "examples/count/counties.geojson", "--zone-id", "name"];
  const { rows, details, warnings } = resultOf(["average", "examples/average/tree-cover.tif", ...zones]);
  const expected = [
    ["West", 5938, 17.509632873021218],
    ["Northeast", 2445, 21.488507157464213],
    ["Southeast", 3012, 19.356706507304118],
  ];
  expect(rows.map(({ zone, pixels }) => [zone, pixels])).toEqual(expected.map((row) => row.slice(0, 2)));
  for (const [i, [, , mean]] of expected.entries()) expectClose(rows[i].mean, mean, 1e-13);
  expect([details.unit, warnings]).toEqual(["percent", []]);
});

test("means are the same to the last bit on any number of threads", () => {
  const [width, height] = [600, 6000];
  const pixels = Float32Array.from({ length: width * height }, (_, i) =>
    i % 97 ? 1e6 + Math.sin(i) : Number.NaN,
  );
  const map = tiff({ width, height, pixels, transform: [7e5, 30, 0, 4e6, 0, -30], epsg: 32613 });
  const teeth = Array.from({ length: 9000 }, (_, i) => [7e5 + 9000 * (1 + (i % 2)) + i / 7, 4e6 - i * 20.01]);
  const zones = zonesOf([["saw", [[699_000, 4e6], ...teeth, [700_900, 3_810_000]]]], "EPSG:32613");
  const cwd = scratch({ "map.tif": map, "zones.geojson": JSON.stringify(zones) });
  const args = ["average", "map.tif", "--zones", "zones.geojson", "--zone-id", "id", "--rule", "coverage"];
  const [one, three] = ["1", "3"].map((threads) => resultOf([...args, "--threads", threads], { cwd }).rows);
  expectClose(one[0].mean, 1e6, 1e-7);
  expect(three).toEqual(one);
});

test("workerd averages and counts as the command does, Zstandard and 16 bits included", async () => {
  const { url, stop } = await startWorkerd();
  try {
    for (const raster of ["examples/average/tree-cover.tif", "test/fixtures/rasters/tiles-zstd.tif"]) {
      for (const job of ["average", "count"]) {
        const reply = await post(`${url}/v1/${job}`, form({ raster: upload(raster) }));
        expect((await reply.json()).rows).toEqual(resultOf([job, raster]).rows);
      }
    }
  } finally {
    await stop();
  }
});
