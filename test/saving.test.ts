import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { count, estimate, project, scene, startAreaframe } from "./support/batch.ts";
import { areaframe, bin, refusalOf, root, scratch } from "./support/command.ts";

const survey = "plot,corn\nA,2\nB,4\nC,6\nD,8\n";
const job = (sample = "sample.csv") => [
  "estimate",
  "stratified",
  sample,
  "--y",
  "corn",
  "--population-size",
  "100",
];
const read = (...path) => fs.readFileSync(join(...path), "utf8");
const onUnix = test.skipIf(process.platform === "win32");

function fault(name) {
  const folder = scratch();
  fs.cpSync(join(root, "test/faults", name), folder, { recursive: true });
  return folder;
}

/** Runs a line of shell, in which `af` is the command. */
function shell(line, cwd) {
  const script = `af() { "$NODE" "$BIN" "$@"; }; ${line}`;
  const env = { ...process.env, NODE: process.execPath, BIN: bin };
  return spawnSync("bash", ["-o", "pipefail", "-c", script], { cwd, env, encoding: "utf8" });
}

onUnix("a file that comes through standard input is not saved over", () => {
  const cwd = scratch({ "sample.csv": survey });
  const command = `af ${job("-").join(" ")} --out sample.csv`;
  for (const line of [`${command} < sample.csv`, `cat sample.csv | ${command}`]) {
    expect(shell(line, cwd)).toMatchObject({ status: 2, stderr: expect.stringContaining("would be lost") });
  }
  expect(read(cwd, "sample.csv")).toBe(survey);
  expect(shell(`grep -v B sample.csv | ${command}`, cwd).stderr).toContain("kept as sample.replaced-1.csv");
  expect(read(cwd, "sample.replaced-1.csv")).toBe(survey);
  // By now it holds a result, which needs no copy.
  expect(shell(`cat sample.replaced-1.csv | ${command}`, cwd).status).toBe(0);
  expect(fs.readdirSync(cwd)).toHaveLength(2);
});

onUnix("saving keeps a mode, follows a link, and refuses a read-only file", () => {
  const cwd = scratch({ "sample.csv": survey, "private.csv": "", "real.csv": "old", "locked.csv": "old" });
  fs.chmodSync(join(cwd, "private.csv"), 0o600);
  fs.chmodSync(join(cwd, "locked.csv"), 0o444);
  fs.symlinkSync("real.csv", join(cwd, "link.csv"));
  fs.symlinkSync("new.csv", join(cwd, "dangling.csv"));
  const outs = ["private.csv", "link.csv", "dangling.csv"].flatMap((name) => ["--out", name]);
  expect(areaframe([...job(), ...outs], { cwd }).status).toBe(0);
  expect(fs.statSync(join(cwd, "private.csv")).mode & 0o777).toBe(0o600);
  expect(fs.readlinkSync(join(cwd, "link.csv"))).toBe("real.csv");
  for (const name of ["private.csv", "real.csv", "new.csv"]) expect(read(cwd, name)).toContain(",500,");
  expect(refusalOf([...job(), "--out", "locked.csv"], { cwd })).toContain("read-only");
  expect(read(cwd, "locked.csv")).toBe("old");
});

test("a field sheet that is extended in place is kept, and its other cells are repeated as they were", () => {
  const cwd = fault("field-sheet-damaged-in-place");
  const original = fs.readFileSync(join(cwd, "original.csv"));
  const args = "draw adaptive --sample original.csv --out original.csv --grid 8x8 --y count --condition >=3";
  expect(areaframe(args.split(" "), { cwd }).stderr).toContain("kept as original.replaced-1.csv");
  expect(fs.readFileSync(join(cwd, "original.replaced-1.csv"))).toEqual(original);
  expect(read(cwd, "original.csv")).toContain('5,5,1,0,bank,"103,104"');
});

