/** The steps of the tutorials that need more of the dashboard than one form and one table. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { columnNames } from "@areaframe/jobs";
import { openFile } from "@areaframe/runner";
import { expect, test } from "vitest";
import { keepsakeOf } from "../apps/cli/src/dashboard/result/keeping.ts";
import { keys, openDashboard } from "../apps/cli/src/dashboard/testing/drive.ts";
import { areaframe, root, scratch } from "./support/command.ts";

const { enter, escape: esc, clear, backspace } = keys;
const forest = (name) => join(root, "examples/forest", `simulated-${name}`);

async function openForm(job) {
  const dashboard = await openDashboard();
  await dashboard.choose("Set up a job");
  await dashboard.choose(job);
  return dashboard;
}

/** Types a path over whatever a picker or a prompt starts with. */
const path = (text) => [clear, text, enter];

test("named maps and rules are added one by one, and the map is not left unsaved", async () => {
  const folder = scratch();
  const { press, shows, choose, text, record } = await openForm("overlay");
  await press(enter, ...path(forest("2020.tif")), enter, "+", ...path(forest("2020.tif")), enter);
  // Changing the second map keeps the first, and its own name.
  await press(enter, "after", enter, ...path(forest("2025.tif")), enter);
  await choose("--class");
  await press(
    "'loss: before = 1 and after = 2'",
    enter,
    "+",
    "rest",
    enter,
    "+",
    "slip",
    enter,
    backspace,
    "r",
  );
  await shows(/not saved.*\n.*\nThe rules map 1,242 ha/);
  expect(record[0]).toMatch(
    /before=\S+2020.tif after=\S+2025.tif --class 'loss: before = 1 and after = 2' --class rest$/,
  );
  await press("e");
  await shows("File: map.tif");
  await press(...path(join(folder, "counts.csv")), esc);
  await shows("The map that was made is not saved");
  await press("n", "e", ...path(join(folder, "change.tif")));
  await shows("Saved");
  expect(text()).not.toContain("not saved");
  expect(existsSync(join(folder, "change.tif"))).toBe(true);
});

test("a design is saved beside its points, is not replaced unasked, and gives an estimate that verifies", async () => {
  const folder = scratch();
  const design = join(folder, "points.design.json");
  const { press, shows, choose } = await openForm("draw points");
  const map = join(root, "examples/count/map.tif");
  await press(enter, ...path(map), enter, "60", enter, "r");
  await shows("Drew 60");
  await press("e", ...path(join(folder, "points.csv")));
  await shows(/from\s+the\s+interpreters/);
  // The same design again is no loss.
  await press("e", ...path(join(folder, "points.xlsx")));
  await shows(/Saved\s+\S+points.xlsx/);
  const first = readFileSync(design, "utf8");

  await press(esc, "r");
  await shows("Drew 60");
  await press("e", ...path(join(folder, "points.kml")));
  await shows(/points.design.json"\s+exists/);
  await press("n", esc, esc, "y", esc);
  expect(readFileSync(design, "utf8")).toBe(first);

  await choose("estimate map-accuracy");
  await press(enter, ...path(join(folder, "points.csv")), enter, "stratum", enter);
  await choose("--design");
  await press(enter, "r");
  await shows("[1 Table]");
  await press("e", ...path(join(folder, "areas.json")), esc, esc);
  await choose("verify");
  await press(enter, ...path(join(folder, "areas.json")), "r");
  await shows(/is\s+verified/);
});

test("a form opens as it was left, with an option that was found by name, until it is started again", async () => {
  const { press, shows, text } = await openForm("acreage");
  await press("m", "keep", enter, esc, enter);
  await shows(/areaframe acreage --keep-reports/);
  await press(backspace, "y");
  expect(text()).not.toContain("areaframe acreage --keep-reports");
});

test("a map comes before its later years, and a workbook's sheet may follow its name", async () => {
  const folder = scratch({ "map-2.tif": "", "map.tif": "", "frame.csv": "plot,corn\n1,10\n2,20\n3,30\n" });
  const book = join(folder, "book.xlsx");
  areaframe(["draw", "stratified", join(folder, "frame.csv"), "--n", "2", "--out", book]);
  const { press, shows, choose } = await openForm("acreage");
  await press(enter, `${folder}/map`);
  await shows(/› map.tif\n +map-2.tif/);
  await press(esc);
  await choose("--segments");
  await press(...path(`${book}#Sample`));
  await choose("--y");
  await shows(/\[ \] plot\n.*\[ \] corn\n/);
  const second = await columnNames(
    { name: "sample", kind: "table" },
    { sample: `${book}#Method` },
    { open: openFile },
  );
  expect(second).not.toContain("corn");
  expect(second.length).toBeGreaterThan(0);
});

test("the files that a reviewer was sent can be picked", async () => {
  const { choose, shows } = await openForm("verify");
  await choose("--files");
  await shows("Path:");
});

test("a rehearsal of points names its classes beside their estimators", async () => {
  const [map, legend] = ["map.tif", "legend.csv"].map((name) => join(root, "examples/count", name));
  const saved = join(scratch(), "tried.json");
  const options = ["--truth", map, "--legend", legend, "--n", "60", "--replicates", "20", "--out", saved];
  areaframe(["evaluate", "points", map, ...options]);
  const { press, shows } = await openDashboard(saved);
  await press("2");
  await shows(/total of class corn \(1\)/i);
});

test("only JSON keeps a survey's reports, no report keeps a sample, and an empty round needs no keeping", () => {
  const formatsOf = (job, rows, details = {}) => keepsakeOf({ job, rows, details })?.formats;
  expect(formatsOf("acreage", [{}], { reports: {} })).toEqual(["json"]);
  expect(formatsOf("acreage", [{}], { influence: {} })).toBeUndefined();
  for (const job of ["draw stratified", "frame"]) expect(formatsOf(job, [{}])).not.toContain("html");
  expect(formatsOf("draw points", [])).toBeUndefined();
});
