import { readFileSync } from "node:fs";
import { join } from "node:path";
import { commandWords, findJob } from "@areaframe/jobs";
import { runJobOnNode } from "@areaframe/runner";
import { expect, onTestFinished, test } from "vitest";
import * as library from "../apps/library/src/common.ts";
import { functions } from "../apps/library/src/node.ts";
import { form, post, startNode, upload } from "./support/api.ts";
import { project } from "./support/batch.ts";
import { areaframe, root, scratch } from "./support/command.ts";

const raster = join(root, "examples/count/map.tif");
const points = { raster, n: "12", minimum: 2, seed: 5 };

test("drawn points are the same layer from the command, show, a batch, the library and the API", async () => {
  const cwd = scratch();
  const outs = ["p.json", "p.geojson", "p.kml"].flatMap((name) => ["--out", name]);
  const { status, stderr } = areaframe([...commandWords(findJob("draw points"), points), ...outs], { cwd });
  expect(status, stderr).toBe(0);
  const [json, geojson, kml] = ["json", "geojson", "kml"].map((ending) =>
    readFileSync(join(cwd, `p.${ending}`), "utf8"),
  );
  expect(JSON.parse(geojson).features).toEqual(
    JSON.parse(json).rows.map((row) => ({
      type: "Feature",
      properties: row,
      geometry: { type: "Point", coordinates: [row.lon, row.lat] },
    })),
  );
  expect(kml.match(/<Point>/g)).toHaveLength(12);

  areaframe(["show", "p.json", "--out", "again.kml"], { cwd });
  expect(readFileSync(join(cwd, "again.kml"), "utf8")).toBe(kml);

  const batch = project([{ job: "draw points", id: "p", ...points }]);
  await batch.run({ layers: "geojson" });
  expect(batch.read("out/layers/p.geojson")).toBe(geojson);

  const result = await functions.drawPoints(points);
  expect([await library.toGeoJson(result), await library.toKml(result)]).toEqual([geojson, kml]);
  await expect(library.toKml(await library.parseResult(json))).rejects.toThrow("saved or copied");

  const { url, stop } = await startNode();
  onTestFinished(stop);
  const headers = { Accept: "application/vnd.google-earth.kml+xml" };
  const reply = await post(`${url}/v1/draw/points`, form({ ...points, raster: upload(raster) }), headers);
  expect(await reply.text()).toBe(kml);
});

test("the library puts an average on its zones", async () => {
  const zones = join(root, "examples/count/counties.geojson");
  const result = await functions.average({ raster, zones, zoneId: "name", threads: 1 });
  const { features } = JSON.parse(await library.toGeoJson(result));
  const means = (rows) => rows.map(({ zone, mean }) => [zone, mean]);
  expect(means(features.map(({ properties }) => properties))).toEqual(means(result.rows));
});

test("NA names a polygon, and features with no name are left out on request", async () => {
  const folder = join(root, "test/faults/gadm-na-id");
  const options = { raster: "map.tif", zones: "regions.geojson", zoneId: "z", threads: 1 };
  const count = async (more) => {
    const { rows, warnings } = await runJobOnNode(findJob("count"), { ...options, ...more }, { folder });
    const pixels = {};
    for (const row of rows) pixels[row.zone] = (pixels[row.zone] ?? 0) + row.pixels;
    return [pixels, warnings.map(({ code }) => code)];
  };
  expect(await count()).toEqual([{ Alta: 2500, NA: 2500, Cora: 2500, Bera: 2500 }, ["na-read-as-code"]]);
  await expect(count({ missing: "NA" })).rejects.toThrow("--drop-missing");
  expect(await count({ missing: "NA", dropMissing: true, legend: [{ value: 1, name: "crop" }] })).toEqual([
    { Alta: 2500, Cora: 2500, Bera: 2500 },
    ["rows-dropped"],
  ]);
});

test("an area that a stray full stop splits in the frame is warned of", async () => {
  const options = {
    sample: "sample.csv",
    area: "county",
    stratum: "stratum",
    y: "y",
    x: "x",
    frameSize: "n",
    frameMean: "m",
  };
  const folder = join(root, "test/faults/frame-typo-splits-area");
  const codes = async (frame) =>
    (await runJobOnNode(findJob("estimate small-area"), { ...options, frame }, { folder })).warnings.map(
      ({ code }) => code,
    );
  expect(await codes("frame-typo.csv")).toContain("identifier-spellings");
  expect(await codes("frame.csv")).not.toContain("identifier-spellings");
});
