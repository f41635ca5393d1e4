import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { readBatchFolder, runBatch } from "@areaframe/runner";
import { describe, expect, test } from "vitest";
import { count, estimate, files, project, scene, simulation, startAreaframe } from "./support/batch.ts";
import { areaframe, refusalOf, resultOf, root, scratch } from "./support/command.ts";

const draw = { job: "draw stratified", id: "drawn", frame: "population.csv", n: "20" };
const endless = simulation("endless", 1e9);

function pretendOlderRelease(batch, id) {
  const name = `out/provenance/${id}.json`;
  batch.write(name, JSON.stringify({ ...JSON.parse(batch.read(name)), version: "0.0.1" }));
}

describe("a batch", () => {
  test("saves what each job gives alone, and one table of all their rows", async () => {
    const lines = [estimate("corn"), simulation("simulated", 300), { ...draw, seed: 1 }];
    const batch = project(lines);
    expect(await batch.run({ threads: 2 })).toMatchObject({ total: 3, done: 3, skipped: 0, failed: 0 });
    for (const line of lines) expect(batch.read(`out/results/${line.id}.json`)).toBe(await batch.alone(line));
    expect(batch.combinedIds()).toEqual(lines.flatMap(({ id }) => batch.result(id).rows.map(() => id)));
    const [header, ...rows] = batch
      .read("out/combined.csv")
      .trimEnd()
      .split("\n")
      .map((row) => row.split(","));
    expect(new Set(rows.map((row) => row.length))).toEqual(new Set([header.length]));
    expect(rows[0][header.indexOf("estimate")]).toBe("500");
    expect(rows.at(-1)[header.indexOf("row_id")]).toBe(String(batch.result("drawn").rows.at(-1).id));
  });

  test("gives the same digits when a long simulation takes over idle threads", async () => {
    const line = simulation("long", 250_000);
    const batch = project([line]);
    await batch.run({ threads: 3 });
    expect(batch.read("out/results/long.json")).toBe(await batch.alone(line));
  });

  test("names each faulty line, runs the rest, and exits with 2", () => {
    const batch = project([
      "{not json",
      "",
      estimate("Good"),
      estimate("good"),
      estimate("../../escape"),
      estimate("nul"),
      { job: "estimate stratfied" },
      estimate("typo", { populationSise: 1 }),
      estimate("column", { y: "korn" }),
      "[1]",
      '{"job": "count", "raster": "C:\\maps\\a.tif"}',
      estimate(undefined),
      estimate(undefined),
    ]);
    const { status, stdout, stderr } = areaframe(batch.args);
    expect(status).toBe(2);
    expect(stdout).toContain("12 jobs: 2 done, 10 failed.");
    const expected = [
      /line 1: It is not JSON/,
      /line 4: The id "good" is taken by line 3/,
      /line 5: The id "..\/..\/escape" cannot name/,
      /line 6: .*Windows/,
      /line 7: .*Did you mean "estimate stratified"/,
      /line 8 \(typo\): .*Did you mean "populationSize"/,
      /line 9 \(column\): .*sample.csv.*"corn"/,
      /line 10: It is not a JSON object/,
      /line 11: .*In a path, write \//,
      /line 13: It repeats line 12/,
    ];
    expect(stderr.match(/^error: .*/gm)).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
    expect(batch.list("out/results")).toEqual(["Good.json", expect.stringMatching(/^estimate-stratified-/)]);
    expect(batch.list(".")).toEqual([...Object.keys(files), "jobs.jsonl", "out"].sort());
  });

  test("reads the file alike in every encoding and line ending", async () => {
    const batch = project([estimate("maïs"), " ", estimate("b")]);
    await batch.run();
    const text = batch.read("jobs.jsonl").replaceAll("\n", "\r\n");
    const wide = (written) => Buffer.from(written, "utf16le");
    for (const bytes of [
      `\ufeff${text}`,
      wide(text),
      wide(`\ufeff${text}`),
      wide(`\ufeff${text}`).swap16(),
    ]) {
      batch.write("jobs.jsonl", bytes);
      expect(await batch.run()).toMatchObject({ total: 2, skipped: 2 });
    }
    batch.write("jobs.jsonl", Buffer.from(text, "latin1"));
    expect((await batch.run()).failures).toMatchObject([
      { line: 1, error: { message: expect.stringContaining("UTF-8") } },
    ]);
  });

  test("leaves the folder alone when given the wrong file, and refuses a folder that is not its own", async () => {
    const batch = project([estimate("a")]);
    await batch.run();
    expect(refusalOf(["batch", batch.path("sample.csv"), "--out", batch.path("out")])).toMatch(
      /holds no jobs/,
    );
    expect(batch.list("out/results")).toEqual(["a.json"]);
    mkdirSync(batch.path("results"));
    await expect(batch.run({ out: batch.folder })).rejects.toThrow(/already holds results/);
    await expect(batch.run({ out: batch.path("sample.csv") })).rejects.toThrow(/is a file/);
  });

  test("the example runs, and prints its states as JSON or its rows as CSV", () => {
    const out = scratch();
    const args = ["batch", "examples/batch/jobs.jsonl", "--out", out];
    const { total, done, jobs } = resultOf(args);
    expect([done, jobs.length]).toEqual([total, total]);
    expect(areaframe([...args, "--format", "csv"]).stdout).toBe(
      readFileSync(join(out, "combined.csv"), "utf8"),
    );
  });
});

