/** The design file and `verify`, through each front end. The map and the ground are simulated. */

import { createHash } from "node:crypto";
import { cpSync, existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { expect, onTestFinished, test } from "vitest";
import { expectResult, form, post, startNode, upload } from "./support/api.ts";
import { openPage } from "./support/browser.ts";
import { areaframe, refusalOf, resultOf, root, scratch } from "./support/command.ts";
import { testNeeding } from "./support/needs.ts";

const words = (line) => line.split(" ");

/** A folder with the map and its counties, and ways to work in it. */
function study() {
  const cwd = scratch();
  for (const name of ["map.tif", "counties.geojson"])
    cpSync(join(root, "examples/count", name), join(cwd, name));
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  const run = (line) => {
    const ran = areaframe(words(line), { cwd });
    expect(ran.status, ran.stderr).toBe(0);
    return ran.stderr.trimEnd().split("\n").at(-1);
  };
  /** Labels a sheet with its strata, but for every seventh point. */
  const label = (sheet) => {
    const [header, ...lines] = read(sheet).trim().split(/\r?\n/);
    const labels = lines.map((line, i) => `${line},${i % 7 ? line.split(",")[3] : 24}`);
    writeFileSync(join(cwd, sheet), [`${header},label`, ...labels].join("\n"));
  };
  return { cwd, read, run, label };
}

test("a draw's last line is the command that uses its design, in every round", () => {
  const { cwd, read, run, label } = study();
  const first = run("draw points map.tif --areas counties.geojson --n 100 --out points.csv --out points.kml");
  expect(first).toBe(
    "areaframe estimate map-accuracy points.csv --design points.design.json --reference label",
  );
  label("points.csv");
  const before = [read("points.csv"), read("points.design.json")];
  const topUp = "draw points map.tif --design points.design.json --add 50 --out";
  for (const out of ["points.csv", "points.kml", "points.design.json"])
    expect(refusalOf(words(`${topUp} ${out}`), { cwd })).toMatch(
      /points.design.json.* one of this job's inputs/,
    );
  const second = run(`${topUp} more.csv`);
  label("more.csv");
  expect([read("points.csv"), read("points.design.json")]).toEqual(before);
  renameSync(join(cwd, "map.tif"), join(cwd, "gone.tif"));
  const { rows, details } = resultOf(words(second).slice(1), { cwd });
  expect([rows[0].n, details.design.rounds, details.design.unlabelled]).toEqual([150, 2, []]);
});

test("a second draw keeps a copy of the first one's design, and nothing blind holds the seed", () => {
  const { cwd, read, run } = study();
  run("draw points map.tif --n 20 --seed 1 --out a.csv");
  run("draw points map.tif --n 20 --seed 987654 --blind --out a.geojson --out a.kml --out a.xlsx");
  expect(JSON.parse(read("a.design.replaced-1.json")).details.seed).toBe(1);
  const sheets = Object.values(unzipSync(readFileSync(join(cwd, "a.xlsx")))).map((bytes) => strFromU8(bytes));
  expect([read("a.geojson"), read("a.kml"), ...sheets].join()).not.toMatch(/987654|under 20 points/);
});

test("verify names the input or figure that differs, wherever the study now lies", () => {
  const { cwd, read, run, label } = study();
  run("draw points map.tif --n 100 --seed 5 --out points.csv");
  label("points.csv");
  run(
    "estimate map-accuracy points.csv --design points.design.json --reference label --out areas.json --out areas.html --out areas.xlsx",
  );
  const saved = JSON.parse(read("areas.json"));
  const sha256 = createHash("sha256").update(read("points.csv")).digest("hex");
  expect(saved.details.inputs).toContainEqual({
    option: "sample",
    name: "points.csv",
    size: read("points.csv").length,
    sha256,
  });
  expect(read("areas.html")).toContain(sha256);
  expect(strFromU8(unzipSync(readFileSync(join(cwd, "areas.xlsx")))["xl/workbook.xml"])).toContain(
    '"Points"',
  );
  const verify = (name = "areas.json") => {
    const { status, stdout } = areaframe(["verify", join(cwd, name), "--format", "json"]);
    const { rows } = JSON.parse(stdout);
    return {
      status,
      faults: rows.filter((row) => row.status !== "same").map((row) => `${row.name}: ${row.status}`),
    };
  };
  expect(verify()).toEqual({ status: 0, faults: [] });

  saved.rows[0].se *= 0.9;
  writeFileSync(join(cwd, "edited.json"), JSON.stringify(saved));
  expect(verify("edited.json")).toEqual({
    status: 2,
    faults: ["variable 1, region, estimator stratified: se: differs"],
  });

  writeFileSync(join(cwd, "points.csv"), read("points.csv").replace(/,24\n/, ",1\n"));
  expect(verify().faults).toEqual(
    expect.arrayContaining(["points.csv: differs", expect.stringMatching(/stratified: estimate: differs/)]),
  );
  renameSync(join(cwd, "points.csv"), join(cwd, "labels.csv"));
  expect(verify()).toEqual({ status: 2, faults: ["points.csv: missing"] });
});

test("a batch tops up one job's draw, and verifies it", () => {
  const { cwd, read, run } = study();
  const lines = [
    { job: "draw points", id: "first", raster: "m*.tif", n: 30 },
    { job: "draw points", id: "second", raster: "map.tif", design: "out/results/first.json", add: 10 },
    ...["first", "second"].map((id) => ({
      job: "verify",
      id: `check-${id}`,
      result: `out/results/${id}.json`,
    })),
  ];
  writeFileSync(join(cwd, "jobs.jsonl"), lines.map((line) => JSON.stringify(line)).join("\n"));
  run("batch jobs.jsonl --out out");
  const [second, ...checks] = ["second", "check-first", "check-second"].map((id) =>
    JSON.parse(read(`out/results/${id}.json`)),
  );
  expect([second.rows[0].point, ...checks.map(({ details }) => details.verified)]).toEqual([
    "31",
    true,
    true,
  ]);
});

testNeeding("chromium")(
  "the page offers the design, which the API takes as JSON, and verifies from uploads",
  async () => {
    const server = await startNode();
    onTestFinished(server.stop);
    const { page, faults } = await openPage();
    await page.goto(`${server.url}/#draw-points`);
    await page.locator("#draw-points [data-example]").first().click();
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("button", { name: "Save design" }).click(),
    ]);
    const path = join(scratch(), download.suggestedFilename());
    await download.saveAs(path);
    expect([path.endsWith(".design.json"), existsSync(path), faults]).toEqual([true, true, []]);
    const design = JSON.parse(readFileSync(path, "utf8"));
    const sample = design.rows.map(({ point, stratum }) => ({ point, label: stratum }));
    const { details } = await expectResult(
      post(`${server.url}/v1/estimate/map-accuracy`, { sample, design, reference: "label" }),
    );
    expect(details.overallAccuracy.estimate).toBe(1);
    const files = ["examples/count/map.tif", "examples/count/legend.csv"].map(upload);
    const checked = await expectResult(
      post(`${server.url}/v1/verify`, form({ result: upload(path), files })),
    );
    expect(checked.details.verified, checked.details.summary[0]).toBe(true);
  },
);
