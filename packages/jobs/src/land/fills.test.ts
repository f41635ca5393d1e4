/** The map is simulated: its county D is partly filled with 0, which it names "Background" and does not tag. */
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { runJobOnNode } from "@areaframe/runner";
import { expect, test } from "vitest";
import { acreage } from "../acreage/jobs.ts";
import { codesOf, count } from "../count/testing/count.ts";
import { isFillName } from "./fills.ts";

const file = (name) =>
  fileURLToPath(new URL(`../count/testing/fixtures/zero-fill-acreage/${name}`, import.meta.url));
const [raster, areas, segments] = ["map.tif", "counties.geojson", "segments.geojson"].map(file);
const estimate = (options) =>
  runJobOnNode(acreage, {
    raster,
    areas,
    areaId: "z",
    segments,
    segmentId: "z",
    classes: [24],
    y: ["wheat"],
    ...options,
  });
const inD = ({ rows, details }) =>
  rows.find(({ area, estimator }) => area === "D" && estimator === details.recommended).estimate;

test("a class named as a fill value is a warning, until it is given as no data", async () => {
  expect(codesOf(await count({ raster, zones: areas, zoneId: "z" }))).toContain("fill-value");
  expect(codesOf(await count({ raster, zones: areas, zoneId: "z", nodata: [0] }))).not.toContain(
    "fill-value",
  );
  expect(codesOf(await count({ raster, zones: segments, zoneId: "z" }))).not.toContain("fill-value");
});

test("acreage warns of a class that covers much of a county and none of the sample, named or not", async () => {
  const unnamed = { name: "map.tif", bytes: new Uint8Array(readFileSync(raster)) };
  expect(codesOf(await estimate({ raster: unnamed }))).toContain("possible-fill");
  const mended = await estimate({ nodata: [0] });
  expect(codesOf(mended)).not.toContain("possible-fill");
  expect(Math.abs(inD(mended) / 1425 - 1)).toBeLessThan(0.01);
});

test("only names that mean no land are taken for fill", () => {
  expect(["Background", "NODATA", "Clouds/No Data", "6. Não Observado"].filter(isFillName)).toHaveLength(4);
  expect(["Landfill", "Barren", "Background forest"].filter(isFillName)).toEqual([]);
});
