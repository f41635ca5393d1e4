/** `estimate map-accuracy --district`, on the simulated example. */
import { readFileSync } from "node:fs";
import { isRegion } from "@areaframe/base";
import { findJob, runJob } from "@areaframe/jobs";
import { openFile } from "@areaframe/runner";
import { expect, test } from "vitest";
import { figuresOf } from "../packages/report/src/figures/index.ts";
import { resultToText } from "../packages/report/src/text/index.ts";
import { expectClose } from "./support/close.ts";

const counties = JSON.parse(readFileSync("examples/acreage/counties.geojson", "utf8"));
// One district has a county's name, and another is a single county.
const districts = ["Gove", "Gove", "Gove", "East", "East", "Alone"];
const areas = {
  ...counties,
  features: counties.features.map((feature, k) => ({
    ...feature,
    properties: { ...feature.properties, group: districts[k] },
  })),
};
const assess = (options) =>
  runJob(
    findJob("estimate map-accuracy"),
    {
      sample: "examples/map-accuracy/simulated-labels-1.csv",
      reference: "Land cover",
      raster: "examples/acreage/simulated-map.tif",
      legend: "examples/map-accuracy/legend.csv",
      areas,
      areaId: "county",
      ...options,
    },
    { open: openFile },
  );
const result = await assess({ district: "group" });
const [{ variable }] = result.rows;
const rowsBy = ({ rows }, estimator) =>
  rows.filter((row) => row.variable === variable && row.estimator === estimator);

test.each(["beta-binomial", "direct", "pixel-count"])(
  "%s adds up to districts and the region",
  (estimator) => {
    const rows = rowsBy(result, estimator);
    expect(rows.map(({ district }) => district)).toEqual([...districts, "Gove", "East", "Alone", null]);
    expect(rows.slice(6).map(({ area }) => area)).toEqual([null, null, null, null]);
    const total = (from, to) => rows.slice(from, to).reduce((sum, { estimate }) => sum + estimate, 0);
    expectClose(rows[6].estimate, total(0, 3));
    expectClose(rows[7].estimate, total(3, 5));
    expectClose(rows[9].estimate, total(6, 9));
    expect(rows[8]).toEqual({ ...rows[5], area: null });
  },
);

test("districts change no county's row, and direct gives what it would with the districts as areas", async () => {
  const without = await assess({});
  expect(
    result.rows.filter((row) => row.area !== null || isRegion(row)).map(({ district: _, ...row }) => row),
  ).toEqual(without.rows);
  const asAreas = rowsBy(await assess({ areaId: "group" }), "direct");
  for (const row of rowsBy(result, "direct").slice(6, 9)) {
    const same = asAreas.find(({ area }) => area === row.district);
    for (const key of ["estimate", "se", "lower", "upper", "n"]) expectClose(row[key], same[key]);
  }
});

test("a district's share is of its own land", async () => {
  const { rows } = await assess({ district: "group", statistic: "mean", estimator: "beta-binomial" });
  const east = rows.filter(({ area, district }) => area === null && district === "East");
  expectClose(
    east.reduce((sum, { estimate }) => sum + estimate, 0),
    1,
  );
});

test("the text and the report show the districts, apart from the region's classes", () => {
  const [ofRegion, ofCounties] = resultToText(result).split("by beta-binomial");
  expect(ofRegion.split("\n").filter((line) => /^24 .*wheat.* to /i.test(line))).toHaveLength(1);
  expect(ofCounties).toContain("District East");
  expect(figuresOf(result).some(({ source }) => source.includes("Each district"))).toBe(true);
});

test("a district needs areas that have one", async () => {
  await expect(assess({ district: "grup" })).rejects.toThrow(/grup.*group/s);
  await expect(assess({ district: "group", areaId: undefined })).rejects.toThrow("--area-id");
});
