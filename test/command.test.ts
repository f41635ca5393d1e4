import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { commandWords, findJob } from "@areaframe/jobs";
import { expect, test } from "vitest";
import { areaframe, refusalOf, resultOf, root, scratch } from "./support/command.ts";

function example(name, changes = {}) {
  const job = findJob(name);
  return commandWords(job, { ...job.examples[0].options, ...changes });
}
const read = (...path) => readFileSync(join(...path), "utf8");

test("one run saves several formats, and show prints the saved result as it first was", () => {
  const folder = scratch();
  const outs = ["r.csv", "r.json", "r.geojson", "r.html"].flatMap((name) => ["--out", join(folder, name)]);
  expect(areaframe([...example("acreage"), ...outs])).toMatchObject({ status: 0, stdout: "" });
  const { rows } = JSON.parse(read(folder, "r.json"));
  expect(read(folder, "r.csv").trim().split(/\r?\n/)).toHaveLength(rows.length + 1);
  expect(read(folder, "r.html")).toContain("areaframe acreage examples/acreage/simulated-map.tif");
  const [first] = JSON.parse(read(folder, "r.geojson")).features;
  const [county] = JSON.parse(read(root, "examples/acreage/counties.geojson")).features;
  const { estimate, se } = rows.find(
    ({ area, estimator }) => area === county.properties.county && estimator === "hierarchical",
  );
  expect(first.properties).toMatchObject({ area: county.properties.county, estimate, se });
  expect(first.geometry.coordinates[0]).toHaveLength(county.geometry.coordinates[0].length);
  expect(areaframe(["show", join(folder, "r.json")]).stdout).toBe(areaframe(example("acreage")).stdout);
});

test.each(["r.csv", "r.geojson", "r.html", "R.HTML"])("%s is the same whatever is saved with it", (name) => {
  const [alone, together] = [scratch(), scratch()];
  areaframe([...example("acreage"), "--out", join(alone, name)]);
  areaframe([...example("acreage"), "--out", join(together, name), "--out", join(together, "all.json")]);
  expect(JSON.parse(read(together, "all.json")).details.outlines).not.toEqual([]);
  expect(read(alone, name)).toBe(read(together, name));
});

test("an input may come from standard input", () => {
  const input = read(root, findJob("estimate small-area").examples[0].options.sample);
  expect(resultOf(example("estimate small-area", { sample: "-" }), { input }).rows).toEqual(
    resultOf(example("estimate small-area")).rows,
  );
});

test("a refusal leaves an earlier output whole, and nothing half written", () => {
  const folder = scratch({ "r.csv": "earlier" });
  const message = refusalOf([
    ...example("estimate small-area", { y: "weat" }),
    "--out",
    join(folder, "r.csv"),
  ]);
  expect(message).toMatch(/sample\.csv has no column "weat"\. Did you mean "wheat"\?/);
  expect([readdirSync(folder), read(folder, "r.csv")]).toEqual([["r.csv"], "earlier"]);
});

test("an output that would replace an input, or cannot be written, is refused before the work", () => {
  const sample = join(scratch({ "sample.csv": "kept" }), "sample.csv");
  const command = example("estimate small-area", { sample });
  expect(refusalOf([...command, "--out", sample])).toContain("would be lost");
  expect(refusalOf([...command, "--out", "r.ods"])).toContain("End the name with");
  expect(refusalOf([...command, "--out", "r.geojson"])).toContain("--areas");
  expect(refusalOf([...command, "--out", "absent/r.csv"])).toContain("There is no folder absent");
  expect(read(sample)).toBe("kept");
});

test("a new draw keeps the sheet that it replaces, but the same draw makes no copy", () => {
  const folder = scratch({ "sheet.csv": "filled in by hand" });
  const draw = () => areaframe([...example("draw stratified"), "--out", join(folder, "sheet.csv")]).stderr;
  expect(draw()).toContain("sheet.replaced-1.csv");
  expect(draw()).not.toContain("kept");
  expect(readdirSync(folder).sort()).toEqual(["sheet.csv", "sheet.replaced-1.csv"]);
  expect(read(folder, "sheet.replaced-1.csv")).toBe("filled in by hand");
});

test("a repeated flag adds to a list, and is otherwise refused", () => {
  const { details } = resultOf([...example("count"), "--classes", "24", "--classes", "1,5"]);
  expect(details.options.classes).toEqual([24, 1, 5]);
  expect(refusalOf([...example("count"), "--area-id", "fips"])).toContain(
    'given twice, as "name" and "fips"',
  );
});

test("bad usage exits 2 and points the way", () => {
  expect(refusalOf(["estimate", "smallarea"])).toContain("small-area");
  expect(refusalOf([...example("count"), "--zone-idd", "x"])).toContain("--zone-id");
  expect(refusalOf(["count", "map.tif", "--zones", "zones.geojson"])).toContain("--zone-id");
  expect(refusalOf(example("count", { raster: "examples/count/mapp.tif" }))).toContain(
    'Did you mean "map.tif"?',
  );
});

test("the demo is labelled, beats the pixel count, and prints a command that repeats it", () => {
  const cwd = scratch();
  const { status, stdout, stderr } = areaframe(["demo", "--out", "kansas", "--format", "json"], { cwd });
  expect(status, stderr).toBe(0);
  const { rows, details } = JSON.parse(stdout);
  expect(details.summary[0]).toMatch(/^Simulated/);
  const counties = (name) => rows.filter(({ estimator, area }) => estimator === name && area !== null);
  const miss = (name) => counties(name).reduce((total, row) => total + Math.abs(row.estimate - row.truth), 0);
  expect(counties("eblup")).toHaveLength(19);
  expect(miss("eblup")).toBeLessThan(miss("pixel-count") / 2);
  expect(read(cwd, /Report: (.*)/.exec(stderr)[1])).toContain("Hodgeman");
  const command = stderr
    .slice(stderr.indexOf("acreage kansas"))
    .split(/[\s\\]+/)
    .filter(Boolean);
  expect(resultOf(command, { cwd }).rows).toEqual(rows.map(({ truth: _, ...row }) => row));

  writeFileSync(join(cwd, "kansas/counties.geojson"), "my own");
  expect(refusalOf(["demo", "--out", "kansas"], { cwd })).toContain("would be lost");
  expect(read(cwd, "kansas/counties.geojson")).toBe("my own");
});

test("--help has the usual options and one example, and --help-all has the rest", () => {
  const [usual, all] = ["--help", "--help-all"].map((flag) => areaframe(["acreage", flag]).stdout);
  expect(usual).toMatch(/--segments[\s\S]*--help-all[\s\S]*areaframe acreage examples/);
  expect(usual).not.toContain("--benchmark-se");
  expect(usual.split("\n").length).toBeLessThan(60);
  expect(all).toContain("--benchmark-se");
});

test("--out alone still shows the estimates, on standard error", () => {
  const { stdout, stderr } = areaframe([...example("acreage"), "--out", join(scratch(), "rows.csv")]);
  expect(stdout).toBe("");
  expect(stderr).toMatch(/estimate +CV +95% interval[\s\S]*Saved/);
});
