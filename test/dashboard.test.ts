/** The dashboard driven by keys: setting up jobs, running them and exporting their results. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { columnNames } from "@areaframe/jobs";
import { openFile } from "@areaframe/runner";
import { expect, test } from "vitest";
import { keys, openDashboard } from "../apps/cli/src/dashboard/testing/drive.ts";
import { areaframe, root, scratch } from "./support/command.ts";

const { enter, escape: esc, tab, clear, backspace } = keys;
const plots = "plot,corn,soy\n1,10,1\n2,20,2\n3,30,6\n";
const population = join(root, "examples/stratified/population.csv");

async function openForm(job) {
  const dashboard = await openDashboard();
  await dashboard.choose("Set up a job");
  await dashboard.choose(job);
  return dashboard;
}

test("keys lead from an empty start to an exported result, which the command shown gives too", async () => {
  const folder = scratch({ "plots.csv": plots });
  const { press, shows, choose, record } = await openForm("estimate stratified");
  await press(enter, `${folder}/plo`);
  await shows("› plots.csv");
  await press(enter, enter);
  await shows(/plot\n.*corn\n.*soy\n/);
  await press("corn soy ", enter);
  await choose("--population-size");
  await press("30", enter);
  await shows(/--y\s+corn,soy\s+--population-size\s+30/);
  await press("r");
  // By hand: 30 units at a mean of 20.
  await shows(/total of corn[\s\S]* 600 /);
  const saved = join(folder, "out.csv");
  await press("e", clear, saved, enter);
  await shows("Saved");

  const words = [
    "estimate",
    "stratified",
    join(folder, "plots.csv"),
    "--y",
    "corn,soy",
    "--population-size",
    "30",
  ];
  expect(record).toEqual([`areaframe ${words.join(" ")}`, `Saved ${saved}`]);
  expect(readFileSync(saved, "utf8")).toBe(areaframe([...words, "--format", "csv"]).stdout);

  await press("e", clear, join(folder, "out.xlsx"), enter);
  await expect.poll(() => record).toHaveLength(3);
  areaframe([...words, "--out", join(folder, "command.xlsx")]);
  const [exported, written] = ["out", "command"].map((name) => readFileSync(join(folder, `${name}.xlsx`)));
  expect(exported.equals(written)).toBe(true);
});

test("a fault is explained, and the form keeps what was given", async () => {
  const folder = scratch({ "plots.csv": plots.replace("20", "twenty") });
  const { press, shows, choose } = await openForm("estimate stratified");
  await press("r");
  await shows("needs SAMPLE");
  await press(enter, `${folder}/absent.csv`, enter);
  await shows("There is no file");
  await press(clear, `${folder}/plots.csv`, enter, enter, "corn", enter);
  await choose("--population-size");
  await press("many", enter);
  await shows('cannot be "many"');
  await press(clear, "30", enter, "r");
  await shows(/failed[\s\S]*"twenty"/);
  await press(esc);
  await shows(/--population-size +30/);
  await press(backspace);
  expect(await shows("--y corn")).not.toMatch(/--population-size +30/);
});

test("a form folds away the options that few need, until asked", async () => {
  const { press, shows, choose } = await openForm("draw stratified");
  expect(await shows("more options")).not.toContain("--order-by");
  await press("m");
  await choose("--order-by");
  await shows("--order-by");
});

test("a simulation shows its pace, and is cancelled with Escape", async () => {
  const { press, shows, choose } = await openForm("evaluate stratified");
  await press(enter, population, enter, enter, "corn", enter, enter, "60", enter);
  await choose("--replicates");
  await press("50000000", enter, "r");
  await shows(/of 50,000,000 replicates: .* replicates\/s, .* left/);
  await press(esc);
  await shows("Cancelled.");
  // The pool has one thread, so this runs only if the first has really stopped.
  await press(enter, clear, "50", enter, "r");
  await shows("[1 Table]");
});

test("a drawn sample is not left unsaved, nor a file replaced, without a question", async () => {
  const folder = scratch({ "sample.csv": "field notes", "frame.csv": plots });
  const [saved, frame] = ["sample.csv", "frame.csv"].map((name) => join(folder, name));
  const { press, shows, choose, record } = await openForm("draw stratified");
  await press(enter, frame, enter);
  await choose("--n");
  await press("2", enter, "r");
  await shows("Drew 2");
  expect(record[0]).toMatch(/--seed \d+$/);
  for (const key of [esc, "q", "\x03"]) {
    await press(key, enter, "q");
    await shows("is not saved");
    await press("n");
  }
  await press("e", clear, frame, enter);
  await shows(/job's\s+inputs/);
  await press(clear, saved, enter);
  await shows(/Replace\s+it\?/);
  await press("n");
  expect(readFileSync(saved, "utf8")).toBe("field notes");
  await press(enter, "y");
  await shows("Saved");
  expect(readFileSync(saved, "utf8")).toMatch(/^plot,corn,soy/);
  await press(esc);
  await shows("The same as a command");
});

test("examples run, and each of their views fits 80 by 24 with the keys in sight", async () => {
  const { press, shows, choose, text } = await openDashboard();
  await choose("Try an example");
  const views = new Set();
  for (const job of [
    "acreage",
    "count",
    "evaluate small-area",
    "map-accuracy",
    "evaluate pps",
    "estimate adaptive",
  ]) {
    await choose(job);
    await press(enter);
    const tabs = (await shows("[1 Table]")).split("\n")[1];
    for (const [, view] of tabs.matchAll(/\d (\w+)/g)) {
      views.add(view);
      const lines = text().split("\n");
      expect(lines[1]).toMatch(new RegExp(`\\[\\d ${view}`));
      expect(lines).toHaveLength(24);
      expect(lines.slice(-2).join(" ")).toMatch(/e export.*\? help.*q quit/);
      expect(text()).not.toMatch(/cannot be shown|NaN|undefined/);
      await press(tab);
    }
    await press(esc);
    if (text().includes("not saved")) await press("y");
    await press(esc);
  }
  expect([...views]).toEqual(expect.arrayContaining(["Map", "Grid", "Estimators", "Scatter", "Variance"]));
});

test("a batch file runs into a folder, which opens again with its failures", async () => {
  const line = (id, y) =>
    JSON.stringify({ job: "estimate stratified", id, sample: "plots.csv", y, populationSize: 30 });
  const folder = scratch({
    "plots.csv": plots,
    "jobs.jsonl": `${line("good", "corn")}\n${line("bad", "cron")}\n`,
  });
  const out = join(folder, "out");
  const running = await openDashboard(join(folder, "jobs.jsonl"));
  await running.press(clear, out, enter);
  await running.shows("2 jobs: 1 done, 1 failed.");
  expect(existsSync(join(out, "combined.csv"))).toBe(true);

  const { press, shows } = await openDashboard(out);
  await press(enter);
  await shows(/estimate stratified: good[\s\S]* 600 /);
  await press(esc, "f");
  expect(await shows('no column "cron"')).not.toContain("good");
});

test("the columns of a large table, and of polygons, are listed", async () => {
  const sample = join(scratch(), "large.csv");
  const list = (name, kind, options) => columnNames({ name, kind }, options, { open: openFile });
  writeFileSync(sample, `plot;crop name\n${"1;winter wheat\n".repeat(100_000)}`);
  expect(await list("sample", "table", { sample })).toEqual(["plot", "crop name"]);
  writeFileSync(sample, `plot,note\n1,"${"a line\n".repeat(200_000)}"\n`);
  expect(await list("sample", "table", { sample })).toEqual(["plot", "note"]);
  const areas = join(root, "examples/acreage/counties.geojson");
  expect(await list("areas", "polygons", { areas })).toEqual(["county", "fips"]);
});
