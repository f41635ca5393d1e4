/** Two seasons of one survey, from the map to the change, with no file edited but the observations. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { writeGeoTiff } from "@areaframe/geo/raster";
import { expect, onTestFinished, test } from "vitest";
import { openDashboard } from "../apps/cli/src/dashboard/testing/drive.ts";
import { Random } from "../packages/core/src/statistics/index.ts";
import { form, startNode, startWorkerd, upload } from "./support/api.ts";
import { expectClose } from "./support/close.ts";
import { areaframe, refusalOf, resultOf, root, scratch } from "./support/command.ts";

// Simulated land of 160 × 120 one-hectare pixels, in fields of 2 × 2. Wheat is 1, and spreads in the second year.
const grid = { width: 160, height: 120, west: 0, north: 2_000_000, pixelSize: 100, epsg: 5070 };
const random = new Random(7);
const fields = Array.from({ length: 80 * 60 }, (_, field) => {
  const isWheat = random.uniform() < 0.1 + (0.6 * Math.floor(field / 80)) / 60;
  const ground = [isWheat, isWheat || random.uniform() < 0.06];
  const isMisread = random.uniform() < 0.12;
  return { ground, mapped: ground.map((own) => own !== isMisread) };
});
const fieldAt = (x, y) => fields[(y >> 1) * 80 + (x >> 1)];
const mapOf = (year) =>
  writeGeoTiff({
    ...grid,
    pixels: Uint8Array.from({ length: 160 * 120 }, (_, i) =>
      fieldAt(i % 160, Math.floor(i / 160)).mapped[year] ? 1 : 2,
    ),
  });
const truths = [0, 1].map((year) => 4 * fields.filter(({ ground }) => ground[year]).length);
const counties = {
  type: "FeatureCollection",
  crs: { type: "name", properties: { name: "EPSG:5070" } },
  features: ["Ash", "Birch", "Cedar", "Elm"].map((name, k) => {
    const ring = [
      [k, 0],
      [k, 1],
      [k + 1, 1],
      [k + 1, 0],
      [k, 0],
    ].map(([x, y]) => [4000 * x, grid.north - 12_000 * y]);
    return {
      type: "Feature",
      properties: { name, half: k < 2 ? "West" : "East" },
      geometry: { type: "Polygon", coordinates: [ring] },
    };
  }),
};

/** The crews' returns for a sheet: a row for each field of each of its segments, which are 8 pixels wide. */
function visit(sheet, year) {
  const [header, ...rows] = sheet
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const returns = rows.flatMap((cells) => {
    const [segment, row, col] = ["segment", "row", "col"].map((name) => cells[header.indexOf(name)]);
    return Array.from({ length: 16 }, (_, i) => {
      const { ground } = fieldAt(8 * (col - 1) + 2 * (i % 4), 8 * (row - 1) + 2 * (i >> 2));
      return `${segment},${ground[year] ? "wheat" : "grass"},4`;
    });
  });
  return ["segment,crop,hectares", ...returns].join("\n");
}

const regionOf = ({ rows }, measure, estimator = "hierarchical") =>
  rows.find(
    (row) => (row.measure ?? "area") === measure && row.estimator === estimator && !row.area && !row.district,
  );

