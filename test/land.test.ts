/** What every job that reads a map does alike. The maps are simulated. */
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runBatch } from "@areaframe/runner";
import { describe, expect, test } from "vitest";
import { byZone, codesOf } from "../packages/jobs/src/count/testing/count.ts";
import { expectClose } from "./support/close.ts";
import { areaframe, refusalOf, resultOf, root, scratch } from "./support/command.ts";

const words = (line) => line.split(" ");
const inFolder = (name) => (line) => resultOf(words(line), { cwd: join(root, "test/faults", name) });

describe("a fill value that the map does not tag", () => {
  const run = inFolder("fill-hidden-in-acreage");
  const areas = "--areas areas.geojson --area-id id";
  const jobs = {
    count: areas,
    acreage: `${areas} --segments segs.geojson --segment-id id --y crop --classes 1`,
    frame: `${areas} --classes 1 --segment-size 100`,
    "draw points": "--n 100 --seed 1",
  };

  test.for(Object.entries(jobs))("is a warning in %s", ([job, options]) => {
    const fills = (map) =>
      codesOf(run(`${job} ${map} ${options}`)).filter((code) => /fill|nodata/.test(code));
    expect(fills("i9999.tif")).toContain("suspect-nodata");
    expect(fills("b81.tif --legend leg.csv")).toContain("fill-value");
    expect(fills("clean.tif")).toEqual([]);
    expect(fills("i9999.tif --nodata=-9999")).toEqual([]);
  });

  test("is placed in its county by acreage, and with the remedy the interval holds the clean map's figure", () => {
    const inB = ({ rows, details }) =>
      rows.find(({ area, estimator }) => area === "B" && estimator === details.recommended);
    const { warnings } = run(`acreage i9999.tif ${jobs.acreage}`);
    const { message } = warnings.find(({ code }) => code === "possible-fill");
    expect(message).toMatch(/30% of "B"/);
    const remedy = /add (--nodata \S+)\./.exec(message)[1];
    const { lower, upper } = inB(run(`acreage i9999.tif ${jobs.acreage} ${remedy}`));
    expect([lower < 1889, 1889 < upper]).toEqual([true, true]);
  });
});

describe("classes", () => {
  const count = "count examples/count/map.tif --areas examples/count/counties.geojson --area-id name";

  test("--areas are count's and average's zones", () => {
    for (const line of [
      count,
      count.replace("count examples/count/map", "average examples/average/tree-cover"),
    ]) {
      const asZones = line.replace("--areas", "--zones").replace("--area-id", "--zone-id");
      expect(resultOf(words(line)).rows).toEqual(resultOf(words(asZones)).rows);
    }
    expect(refusalOf(words(`${count} --zones a.geojson --zone-id id`))).toContain("means the same");
    const out = join(scratch(), "counts.geojson");
    expect(areaframe([...words(count), "--out", out]).status).toBe(0);
    expect(JSON.parse(readFileSync(out, "utf8")).features).toHaveLength(3);
  });

  test("a group is the sum of its classes in count and in frame", () => {
    const classes = "--classes crops=1+24,high=60..200,other=*";
    const all = byZone(resultOf(words(count)), "hectares");
    const grouped = byZone(resultOf(words(`${count} ${classes}`)), "hectares");
    const frame = resultOf(words(`${count.replace("count", "frame")} ${classes} --segment-size 100`)).rows;
    const groupOf = (value) =>
      [1, 24].includes(value) ? "crops" : value >= 60 && value <= 200 ? "high" : "other";
    for (const [zone, hectares] of Object.entries(all)) {
      for (const group of ["crops", "high", "other"]) {
        const own = Object.keys(hectares).filter(
          (name) => /\d/.test(name) && groupOf(Number(name)) === group,
        );
        const expected = own.reduce((sum, name) => sum + hectares[name], 0);
        expectClose(grouped[zone][group], expected);
        const segments = frame.filter(({ area }) => area === zone);
        expectClose(
          segments.reduce((sum, row) => sum + row[`mapped_${group}`], 0),
          expected,
        );
      }
    }
  });

  test("a count of groups is a frame, in which a group goes by its name or its definition", () => {
    const folder = scratch({ "sample.csv": "y,x\n10,100\n22,250\n5,40\n30,310\n" });
    const estimate = (counted, classes) => {
      const frame = join(folder, "frame.csv");
      writeFileSync(frame, areaframe(words(`${count}${counted} --format csv`)).stdout);
      const line = `estimate stratified sample.csv --y y --x x --frame frame.csv --segment-size 64 --classes ${classes}`;
      return resultOf(words(line), { cwd: folder }).rows.map((row) => row.estimate.toPrecision(10));
    };
    const expected = estimate("", "1,24");
    expect(estimate("", "crops=1+24")).toEqual(expected);
    expect(estimate(" --classes crops=1+24", "crops")).toEqual(expected);
    expect(estimate(" --classes crops=1+24", "crops=1+24")).toEqual(expected);
  });

  test("--nodata none ignores the file's tag", () => {
    const { rows, details } = inFolder("zero-is-nodata")(
      "estimate map-accuracy points.csv --reference ref --raster map.tif --nodata none",
    );
    // Of the 5,184 ha on the projection's plane, 4,058.88 are of class 0.
    expectClose(rows[0].estimate / details.regionArea, 4058.88 / 5184, 1e-6);
  });
});

describe("tiles", () => {
  const run = inFolder("tiles-in-map-accuracy");
  const source = (name) => join(root, "test/faults/tiles-in-map-accuracy", name);

  test.for([
    "points.csv --raster tile0.tif --raster tile1.tif",
    "points.csv --raster tile0.tif tile1.tif",
    "--raster tile0.tif tile1.tif points.csv",
    "points.csv --raster tile?.tif",
    "points.csv --raster whole.tif --strata-raster tile*.tif",
  ])("%s is the whole map", (given) => {
    const { rows } = run(`estimate map-accuracy ${given} --reference ref`);
    const leads = rows.filter(({ estimator }) => estimator === "stratified");
    expect(leads.map(({ estimate }) => Number(estimate.toPrecision(6)))).toEqual([
      3123.26, 1303.4, 590.445, 171.041,
    ]);
  });

  test("a wildcard that matches nothing is refused", () => {
    expect(refusalOf(["count", "nothing/*.tif"])).toContain("no file that matches nothing/*.tif");
  });

  test("a batch runs a job again when its wildcard matches another tile", async () => {
    const folder = scratch({ "jobs.jsonl": '{"job":"count","id":"all","raster":"map (1)/*.tif"}\n' });
    mkdirSync(join(folder, "map (1)"));
    const out = join(folder, "out");
    const counted = async (tile) => {
      copyFileSync(source(tile), join(folder, "map (1)", tile));
      await runBatch(join(folder, "jobs.jsonl"), { out, threads: 1 });
      return JSON.parse(readFileSync(join(out, "results/all.json"), "utf8")).rows;
    };
    expect(await counted("tile0.tif")).toEqual(run("count tile0.tif").rows);
    expect(await counted("tile1.tif")).toEqual(run("count tile0.tif tile1.tif").rows);
  });
});
