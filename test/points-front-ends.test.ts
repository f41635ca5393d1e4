/** `draw points` gives the command's points from a batch and from the dashboard. The API's tests run its examples. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { keys, openDashboard } from "../apps/cli/src/dashboard/testing/drive.ts";
import { areaframe, resultOf, root, scratch } from "./support/command.ts";

const raster = join(root, "examples/count/map.tif");
const words = ["draw", "points", raster, "--n", "120", "--seed", "7"];

test("a batch draws the command's points", () => {
  const cwd = scratch({
    "jobs.jsonl": JSON.stringify({ job: "draw points", id: "a", raster, n: 120, seed: 7 }),
  });
  expect(areaframe(["batch", "jobs.jsonl", "--out", "out"], { cwd }).status).toBe(0);
  expect(JSON.parse(readFileSync(join(cwd, "out/results/a.json"), "utf8")).rows).toEqual(
    resultOf(words).rows,
  );
});

test("the dashboard draws them, and saves them as a layer", async () => {
  const { enter, clear } = keys;
  const { press, shows, choose } = await openDashboard();
  await choose("Set up a job");
  await choose("draw points");
  await press(enter, raster, enter);
  await choose("--n");
  await press("120", enter);
  await choose("--seed");
  await press("7", enter, "r");
  await shows("Drew 120 points");
  await shows("the errors to expect");
  const saved = join(scratch(), "points.geojson");
  await press("e", clear, saved, enter);
  await shows("Saved");
  const { features } = JSON.parse(readFileSync(saved, "utf8"));
  expect(features.map(({ properties }) => properties)).toEqual(resultOf(words).rows);
  const { design } = JSON.parse(readFileSync(saved.replace("geojson", "design.json"), "utf8")).details;
  expect(design.points).toHaveLength(120);
});
