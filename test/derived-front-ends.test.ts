/** Dates and derived figures give the same rows from every front end, and each view shows them. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readXlsx } from "hucre/xlsx";
import { expect, onTestFinished, test } from "vitest";
import { toHtml, toText, toXlsx } from "../apps/library/src/common.ts";
import { form, post, startNode, upload } from "./support/api.ts";
import { areaframe, resultOf, root, scratch } from "./support/command.ts";

const names = { sample: "points.csv", frame: "strata.csv", factors: "factors.csv" };
const files = Object.fromEntries(
  Object.entries(names).map(([option, name]) => [option, join(root, "examples/change", name)]),
);
const derive = ["carbon = forest_carbon * forest", "open = farmland / (farmland + grassland)"];
const settings = { stratum: "stratum", dates: "cover2015,cover2020,cover2025" };
const result = resultOf([
  ...["estimate", "map-accuracy", files.sample, "--frame", files.frame, "--factors", files.factors],
  ...["--stratum", settings.stratum, "--dates", settings.dates, "--derive", derive[0], "--derive", derive[1]],
]);

test("a batch and the API give the command's rows", async () => {
  const cwd = scratch({
    "jobs.jsonl": JSON.stringify({ job: "estimate map-accuracy", id: "a", ...files, ...settings, derive }),
  });
  expect(areaframe(["batch", "jobs.jsonl", "--out", "out"], { cwd }).status).toBe(0);
  expect(JSON.parse(readFileSync(join(cwd, "out/results/a.json"), "utf8")).rows).toEqual(result.rows);
  const server = await startNode();
  onTestFinished(server.stop);
  const uploads = Object.fromEntries(Object.entries(files).map(([option, path]) => [option, upload(path)]));
  const response = await post(
    `${server.url}/v1/estimate/map-accuracy`,
    form({ ...uploads, ...settings, derive: derive.join("\n") }),
  );
  expect((await response.json()).rows).toEqual(result.rows);
});

test("the text, the report and the workbook show the new rows", async () => {
  const text = await toText(result);
  for (const part of [
    "Change in the derived figures",
    "carbon = forest_carbon * forest",
    "Gain and loss",
    "from each class at cover2015",
  ])
    expect(text).toContain(part);
  expect(text).not.toContain("Accuracy");
  const report = await toHtml(result);
  for (const part of ["carbon, over time", "same sample", "Fieller"]) expect(report).toContain(part);
  expect(report).not.toContain("For counties");
  const { sheets } = await readXlsx(await toXlsx(result));
  expect(sheets[0].rows[0].slice(0, 2)).toEqual(["variable", "measure"]);
  expect(sheets.find(({ name }) => name === "Transitions").rows).toHaveLength(
    result.details.transitions.length + 1,
  );
});

test("a report draws a ratio that has no limit with a dashed line, and no other", async () => {
  const reportOf = (...more) =>
    toHtml(
      resultOf([
        ...["estimate", "stratified", join(root, "examples/stratified/points.csv"), "--stratum", "stratum"],
        ...["--cluster", "plot", "--weight", "hectares", "--y", "cover,volume"],
        ...["--derive", 'stocking = "volume:forest" / forest', ...more],
      ]),
    );
  const byDistrict = await reportOf("--area", "district");
  expect(byDistrict).toContain("0 to no limit");
  expect(byDistrict.match(/stroke-dasharray="3 4"/g)).toHaveLength(1);
  expect(await reportOf()).not.toContain("dashed line");
});
