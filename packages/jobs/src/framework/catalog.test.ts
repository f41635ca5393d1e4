import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { flagOf } from "@areaframe/base";
import { expect, test } from "vitest";
import { root } from "../../../../test/support/command.ts";
import { findJob, jobs, leadsOf } from "./catalog.ts";

const names = [...new Set(jobs.flatMap(({ name }) => [name, name.split(" ")[0]]))].join("|");
const jobName = String.raw`(?:\bjob\.name|\bjob|\bverb)`;

/** The ways in which code has told jobs apart by name. */
const decisions = [
  String.raw`${jobName} [!=]== (?!"string")["\x60]`,
  String.raw`\bname [!=]== "(?:${jobs.map(({ name }) => name).join("|")})"`,
  String.raw`${jobName}\.(?:startsWith|endsWith|includes|match)\(`,
  String.raw`\.(?:startsWith|includes)\("(?:${names}) "\)`,
  String.raw`(?:switch |\.(?:get|has|test|exec|includes))\((?:\w+\.)?${jobName}(?:\)|\.split)`,
  String.raw`\w\[(?:\w+\.job|job\.name|verb)\]`,
  String.raw`/\^\(?(?:\?:)?(?:${names})\b`,
  // A name of two words can be nothing else. Asking the catalog for that job is no decision.
  String.raw`(?<!findJob\()"(?:${jobs.flatMap(({ name }) => (name.includes(" ") ? name : [])).join("|")})"(?!, ")`,
].map((source) => new RegExp(source));

const decidesByName = (line) => !/^\s*(\/\/|\/?\*)/.test(line) && decisions.some((form) => form.test(line));

test.each([
  'result.job.startsWith("draw ")',
  'if (job.name === "acreage")',
  'jobs.find(({ name }) => name === "count")',
  '!name.startsWith("estimate ")',
  'switch (job.split(" ")[0]) {',
  "byJob[result.job](result)",
  "schemas.get(job)",
  '["count", "average"].includes(result.job)',
  "/^(draw|frame)/.test(name)",
  '"draw points": pointsTables,',
])("%s is seen to decide by a job's name", (line) => {
  expect(decidesByName(line)).toBe(true);
});

test("no source decides by a job's name, where it should ask what the job declares", () => {
  const files = ["apps", "packages"]
    .flatMap((group) => readdirSync(join(root, group)).map((workspace) => join(group, workspace, "src")))
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)),
    )
    .filter(
      (file) => /\.tsx?$/.test(file) && !/\.test\.|\btesting\b|\b(jobs|leads|tutorials)\.ts$/.test(file),
    );
  expect(files.length).toBeGreaterThan(100);
  const faults = files.flatMap((file) =>
    readFileSync(join(root, file), "utf8")
      .split("\n")
      .flatMap((line, i) => (decidesByName(line) ? `${file}:${i + 1}: ${line.trim()}` : [])),
  );
  expect(faults).toEqual([]);
});

test("what is confidential under an option names one of the job's own", () => {
  for (const { name, confidential, options } of jobs) {
    const unknown = confidential.filter(({ when }) => when !== undefined && !(when in options));
    expect(unknown, name).toEqual([]);
  }
});

test("a job's usual options are its own", () => {
  for (const { name, usual = [], options } of jobs)
    expect(Object.keys(options), name).toEqual(expect.arrayContaining(usual));
});

test("a lead fills in and speaks of the next job's own options", () => {
  for (const { job, takes, advice } of jobs.flatMap(leadsOf)) {
    const flags = [...Object.keys(takes).map(flagOf), ...(advice.match(/--[a-z-]+/g) ?? [])];
    expect(Object.keys(findJob(job).options).map(flagOf), job).toEqual(expect.arrayContaining(flags));
  }
});
