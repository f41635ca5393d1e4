import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { findJob, jobs } from "@areaframe/jobs";
import { runJobOnNode } from "@areaframe/runner";
import { beforeAll, expect, test } from "vitest";
import { openPage } from "../../../test/support/browser.ts";
import { root, scratch } from "../../../test/support/command.ts";
import { testNeeding } from "../../../test/support/needs.ts";
import { resultToHtml } from "./html/index.ts";
import { resultToText, widthOf } from "./text/index.ts";

const hostile = `</title></svg><script>alert(1)</script><img src=x>"'&amp;\x1b[2J\u202e`;
const results = [];
const resultOf = (job) => results.find((result) => result.job === job);

function run(job, options) {
  const quick = "replicates" in job.options ? { replicates: 100 } : {};
  return runJobOnNode(job, { ...options, ...quick }, { folder: root, runParts: undefined });
}

/** The result with every text that could have come from a user made hostile. */
function poisoned(result) {
  const own = /^(job|estimator|recommended|method|flags|version|code|\d+)$/;
  const spoil = (key, value) => (typeof value === "string" && !own.test(key) ? `${hostile}${value}` : value);
  const copy = JSON.parse(JSON.stringify(result), spoil);
  copy.details.summary.push(hostile);
  copy.warnings.push({ code: "test", message: hostile });
  if (copy.details.errorMatrix) copy.details.errorMatrix.classes[0] = "<img src=x>";
  return copy;
}

beforeAll(async () => {
  for (const job of jobs) for (const { options } of job.examples) results.push(await run(job, options));
});

test("every example is plain JSON, explains its flags, and fits 80 columns", () => {
  expect(new Set(results.map(({ job }) => job)).size).toBe(jobs.length);
  for (const result of results) {
    expect(JSON.parse(JSON.stringify(result)), result.job).toEqual(result);
    for (const flag of result.rows.flatMap(({ flags }) => flags ?? []))
      expect(result.details.flags, result.job).toHaveProperty([flag]);
    const text = resultToText(result);
    expect(
      text.split("\n").filter((line) => widthOf(line) > 80),
      result.job,
    ).toEqual([]);
    expect(text, result.job).not.toMatch(/NaN|undefined|\[object/);
  }
});

test("terminal escapes in labels are spelt out", () => {
  for (const result of results)
    expect(resultToText(poisoned(result)).replaceAll("\n", ""), result.job).not.toMatch(/[\p{Cc}\u202e]/u);
});

test("a report never lists or places the sampled segments", async () => {
  const drawn = resultOf("draw stratified");
  const page = resultToHtml(drawn);
  expect(drawn.rows.filter(({ segment }) => page.includes(segment))).toEqual([]);
  expect(page).toContain("confidential");
  const { scatter } = resultOf("acreage").details.variables[0];
  expect(new Set(scatter.points.flatMap(Object.keys))).toEqual(new Set(["x", "y", "outlier"]));
  const { raster, segments } = findJob("acreage").examples[0].options;
  const counted = await run(findJob("count"), { raster, zones: segments, zoneId: "segment" });
  expect(counted.details.outlines).toBeUndefined();
});

testNeeding("chromium")(
  "every report opens with its pictures, no error and no request, and labels stay text",
  async () => {
    const folder = scratch();
    const { page, faults, requests } = await openPage();
    for (const [i, result] of [...results, ...results.map(poisoned)].entries()) {
      const file = join(folder, `${i}.html`);
      writeFileSync(file, resultToHtml(result, { command: hostile }));
      await page.goto(pathToFileURL(file).href);
      const seen = await page.evaluate(() => ({
        answer: document.querySelector("h1").textContent,
        command: document.querySelector("pre").textContent,
        pictures: document.querySelectorAll("figure svg").length,
        injected: document.querySelectorAll("script, img").length,
        overflows: document.documentElement.scrollWidth > innerWidth,
      }));
      expect(seen, result.job).toMatchObject({
        answer: result.details.summary[0],
        injected: 0,
        overflows: false,
      });
      expect(seen.command).toContain("<script>alert(1)</script><img src=x>\"'&amp;");
      // A check of a result has nothing to draw.
      expect(seen.pictures, result.job).toBeGreaterThanOrEqual({ acreage: 5, verify: 0 }[result.job] ?? 1);
    }
    expect(faults).toEqual([]);
    expect(requests.filter((url) => !/\/\d+\.html$/.test(url))).toEqual([]);
  },
);