describe("a rerun", () => {
  test("does nothing after lines are reordered, files touched, or the project moved", async () => {
    const lines = [estimate(undefined), estimate(undefined, { y: "soy" }), draw];
    const batch = project(lines);
    await batch.run();
    batch.setLines(lines.toReversed().map((line) => Object.fromEntries(Object.entries(line).reverse())));
    utimesSync(batch.path("population.csv"), 1, 1);
    expect(await batch.run()).toMatchObject({ done: 0, skipped: 3 });
    expect(batch.combinedIds()[0]).toBe("drawn");
    const moved = scratch();
    cpSync(batch.folder, moved, { recursive: true });
    rmSync(batch.path("sample.csv"));
    expect(await runBatch(join(moved, "jobs.jsonl"), { out: join(moved, "out") })).toMatchObject({
      skipped: 3,
    });
  });

  test("does just the jobs whose options, input, version or result file changed", async () => {
    const lines = ["same", "option", "version", "edited", "deleted"].map((id) => estimate(id));
    const input = estimate("input", { sample: "other.csv" });
    const batch = project([...lines, input]);
    utimesSync(batch.path("other.csv"), 1, 1);
    await batch.run();
    batch.setLines([...lines.with(1, estimate("option", { populationSize: 200 })), input]);
    // The size and the time stay the same.
    batch.write("other.csv", "corn\n4\n5\n9\n");
    utimesSync(batch.path("other.csv"), 1, 1);
    pretendOlderRelease(batch, "version");
    batch.write("out/results/edited.json", "{");
    rmSync(batch.path("out/results/deleted.json"));
    expect(await batch.run()).toMatchObject({ done: 5, skipped: 1 });
    const totals = ["option", "input", "edited"].map((id) => batch.result(id).rows[0].estimate);
    expect(totals).toEqual([1000, 600, 500]);
  });

  test("follows a sidecar as it comes, changes and goes, in every job that shares the counts", async () => {
    const lines = [count("all"), count("some", { classes: [1, 2] }), count("finer", { rule: "coverage" })];
    const batch = project([...lines, estimate("apart")], scene());
    const sidecar = (nodata) =>
      `<PAMDataset><PAMRasterBand band="1"><NoDataValue>${nodata}</NoDataValue></PAMRasterBand></PAMDataset>`;
    await batch.run({ threads: 2 });
    for (const nodata of [1, 2, undefined]) {
      if (nodata) batch.write("MAP.tif.aux.xml", sidecar(nodata));
      else rmSync(batch.path("MAP.tif.aux.xml"));
      expect(await batch.run({ threads: 2 })).toMatchObject({ done: 3, skipped: 1 });
      for (const line of lines)
        expect(batch.read(`out/results/${line.id}.json`)).toBe(await batch.alone(line));
      expect(batch.result("all").rows.some((row) => row.class === "1")).toBe(nodata !== 1);
    }
    expect(await batch.run()).toMatchObject({ skipped: 4 });
  });

  test("leaves no old result looking current when a job fails or is removed, and destroys none", async () => {
    const lines = [estimate("kept"), estimate("removed"), estimate("fails", { sample: "other.csv" })];
    const batch = project(lines);
    await batch.run();
    const combined = batch.read("out/combined.csv");
    batch.setLines(lines.toSpliced(1, 1));
    rmSync(batch.path("other.csv"));
    await batch.run();
    expect([batch.list("out/results"), batch.combinedIds()]).toEqual([["kept.json"], ["kept"]]);
    expect(batch.list("out/superseded")).toHaveLength(2);
    const folder = await readBatchFolder(batch.path("out"));
    expect(folder.jobs).toMatchObject([{ state: "done" }, { state: "failed", error: { code: "input" } }]);
    expect(() => folder.result("fails")).toThrow(/no result/);
    batch.setLines(lines);
    batch.write("other.csv", files["other.csv"]);
    expect(await batch.run()).toMatchObject({ done: 0, skipped: 3 });
    expect(batch.read("out/combined.csv")).toBe(combined);
  });

  test("never loses a sample that was drawn with no seed", async () => {
    const batch = project([draw]);
    await batch.run();
    const sample = batch.read("out/results/drawn.json");
    pretendOlderRelease(batch, "drawn");
    expect(await batch.run()).toMatchObject({ skipped: 1 });
    rmSync(batch.path("out/results/drawn.json"));
    await batch.run();
    expect(batch.read("out/results/drawn.json")).toBe(sample);
    const warnings = [];
    batch.write("population.csv", `${files["population.csv"]}401,1,1\n`);
    await batch.run({ onWarning: (message) => warnings.push(message) });
    const [kept] = batch.list("out/superseded");
    expect(batch.read(`out/superseded/${kept}`)).toBe(sample);
    expect(warnings).toEqual([expect.stringContaining(kept)]);
  });

  test("brings a job up to date with the result that it reads", async () => {
    const reader = estimate("reader", { sample: "out/results/drawn.json", populationSize: 400 });
    const batch = project([reader, { ...draw, seed: 1 }]);
    expect(await batch.run()).toMatchObject({ done: 2 });
    expect(await batch.run()).toMatchObject({ skipped: 2 });
    batch.setLines([reader, { ...draw, seed: 2 }]);
    expect(await batch.run()).toMatchObject({ done: 2 });
    const corn = batch.result("drawn").rows.reduce((sum, row) => sum + Number(row.corn), 0);
    expect(batch.result("reader").rows[0].estimate).toBeCloseTo((400 / 20) * corn, 8);
  });
});

