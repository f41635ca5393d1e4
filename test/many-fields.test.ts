/** Layers large enough for threads to share their memory, and for rows to come in several batches. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { countRows } from "@areaframe/base";
import { expect, test } from "vitest";
import { writeGeoTiff } from "../packages/geo/src/raster/index.ts";
import { box } from "../packages/geo/src/zonal/testing/plain.ts";
import { count, zonesOf } from "../packages/jobs/src/count/testing/count.ts";
import { resultToCsv } from "../packages/tables/src/write/index.ts";
import { areaframe, refusalOf, scratch } from "./support/command.ts";

const [width, height] = [100, 2000];
const classAt = (column, row) => 1 + ((column + 3 * row) % 5);
const pixels = Uint8Array.from({ length: width * height }, (_, i) =>
  classAt(i % width, Math.floor(i / width)),
);
const map = writeGeoTiff({ width, height, pixels, west: 0, north: 0, pixelSize: 100, epsg: 5070 });

/** Fields of one pixel across and three down, in no order, some of which straddle two parts of the count. */
const places = Array.from({ length: 20_000 }, (_, i) => (i * 7919) % 20_000).map((place) => ({
  column: 2 * (place % 50),
  row: 5 * Math.floor(place / 50),
}));
const fields = places.map(({ column, row }, i) => [
  `f${i}`,
  box(100 * column, -100 * (row + 3), 100 * (column + 1), -100 * row),
]);
const counting = ["count", "map.tif", "--zones", "zones.geojson", "--zone-id", "id"];
const folderOf = (zones, more = {}) =>
  scratch({ "map.tif": map, "zones.geojson": JSON.stringify(zones), ...more });

test("each field has its own pixels, saved or printed, on any number of threads", () => {
  const cwd = folderOf(zonesOf(fields));
  const lines = places.flatMap(({ column, row }, i) =>
    [0, 1, 2].map((down) => `f${i},,${classAt(column, row + down)},1,1\n`).sort(),
  );
  const expected = `zone,stratum,class,pixels,hectares\n${lines.join("")}`;
  expect(areaframe([...counting, "--format", "csv", "--threads", "1"], { cwd }).stdout === expected).toBe(
    true,
  );
  const saving = [...counting, "--rule", "coverage", "--out", "saved.csv", "--threads", "3"];
  expect(areaframe(saving, { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, "saved.csv"), "utf8") === expected).toBe(true);
});

test("the command's CSV is that of the library's rows, with strata, names, totals and empty zones", async () => {
  const speck = box(10, -20, 20, -10);
  const odd = [
    ["=first", speck],
    ['Peña, "la"', box(-150, -450, 250, -20)],
  ];
  const zones = zonesOf([...odd, ...fields.slice(0, 4000), ["last", speck]]);
  const strata = zonesOf([["west;1", box(0, -100_150, 5000, 0)]]);
  const legend = [{ value: 2, name: "Maïs, grain" }];
  const options = { strata, stratumId: "id", legend, classes: [2, 4, 9] };
  const result = await count({ raster: map, zones, ...options });
  expect(Object.getOwnPropertyDescriptor(result, "rows").value).toBeInstanceOf(Array);
  const cwd = folderOf(zones, {
    "strata.json": JSON.stringify(strata),
    "legend.json": JSON.stringify(legend),
  });
  const flags = "--strata strata.json --stratum-id id --legend legend.json --classes 2,4,9 --format csv";
  const { stdout } = areaframe([...counting, ...flags.split(" "), "--out", "rows.json"], { cwd });
  expect(stdout === resultToCsv(result, countRows)).toBe(true);
  expect(JSON.parse(readFileSync(join(cwd, "rows.json"), "utf8")).rows).toEqual(result.rows);
});

test("more rows than fit as objects are refused with the way out", () => {
  const classes = Array.from({ length: 501 }, (_, value) => value).join();
  const words = [...counting, "--classes", classes, "--format", "json"];
  expect(refusalOf(words, { cwd: folderOf(zonesOf(fields)) })).toMatch(/10,020,000 rows.*CSV/);
});
