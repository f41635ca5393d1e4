import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { commandWords, findJob, jobs } from "@areaframe/jobs";
import { runJobOnNode } from "@areaframe/runner";
import { strFromU8, unzipSync } from "fflate";
import { openXlsx, readXlsx, saveXlsx } from "hucre/xlsx";
import { expect, onTestFinished, test } from "vitest";
import { parseResult, toCsv, toXlsx } from "../apps/library/src/common.ts";
import { form, post, startNode, startWorkerd, upload } from "./support/api.ts";
import { areaframe, refusalOf, root, scratch } from "./support/command.ts";

const run = (job, options) => runJobOnNode(findJob(job), options, { folder: root });
const example = (path) => join(root, "examples", path);
const sheetsOf = async (bytes) =>
  Object.fromEntries((await readXlsx(bytes)).sheets.map(({ name, rows }) => [name, rows]));
const recordsOf = ([header, ...rows]) =>
  rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i] ?? null])));

/** Types a column into the first sheet, as a user would, and returns the workbook and its records. */
async function fillIn(bytes, name, valueIn) {
  const workbook = await openXlsx(bytes);
  const { rows } = workbook.sheets[0];
  if (!rows[0].includes(name)) rows[0].push(name);
  for (const [i, record] of recordsOf(rows).entries())
    rows[i + 1][rows[0].indexOf(name)] = valueIn(record, i);
  return { file: { name: "sheet.xlsx", bytes: await saveXlsx(workbook) }, records: recordsOf(rows) };
}

test.each(jobs.filter(({ name }) => !name.startsWith("evaluate")).map((job) => [job.name, job]))(
  "%s: the workbook has the CSV's rows and columns, the warnings, the flags and the method",
  async (name, { examples }) => {
    const result = await run(name, examples[0].options);
    const { Answer: _, Warnings: warnings, Method: method, ...others } = await sheetsOf(await toXlsx(result));
    const [rows] = Object.values(others);
    expect(rows[0].join()).toBe((await toCsv(result)).split("\n")[0]);
    expect(rows).toHaveLength(result.rows.length + 1);
    for (const [i, record] of recordsOf(rows).entries()) {
      for (const [key, value] of Object.entries(result.rows[i])) {
        if (typeof value === "number") expect(String(record[key]), key).toBe(String(value));
        if (["area", "estimate", "weight"].includes(key)) expect(record[key], key).toBe(value);
      }
    }
    for (const { code, message } of result.warnings)
      expect(warnings).toContainEqual(["warning", code, message]);
    for (const flag of Object.entries(result.details.flags))
      expect(warnings).toContainEqual(["flag", ...flag]);
    expect(method).toContainEqual(["summary", result.details.summary[0]]);
    expect(method.map(([item]) => item)).toEqual(expect.arrayContaining(["method", "version", "command"]));
  },
);

test("acreage's workbook opens on the answer, and reads back as all its rows", async () => {
  const result = await run("acreage", findJob("acreage").examples[0].options);
  const bytes = await toXlsx(result);
  const sheets = await sheetsOf(bytes);
  expect(Object.keys(sheets).slice(0, 2)).toEqual(["Answer", "Estimates"]);
  const { recommended, recommendedByVariable: own } = result.details;
  const wanted = result.rows.filter((row) => row.estimator === (own?.[row.variable] ?? recommended));
  const answer = recordsOf(sheets.Answer);
  expect(answer).toHaveLength(wanted.length);
  expect(answer[0].area).toBe("Whole region");
  for (const { area, estimate } of wanted)
    expect(answer).toContainEqual(expect.objectContaining({ area: area ?? "Whole region", estimate }));
  const again = await run("draw stratified", { frame: { name: "a.xlsx", bytes }, n: 2, seed: 1 });
  expect([again.rows[0].weight, again.warnings]).toEqual([result.rows.length / 2, []]);
});