test("frame, plan, draw and acreage; then a rotation, and acreage again through every front end", async () => {
  const cwd = scratch({
    "map1.tif": mapOf(0),
    "map2.tif": mapOf(1),
    "counties.geojson": JSON.stringify(counties),
  });
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  const run = (line) => {
    const { status, stdout, stderr } = areaframe(line.split(" "), { cwd });
    expect(status, stderr).toBe(0);
    return stdout;
  };
  const land = "--areas counties.geojson --area-id name";
  const estimate = (year, frame = "frame.geojson") =>
    `acreage map${year}.tif ${land} --district half --classes 1 --strata ${frame} --segments sheet${year}.csv --fields fields${year}.csv --crop crop --y wheat`;

  run(
    `frame map1.tif ${land} --segment-size 64 --classes wheat=1 --stratify-by wheat --breaks 0.4 --out frame.geojson`,
  );
  run("plan frame.geojson --stratum stratum --y mapped_wheat --target-cv 0.025 --out plan.json");
  const { command } = JSON.parse(read("plan.json")).details;
  run(`${command.replace(/^areaframe | --out \S+|'/g, "")} --seed 1 --out sheet1.csv`);
  writeFileSync(join(cwd, "fields1.csv"), visit(read("sheet1.csv"), 0));
  run(`${estimate(1)} --keep-reports --out year1.json`);

  run(
    "draw stratified frame.geojson --stratum stratum --previous sheet1.csv --keep 0.8 --seed 1 --out sheet2.csv",
  );
  writeFileSync(join(cwd, "fields2.csv"), visit(read("sheet2.csv"), 1));
  const text = run(
    `${estimate(2)} --previous year1.json --format table --out year2.json --out year2.html --out year2.geojson`,
  );

  const [first, second] = ["year1.json", "year2.json"].map((name) => JSON.parse(read(name)));
  const [before, after, change] = [
    regionOf(first, "area"),
    regionOf(second, "area"),
    regionOf(second, "change"),
  ];
  const composite = regionOf(second, "change", "composite");
  for (const [row, truth] of [
    [before, truths[0]],
    [after, truths[1]],
    [change, truths[1] - truths[0]],
    [composite, truths[1] - truths[0]],
  ])
    expect(Math.abs(row.estimate - truth)).toBeLessThan(3 * row.se);
  expectClose(change.estimate, after.estimate - before.estimate);
  expect(change.se).toBeLessThan(0.7 * Math.hypot(before.se, after.se));
  expect(composite.se).toBeLessThan(change.se);
  expect(change.n).toBe(read("sheet2.csv").match(/,kept,/g).length);
  expect(second.warnings).toEqual([]);

  expect(text).toContain("change in wheat in hectares, by hierarchical");
  const [report, layer] = [read("year2.html"), read("year2.geojson")];
  expect(report).toContain("Estimated change in wheat in hectares");
  expect(report).toContain("was not trained on");
  expect(report).toMatch(/reports are confidential/);
  expect(report).not.toContain("most move the region");
  expect(text).toContain("most move the region");
  expect(report).toContain("credits the segments surveyed in both");
  const [{ properties }] = JSON.parse(layer).features;
  const ofAsh = (measure) =>
    second.rows.find(
      (row) => row.area === "Ash" && row.measure === measure && row.estimator === "hierarchical",
    );
  expect(properties).toMatchObject({
    estimate: ofAsh("area").estimate,
    change_hierarchical_estimate: ofAsh("change").estimate,
  });
  expect(layer).not.toContain("xTotals");

  expect(
    refusalOf(`${estimate(2)} --previous year1.json --unit acres --field-area hectares`.split(" "), { cwd }),
  ).toMatch(/--unit "hectares"/);

  const files = {
    raster: "map2.tif",
    areas: "counties.geojson",
    strata: "frame.geojson",
    segments: "sheet2.csv",
    fields: "fields2.csv",
    previous: "year1.json",
  };
  const settings = { areaId: "name", district: "half", classes: 1, crop: "crop", y: "wheat" };
  const inputs = (open) =>
    Object.fromEntries(Object.entries(files).map(([option, name]) => [option, open(join(cwd, name))]));
  const library = await import(pathToFileURL(join(root, "dist/node.js")).href);
  expect((await library.acreage({ ...inputs(String), ...settings, previous: first })).rows).toEqual(
    second.rows,
  );
  for (const start of [startNode, startWorkerd]) {
    const server = await start();
    onTestFinished(async () => void (await server.stop()));
    const reply = await fetch(new URL("/v1/acreage", server.url), {
      method: "POST",
      body: form({ ...inputs(upload), ...settings }),
    });
    expect((await reply.json()).rows).toEqual(second.rows);
  }
  writeFileSync(
    join(cwd, "jobs.jsonl"),
    JSON.stringify({ job: "acreage", id: "wheat", ...files, ...settings }),
  );
  run("batch jobs.jsonl --out out");
  expect(JSON.parse(read("out/results/wheat.json")).rows).toEqual(second.rows);
  const { shows } = await openDashboard(join(cwd, "year2.json"));
  await shows("The region has");
});

test("the same survey twice gives a composite with this year's error, its allowance for cloud included", () => {
  const cwd = scratch();
  const file = (name) => join(root, "examples/acreage", name);
  const words = [
    ...["acreage", file("simulated-map.tif"), "--classes", "24", "--y", "wheat"],
    ...["--areas", file("counties.geojson"), "--area-id", "county", "--segment-id", "segment"],
    ...["--segments", file("simulated-segments.geojson")],
  ];
  resultOf([...words, "--keep-reports", "--out", "first.json"], { cwd });
  const { rows } = resultOf([...words, "--previous", "first.json"], { cwd });
  const [own, composite] = ["hierarchical", "composite"].map((name) =>
    rows.find(({ area, measure, estimator }) => area === "Rush" && measure === "area" && estimator === name),
  );
  expectClose(composite.variance, own.variance, 1e-6);
});