test("a draw with no seed says the one that repeats it", () => {
  const cwd = fault("batch-deletes-its-input");
  const draw = ["draw", "stratified", "frame.csv", "--n", "6", "--format", "csv"];
  const { stdout, stderr } = areaframe(draw, { cwd });
  expect(areaframe([...draw, "--seed", /--seed (\d+)/.exec(stderr)[1]], { cwd }).stdout).toBe(stdout);
});

test("a job that warns and then fails shows its warnings, alone and in a batch", async () => {
  const sample = Buffer.from("plot,corn\nCaf\xe9,2\nB,x\n", "latin1");
  const batch = project([estimate("bad")], { "sample.csv": sample });
  expect(refusalOf(job(), { cwd: batch.folder })).toMatch(/^warning: .*Windows-1252.*\nerror: .*"x"/);
  expect(areaframe(batch.args).stderr).toMatch(/^warning: .*line 1: .*Windows-1252.*\nerror: /);
});

test("the demo keeps a report that was changed", () => {
  const cwd = scratch({ "report.html": "my notes" });
  expect(areaframe(["demo", "--out", "."], { cwd }).stderr).toContain("kept as report.replaced-1.html");
  expect(read(cwd, "report.replaced-1.html")).toBe("my notes");
});

test("a batch leaves in place a combined table that one of its lines reads", () => {
  const cwd = fault("batch-deletes-its-input");
  expect(areaframe(["batch", "draw.jsonl", "--out", "out"], { cwd }).status).toBe(0);
  const lines = read(cwd, "out/combined.csv").trim().split("\n");
  const filled = lines.map((line, i) => `${line},${i ? 2 : "found"}\n`).join("");
  fs.writeFileSync(join(cwd, "out/combined.csv"), filled);
  const { status, stdout, stderr } = areaframe(["batch", "both.jsonl", "--out", "out"], { cwd });
  expect(status, stderr).toBe(0);
  expect(read(cwd, "out/combined.csv")).toBe(filled);
  expect(stdout).toContain("combined-2.csv");
  const units = read(cwd, "frame.csv").trim().split("\n").length - 1;
  expect(JSON.parse(read(cwd, "out/results/total.json")).rows[0].estimate).toBeCloseTo(2 * units, 9);
});

test("a batch keeps each of its files that was edited, and no copy of one that was not", async () => {
  const batch = project([estimate("a")]);
  await batch.run();
  // As in a folder that has no record of its table.
  fs.rmSync(batch.path("out/provenance/.derived"));
  batch.setLines([estimate("a", { populationSize: 200 })]);
  await batch.run();
  expect(batch.list("out")).toEqual(["batch.json", "combined.csv", "provenance", "results", "superseded"]);

  const [older] = batch.list("out/superseded");
  const edited = ["combined.csv", "batch.json", "results/a.json", `superseded/${older}`];
  for (const name of edited) batch.write(`out/${name}`, `notes in ${name}`);
  const warnings = [];
  for (const populationSize of [100, 300]) {
    batch.setLines([estimate("a", { populationSize })]);
    await batch.run({ onWarning: (message) => warnings.push(message) });
  }
  const kept = warnings.map((message) => read(/kept as (.*)\.$/.exec(message)[1]));
  expect(kept.sort()).toEqual(edited.map((name) => `notes in ${name}`).sort());
});

test("a batch's layers follow its results, and an edited one is kept", async () => {
  const batch = project([count("map"), estimate("plain")], scene());
  await batch.run({ layers: "geojson" });
  expect(batch.list("out/layers")).toEqual(["map.geojson"]);
  const { features } = JSON.parse(batch.read("out/layers/map.geojson"));
  expect(features.map(({ properties }) => properties.zone).sort()).toEqual(["East", "West"]);
  batch.write("out/layers/map.geojson", "edited");
  await batch.run({ layers: "kml" });
  expect(batch.list("out/layers")).toEqual(["map.geojson", "map.kml"]);
  batch.setLines([count("map", { classes: [1] })]);
  await batch.run();
  expect(batch.list("out/layers")).toEqual(["map.replaced-1.geojson"]);
});