test("map accuracy's workbook has the accuracies and the error matrix, and its rows read back", async () => {
  // Forest has 100 ha, and 3 of its 4 points are right. Other has 300 ha, and 4 of its 5 are.
  const labels = { Forest: "FFFO", Other: "OOOOF" };
  const sample = Object.entries(labels).flatMap(([map, letters]) =>
    [...letters].map((letter, i) => ({
      point: map + i,
      map,
      reference: letter === "F" ? "Forest" : "Other",
    })),
  );
  const frame = [
    { class: "Forest", hectares: 100 },
    { class: "Other", hectares: 300 },
  ];
  const saved = async (points) =>
    toXlsx(
      await run("estimate map-accuracy", {
        sample: points,
        frame,
        map: "map",
        reference: "reference",
        point: "point",
      }),
    );
  const bytes = await saved(sample);
  const sheets = await sheetsOf(bytes);
  expect(Object.keys(sheets)).toEqual([
    "Estimates",
    "Accuracy",
    "Error matrix",
    "Points",
    "Warnings",
    "Method",
  ]);
  const near = (value) => expect.closeTo(value, 12);
  expect(recordsOf(sheets.Accuracy)).toMatchObject([
    { accuracy: "overall", class: null, estimate: near(315 / 400) },
    { accuracy: "user's", class: "Forest", estimate: 0.75, se: near(0.25) },
    { accuracy: "user's", class: "Other", estimate: 0.8, se: near(0.2) },
    { accuracy: "producer's", class: "Forest", estimate: near(75 / 135) },
    { accuracy: "producer's", class: "Other", estimate: near(240 / 265) },
  ]);
  expect(sheets["Error matrix"]).toEqual([
    ["measure", "mapped as", "truly Forest", "truly Other"],
    ["points", "Forest", 3, 1],
    ["points", "Other", 1, 4],
    ["share of the land", "Forest", near(75 / 400), near(25 / 400)],
    ["share of the land", "Other", near(60 / 400), near(240 / 400)],
  ]);
  const { warnings } = await run("draw stratified", { frame: { name: "areas.xlsx", bytes }, n: 2, seed: 1 });
  expect(warnings).toEqual([]);

  const disputed = await sheetsOf(await saved([...sample, { ...sample[4], reference: "Forest" }]));
  expect(recordsOf(disputed.Disagreements)).toMatchObject([
    { figure: "overall accuracy", lowest: near(255 / 400), highest: near(315 / 400) },
    { figure: "area", class: "Forest", lowest: near(135), highest: near(195) },
    { figure: "area", class: "Other", lowest: near(205), highest: near(265) },
  ]);
});

test("a stratified sample is a field sheet that reads back with no warning of its other sheets", async () => {
  const frame = Array.from({ length: 60 }, (_, i) => ({ farm: `0${100 + i}`, h: i < 20 ? "01" : "1" }));
  const drawn = await run("draw stratified", { frame, stratum: "h", n: 12, seed: 3 });
  const { file, records } = await fillIn(await toXlsx(drawn), "corn", (_, i) => i + 0.5);
  expect(records).toMatchObject(drawn.rows);
  const options = { stratum: "h", y: "corn", weight: "weight" };
  const [fromSheet, direct] = await Promise.all(
    [file, records].map((sample) => run("estimate stratified", { sample, ...options })),
  );
  expect(fromSheet.rows).toEqual(direct.rows);
  expect(fromSheet.warnings.map(({ code }) => code)).toEqual(["identifier-spellings"]);
  expect(fromSheet.rows[0].estimate).toBeCloseTo(
    drawn.rows.reduce((sum, { weight }, i) => sum + weight * (i + 0.5), 0),
  );
});

test("blind points name no class on any sheet, and once labelled give the estimates of the open ones", async () => {
  const map = { raster: example("count/map.tif"), legend: example("count/legend.csv") };
  const design = { ...map, n: 60, minimum: 2, expectedAccuracy: "0.85,fallow=0.6", seed: 4 };
  const open = await run("draw points", design);
  const blind = await run("draw points", { ...design, blind: true });
  const bytes = await toXlsx(blind);
  const text = Object.values(unzipSync(bytes)).map((part) => strFromU8(part));
  expect(JSON.stringify(blind.warnings)).toContain("class");
  for (const { message } of blind.warnings)
    expect(JSON.stringify(await sheetsOf(bytes))).not.toContain(message);
  for (const { className } of blind.details.classes) expect(text.join()).not.toContain(className);
  expect((await sheetsOf(bytes)).Sample[0]).toEqual(["PLOTID", "LAT", "LON"]);

  const label = (_, i) => open.rows[i % 7 ? i : 0].stratum;
  const estimates = [];
  for (const drawn of [blind, open]) {
    const { file } = await fillIn(await toXlsx(drawn), "truth", label);
    estimates.push(await run("estimate map-accuracy", { ...map, sample: file, reference: "truth" }));
  }
  const sample = open.rows.map((row, i) => ({ ...row, truth: label(row, i) }));
  const direct = await run("estimate map-accuracy", { ...map, sample, reference: "truth" });
  for (const { rows } of estimates) expect(rows).toEqual(direct.rows);
});