describe("a batch that is interrupted", () => {
  test("loses nothing and counts nothing twice when killed twice and rerun", async () => {
    const lines = Array.from({ length: 60 }, (_, i) => estimate(`job-${i}`, { populationSize: 10 + i }));
    const batch = project(lines);
    const finished = () =>
      existsSync(batch.path("out/results"))
        ? batch.list("out/results").filter((name) => name[0] !== ".")
        : [];
    for (const reached of [1, 20]) {
      // The last job keeps the run alive until it is killed, however late that is.
      batch.setLines([...lines, endless]);
      const running = startAreaframe([...batch.args, "--threads", "2"]);
      const goal = Math.min(60, Math.max(reached, finished().length + 1));
      await expect.poll(() => finished().length, { interval: 5 }).toBeGreaterThanOrEqual(goal);
      running.kill("SIGKILL");
      expect((await running.ended).signal).toBe("SIGKILL");
      const folder = await readBatchFolder(batch.path("out"));
      const done = folder.jobs.filter(({ state }) => state === "done");
      expect([folder.isRunning, done.length]).toEqual([false, finished().length]);
      for (const { id } of done) expect(folder.result(id).rows).toHaveLength(1);
    }
    const before = finished().length;
    batch.setLines(lines);
    expect(await batch.run()).toMatchObject({ skipped: before, done: 60 - before, failed: 0 });
    expect(batch.combinedIds()).toEqual(lines.map(({ id }) => id));
    for (const { id, populationSize } of lines) {
      expect(batch.result(id).rows[0].estimate).toBeCloseTo(5 * populationSize, 9);
    }
    expect(batch.list("out")).toEqual(["batch.json", "combined.csv", "provenance", "results"]);
    expect(batch.list("out/results")).toHaveLength(60);
  });

  test("keeps a second run out, and at Ctrl-C stops a busy job and combines what is done", async () => {
    const batch = project([estimate("quick"), endless]);
    const running = startAreaframe([...batch.args, "--threads", "1"]);
    await expect.poll(() => existsSync(batch.path("out/results/quick.json"))).toBe(true);
    await expect(batch.run()).rejects.toThrow(/Another batch is writing/);
    expect((await readBatchFolder(batch.path("out"))).isRunning).toBe(true);
    running.kill("SIGINT");
    const { status, output } = await running.ended;
    expect(output).toContain("2 jobs: 1 done, 1 left for the next run.");
    expect([status, batch.combinedIds()]).toEqual([130, ["quick"]]);
  });

  test("of two runs that start together, no job is done by both", async () => {
    const batch = project([estimate("a"), estimate("b")]);
    const runs = await Promise.allSettled([batch.run(), batch.run()]);
    expect(runs.reduce((done, { value }) => done + (value?.done ?? 0), 0)).toBe(2);
    expect(batch.combinedIds()).toEqual(["a", "b"]);
  });
});

describe("a folder of format 1", () => {
  // Written by areaframe 0.1.0. Every later release must open it: never make it again.
  const fixture = join(root, "test/fixtures/batch-format-1");

  test("opens, with its states, errors and results", async () => {
    const folder = await readBatchFolder(join(fixture, "out"));
    expect(folder.jobs).toMatchObject([
      { line: 1, id: "corn", job: "estimate stratified", state: "done" },
      { line: 2, job: "draw stratified", state: "done" },
      { line: 3, id: "misspelt", state: "failed", error: { code: "input" } },
    ]);
    expect(folder.result("corn").rows[0].estimate).toBe(500);
  });

  test("is continued, and its drawn sample stays", async () => {
    const batch = project([]);
    cpSync(fixture, batch.folder, { recursive: true });
    const [, name] = readdirSync(join(fixture, "out/results")).sort();
    const sample = batch.read(`out/results/${name}`);
    expect(await batch.run()).toMatchObject({ total: 3, failed: 1 });
    expect(batch.read(`out/results/${name}`)).toBe(sample);
  });

  test("a later format is refused, and left as it is", async () => {
    const batch = project([estimate("a")]);
    mkdirSync(batch.path("out"));
    batch.write("out/batch.json", '{"format": 2}');
    await expect(batch.run()).rejects.toThrow(/format 2.*Upgrade/);
    expect(batch.list("out")).toEqual(["batch.json"]);
  });
});
