/** A frame, a draw from it and the estimates, through each way of running jobs. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { keys, openDashboard } from "../apps/cli/src/dashboard/testing/drive.ts";
import { form, startNode, startWorkerd, upload } from "./support/api.ts";
import { areaframe, root, scratch } from "./support/command.ts";

const [raster, areas, truth] = ["simulated-map.tif", "counties.geojson", "simulated-ground.tif"].map((name) =>
  join(root, "examples/acreage", name),
);
const framing = {
  areaId: "county",
  segmentSize: 2304,
  classes: "wheat=24",
  stratifyBy: "wheat",
  breaks: 0.35,
};
const drawing = { stratum: "stratum", n: 40, selection: "balanced", seed: 1 };
const estimating = { areaId: "county", classes: 24, y: "true_wheat" };

async function byLibrary() {
  const library = await import(pathToFileURL(join(root, "dist/node.js")).href);
  const layerOf = async (result) => JSON.parse(await library.toGeoJson(result));
  const frame = await layerOf(await library.frame({ raster, areas, truth, ...framing }));
  const segments = await layerOf(await library.drawStratified({ frame, ...drawing }));
  const { rows } = await library.acreage({ raster, areas, strata: frame, segments, ...estimating });
  return { frame, segments, rows };
}

test.each([
  ["Node", startNode],
  ["workerd", startWorkerd],
])("the API on %s gives the library's frame, draw and estimates", async (_, start) => {
  const expected = await byLibrary();
  const server = await start();
  onTestFinished(async () => void (await server.stop()));
  const post = async (route, files, options, accept) => {
    const body = form({ ...files, ...options });
    const reply = await fetch(new URL(`/v1/${route}`, server.url), {
      method: "POST",
      body,
      headers: { accept },
    });
    const text = await reply.text();
    expect(reply.status, text).toBe(200);
    return text;
  };
  const land = { raster: upload(raster), areas: upload(areas) };
  const layer = await post("frame", { ...land, truth: upload(truth) }, framing, "application/geo+json");
  expect(JSON.parse(layer).features).toEqual(expected.frame.features);
  const frame = new File([layer], "frame.geojson");
  const sheet = await post("draw/stratified", { frame }, drawing, "text/csv");
  const result = await post(
    "acreage",
    { ...land, strata: frame, segments: new File([sheet], "sheet.csv") },
    estimating,
    "application/json",
  );
  expect(JSON.parse(result).rows).toEqual(expected.rows);
});

test("a batch builds a frame and estimates from one, and the dashboard saves a result's polygons", async () => {
  const { frame, segments, rows } = await byLibrary();
  const cwd = scratch({
    "frame.geojson": JSON.stringify(frame),
    "segments.geojson": JSON.stringify(segments),
  });
  const jobs = [
    { job: "frame", id: "frame", raster, areas, truth, ...framing },
    { job: "draw stratified", id: "draw", frame: "frame.geojson", ...drawing },
    {
      job: "acreage",
      id: "wheat",
      raster,
      areas,
      strata: "frame.geojson",
      segments: "segments.geojson",
      ...estimating,
    },
  ];
  writeFileSync(join(cwd, "jobs.jsonl"), jobs.map((job) => JSON.stringify(job)).join("\n"));
  const { status, stderr } = areaframe(["batch", "jobs.jsonl", "--out", "out"], { cwd });
  expect(status, stderr).toBe(0);
  const saved = (id) => join(cwd, "out", "results", `${id}.json`);
  const rowsOf = (id) => JSON.parse(readFileSync(saved(id), "utf8")).rows;
  expect(rowsOf("draw")).toEqual(segments.features.map(({ properties }) => properties));
  expect(rowsOf("wheat")).toEqual(rows);

  const { press, shows } = await openDashboard(saved("frame"));
  await shows(/Strata, by the share of wheat/);
  await press("e", keys.clear, join(cwd, "again.geojson"), keys.enter);
  await shows("Saved");
  expect(JSON.parse(readFileSync(join(cwd, "again.geojson"), "utf8")).features).toEqual(frame.features);
});