test("an adaptive sheet grows in place, round after round, and each filled one is kept", async () => {
  const cwd = scratch();
  const path = join(cwd, "sheet.xlsx");
  const truth = ({ row, col }) => (row >= 3 && row <= 4 && col >= 3 && col <= 4 ? 5 : 0);
  const survey = { grid: "6x6", y: "count", condition: ">=3" };
  writeFileSync(path, await toXlsx(await run("draw adaptive", { grid: "6x6", n: 12, y: "count", seed: 1 })));
  const words = commandWords(findJob("draw adaptive"), { ...survey, sample: "sheet.xlsx" });
  let rounds = 0;
  while (recordsOf((await sheetsOf(readFileSync(path))).Sample).some(({ count }) => count === null)) {
    const { file } = await fillIn(readFileSync(path), "count", truth);
    writeFileSync(path, file.bytes);
    const { status, stderr } = areaframe([...words, "--out", "sheet.xlsx"], { cwd });
    expect(status, stderr).toBe(0);
    expect(stderr).not.toContain("first sheet");
    expect(readFileSync(join(cwd, `sheet.replaced-${++rounds}.xlsx`))).toEqual(Buffer.from(file.bytes));
  }
  expect(rounds).toBeGreaterThan(1);
  const frame = Array.from({ length: 36 }, (_, i) => ({ row: Math.floor(i / 6) + 1, col: (i % 6) + 1 }));
  const known = frame.map((unit) => ({ ...unit, count: truth(unit) }));
  const whole = await run("draw adaptive", { ...survey, frame: known, n: 12, seed: 1 });
  const [fromSheet, direct] = await Promise.all(
    [path, whole.rows].map((sample) => run("estimate adaptive", { ...survey, sample })),
  );
  expect(fromSheet.rows.map(({ estimate }) => estimate)).toEqual(
    direct.rows.map(({ estimate }) => expect.closeTo(estimate, 9)),
  );
});

test("the command and show write the library's workbook, and never over an input", async () => {
  const cwd = scratch();
  const options = { frame: example("stratified/population.csv"), stratum: "stratum", n: 30, seed: 1 };
  const draw = [...commandWords(findJob("draw stratified"), options), "--out", "s.xlsx", "--out", "s.json"];
  for (const words of [draw, ["show", "s.json", "--out", "s.xlsx"]]) {
    expect(areaframe(words, { cwd }).status).toBe(0);
    expect(readdirSync(cwd).sort(), "the same sheet needs no copy").toEqual(["s.json", "s.xlsx"]);
  }
  const expected = await toXlsx(await parseResult(readFileSync(join(cwd, "s.json"))));
  expect(readFileSync(join(cwd, "s.xlsx")).equals(expected)).toBe(true);
  const estimate = ["estimate", "stratified", "s.xlsx#Sample", "--y", "corn", "--weight", "weight"];
  expect(refusalOf([...estimate, "--out", "s.xlsx"], { cwd })).toContain("inputs");
});

test.each([
  ["Node", startNode],
  ["workerd", startWorkerd],
])("the API on %s gives a workbook", async (_runtime, start) => {
  const { url, stop } = await start();
  onTestFinished(stop);
  const Accept = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
  const options = { frame: example("stratified/population.csv"), n: 900, seed: 1 };
  const reply = await post(`${url}/v1/draw/stratified`, form({ ...options, frame: upload(options.frame) }), {
    Accept,
  });
  expect(reply.headers.get("Content-Type")).toBe(Accept);
  const expected = await sheetsOf(await toXlsx(await run("draw stratified", options)));
  expect((await sheetsOf(await reply.bytes())).Sample).toEqual(expected.Sample);
});
