import { findJob } from "@areaframe/jobs";
import { runJobOnNode } from "@areaframe/runner";
import { expect, test } from "vitest";
import { root } from "../../../../test/support/command.ts";
import { resultToHtml } from "../html/index.ts";
import { planToText, resultToText, savedToText } from "./result-text.ts";

function example(name, more = {}) {
  const job = findJob(name);
  return runJobOnNode(job, { ...job.examples[0].options, ...more }, { folder: root, runParts: undefined });
}

const firstWords = (text) => text.split("\n").map((line) => (line[0] === "─" ? "─" : line.split(" ")[0]));

test("one rule sets the districts apart, and one the region", async () => {
  const text = resultToText(await example("estimate small-area", { district: "district" }));
  expect(firstWords(text).join(" ")).toMatch(/ ─( District){2,} ─ Whole /);
  expect(text).not.toContain("eblup");
  expect(text).toMatch(/\nNext: .* 10 other estimators\.\n$/);
});

test("a draw lists its strata by name, whatever the order of the frame", async () => {
  const frame = ["10", "unseen", "2"].flatMap((stratum) => Array(5).fill({ stratum }));
  const result = await runJobOnNode(findJob("draw stratified"), { frame, stratum: "stratum", n: 6, seed: 1 });
  expect(firstWords(planToText(result)).join(" ")).toContain("─ 2 10 unseen");
});

test("a stratified draw's report gives the method of the draw, and an estimate's that of the estimators", async () => {
  const [drawn, estimated] = [await example("draw stratified"), await example("estimate stratified")];
  expect(resultToHtml(drawn)).toContain("local pivotal method");
  expect(resultToHtml(drawn)).not.toContain("jackknife");
  expect(resultToHtml(estimated)).toContain("jackknife");
});

test("of many estimators the text has the recommended one, or those asked for, and the report has all", async () => {
  const result = await example("estimate stratified");
  expect(resultToText(result)).toMatch(/─\nregression .*\n\n/);
  expect(savedToText(result)).not.toContain("--out");
  expect(resultToHtml(result)).toContain("<td>separate-ratio</td>");
  const estimator = ["expansion", "ratio", "regression", "separate-ratio"];
  const asked = resultToText(await example("estimate stratified", { estimator }));
  expect(firstWords(asked)).toEqual(expect.arrayContaining(estimator));
  expect(asked).not.toContain("other estimator");
});

test("a long sample is cut short, with the number of rows left out", async () => {
  const result = await example("draw stratified");
  const text = resultToText(result);
  expect(text).toMatch(/^Strata\n.*^Units\n/ms);
  expect(savedToText(result)).toContain("80 more rows.\n");
  expect(planToText(result)).toMatch(/^Strata\n(?!.*S\d{4}).*Fill in/ms);
  expect(text.match(/^S\d{4} /gm)).toHaveLength(10);
  expect(text).toContain("80 more rows: --out sample.csv");
});

test("columns that do not fit are named", async () => {
  const result = await example("estimate small-area", { district: "district" });
  expect(resultToText(result)).not.toContain("No room");
  expect(resultToText(result, 58).replaceAll("\n", " ")).toContain(
    "No room for district, SE: --out report.html has the whole table.",
  );
});

test("an error matrix that does not fit is named, and is in the report", async () => {
  const codes = Array.from({ length: 20 }, (_, k) => String(100 + k));
  const sample = codes.flatMap((code) => [0, 1, 2].map(() => ({ map: code, reference: code })));
  const frame = codes.map((code) => ({ class: code, hectares: 1000 }));
  const result = await example("estimate map-accuracy", { sample, frame });
  expect(resultToText(result)).toContain('No room for the table "Reference points');
  expect(resultToHtml(result)).toContain("<caption>Reference points");
});