onUnix("a batch with a failed job exits 2 though its reader has gone", () => {
  const batch = project([estimate("a"), estimate("bad", { y: "korn" })]);
  const { status, stderr } = shell("af batch jobs.jsonl --out out --format csv | true", batch.folder);
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(/^error: .*"korn".*\n$/m) });
});

test.skipIf(process.platform !== "linux")(
  "standard output that is full, or fills, is an error with its cause",
  () => {
    const cwd = scratch({ "sample.csv": survey });
    const command = `af ${job().join(" ")} --format json`;
    for (const line of [`${command} > /dev/full`, "af --version > /dev/full"]) {
      expect(shell(line, cwd)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/^(warning.*\n)*error: .*the disk is full.*\n$/),
      });
    }
    fs.writeFileSync(join(cwd, "cut.json"), " ".repeat(1000));
    expect(shell(`ulimit -f 1; ${command} >> cut.json`, cwd)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("limit on the size"),
    });
  },
);

onUnix("an endless pipe, and a huge batch file, are refused at the limit", async () => {
  const cwd = scratch({ "jobs.jsonl": "", "table.csv": "a,b\n".repeat(2e6) });
  for (const line of [
    `af ${job("-").join(" ")} < <(cat /dev/zero)`,
    `af ${job("<(cat /dev/zero)").join(" ")}`,
  ]) {
    expect(shell(line, cwd)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("more than 500 MB"),
    });
  }
  fs.truncateSync(join(cwd, "jobs.jsonl"), 600e6);
  expect(refusalOf(["batch", "jobs.jsonl", "--out", "out"], { cwd })).toContain("larger than 500 MB");
  const { output } = await startAreaframe(["batch", "table.csv", "--out", "out"], { cwd }).ended;
  expect(output).toContain("holds no jobs");
});

test.skipIf(process.platform !== "linux")("count works on several threads under a limit on addresses", () => {
  const command = "af count map.tif --zones <(cat zones.geojson) --zone-id name --threads 4 --format csv";
  const cwd = scratch(scene());
  const { stdout } = shell(command, cwd);
  expect(stdout).toContain("West");
  expect(shell(`ulimit -v 8000000; ${command}`, cwd)).toMatchObject({ status: 0, stdout });
  expect(shell("ulimit -v 8000000; af count absent.tif", cwd).status).toBe(2);
});

const units = (count, columns = 1) =>
  Array.from({ length: count + 1 }, (_, row) =>
    Array.from({ length: columns }, (_, column) => (row ? row : `c${column}`)).join(),
  ).join("\n");

onUnix("a redraw that fills the disk leaves the files of the first draw, and no others", () => {
  const cwd = scratch({ "frame.csv": units(400) });
  const draw = (seed) => `af draw stratified frame.csv --n 200 --seed ${seed} --out sheet.csv --out all.json`;
  expect(shell(draw(1), cwd).status).toBe(0);
  const held = () => fs.readdirSync(cwd).map((name) => [name, read(cwd, name)]);
  const first = held();
  expect(shell(`ulimit -f 4; ${draw(2)}`, cwd).stderr).toContain("all.json: it passes the limit");
  expect(held()).toEqual(first);
});

test("a workbook that is too large is refused before the work, or else does not cost the other files", () => {
  const cwd = scratch({ "frame.csv": units(2, 16_384), "sheet.xlsx": "an earlier draw" });
  const draw = (n) => `draw stratified frame.csv --n ${n} --out sheet.xlsx --out sheet.csv`.split(" ");
  expect(refusalOf(draw(2e6), { cwd })).toContain("a sheet may have 1,048,575 rows");
  expect(refusalOf(draw(2), { cwd })).toMatch(/"sheet.xlsx" could not be saved.*columns.*Saved "sheet.csv"/);
  expect(fs.readdirSync(cwd).sort()).toEqual(["frame.csv", "sheet.csv", "sheet.replaced-1.xlsx"]);
});
