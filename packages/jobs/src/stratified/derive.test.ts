import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findJob } from "@areaframe/jobs";
import { runJobOnNode } from "@areaframe/runner";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { root } from "../../../../test/support/command.ts";
import { shared, testNeeding } from "../../../../test/support/needs.ts";
import { derivedCoverage, populations } from "../shared/derived/testing/study.ts";

const estimate = (options) => runJobOnNode(findJob("estimate stratified"), options, { folder: root });
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const find = (rows, wanted) =>
  rows.find((row) => Object.entries(wanted).every(([key, value]) => row[key] === value));
const repeat = (count, record) => Array(count).fill(record);

const plots = {
  sample: "examples/stratified/points.csv",
  stratum: "stratum",
  cluster: "plot",
  weight: "hectares",
};

describe("R survey, as cases/derived/record.R recorded it", () => {
  const cases = JSON.parse(readFileSync(join(root, "test/cases/derived/expected.json"), "utf8"));
  test.each(cases.map((found) => [found.call, found]))("%s", async (_call, found) => {
    const { rows, details } = await estimate({
      ...(found.options.dates?.startsWith("cover") && { sizes: "area" }),
      ...found.options,
    });
    const row = find(found.row.from ? details.transitions : rows, found.row);
    expectClose(row.estimate, found.estimate, 1e-9);
    expectClose(row.se, found.se, 1e-9);
  });
});

testNeeding("../shared")("Utah's published changes, in percent of the land", async () => {
  const { rows, details } = await estimate({
    sample: shared("data/studies/utah-points.csv"),
    dates: "cover_1,cover_2",
    categorical: true,
    cluster: "plot_id",
    statistic: "mean",
    missing: "999",
    dropMissing: true,
  });
  for (const [variable, change, se] of [
    ["310", -5.8813701, 1.9990174],
    ["210", 5.112782, 1.9191564],
    ["220", 0.7351713, 0.3792919],
  ]) {
    const row = find(rows, { variable, measure: "change" });
    expectClose(100 * row.estimate, change, 1e-6);
    expectClose(100 * row.se, se, 1e-6);
  }
  expect(details.summary[0]).toMatch(/share of 310 is -0.059 .* a clear fall/);
});

testNeeding("../shared")("GLAD's published shares of each type", async () => {
  const { rows } = await estimate({
    sample: shared("data/studies/glad-shares-points.txt"),
    frame: shared("data/studies/glad-shares-strata.txt"),
    frameSize: "Area",
    stratum: "Stratum",
    y: "Reference,RefType",
    derive: [1, 2, 3].map((type) => `type ${type} = 100 * "Reference:Type${type}" / Reference`),
  });
  expect(rows.slice(-3).map(({ estimate, se }) => `${estimate.toFixed(2)} (${se.toFixed(2)})`)).toEqual([
    "19.01 (2.20)",
    "49.69 (2.81)",
    "31.30 (2.61)",
  ]);
});

test("a figure that is one item has that item's row, by every estimator", async () => {
  const corn = {
    sample: "examples/stratified/sample.csv",
    stratum: "stratum",
    x: "corn_pixels",
    frame: "examples/stratified/strata.csv",
    frameSize: "segments",
    frameTotal: "corn_pixels",
  };
  for (const [options, name] of [
    [{ ...corn, y: "corn", statistic: "mean" }, "corn"],
    [{ ...plots, y: "cover", area: "district" }, "crop"],
  ]) {
    const { rows } = await estimate({ ...options, derive: `same = ${name}` });
    const [own, derived] = [name, "same"].map((variable) => rows.filter((row) => row.variable === variable));
    expect(derived).toHaveLength(own.length);
    for (const [i, row] of own.entries())
      for (const key of ["estimate", "se", "lower", "upper"]) expectClose(derived[i][key], row[key], 1e-9);
  }
});

test("a factor in two terms is one factor, whose margin joins the sample's", async () => {
  const factors = [{ name: "f", value: 10, se: 2 }];
  const { rows, details } = await estimate({
    ...plots,
    y: "cover",
    factors,
    derive: ["t = f * crop + grass * f", "open = crop + grass"],
  });
  const [t, open] = ["t", "open"].map((variable) => find(rows, { variable }));
  expectClose(t.components.sample, 100 * open.variance);
  expectClose(t.components.factors, 4 * open.estimate ** 2);
  expectClose(t.variance, t.components.sample + t.components.factors);
  expectClose(
    t.upper - t.estimate,
    Math.hypot(10 * (open.upper - open.estimate), 1.959964 * 2 * open.estimate),
    1e-6,
  );
  expect(details.summary[0]).toMatch(
    /^The figure t is .* a margin of \d+%\)\. The factors give \d+% of its variance/,
  );
});

test("a figure rests on the rows that have all its items", async () => {
  const sample = [
    [1, 2],
    [2, 5],
    [4, 7],
    [9, null],
    [null, 3],
  ].map(([a, b]) => ({ a, b }));
  const { rows } = await estimate({
    sample,
    y: "a,b",
    populationSize: 100,
    dropMissing: true,
    derive: "r = b / a",
  });
  expect(rows.map(({ n }) => n)).toEqual([4, 4, 3]);
  expectClose(rows[2].estimate, 2);
});

test.each([
  ["labels", "forest", "other"],
  ["zeros and ones", 1, 0],
  ["amounts", 7, 0],
])("no change at any point of %s is not a change known to be zero", async (_kind, a, b) => {
  const sample = [...repeat(30, { t1: a, t2: a }), ...repeat(70, { t1: b, t2: b })];
  const change = find((await estimate({ sample, dates: "t1,t2", populationSize: 1e6 })).rows, {
    measure: "change",
  });
  expect(change.estimate).toBe(0);
  expect(change.upper).toBeGreaterThan(25_000);
  expect(change.lower).toBe(-change.upper);
});

test("a zero denominator is a flagged null, and one that may be zero leaves no limits", async () => {
  const sample = [
    ...repeat(20, { y: "a", d: "x" }),
    ...repeat(19, { y: "b", d: "z" }),
    ...repeat(20, { y: "c", d: "z" }),
  ];
  const result = await estimate({
    sample,
    y: "y",
    area: "d",
    populationSize: 1e4,
    derive: ["r = a / b", "none = b / (a - c)", "wild = c / (a - b)"],
  });
  const none = { estimate: null, se: null, lower: null, upper: null, flags: ["unbounded-ratio"] };
  expect(find(result.rows, { variable: "r", area: "x" })).toMatchObject(none);
  expect(find(result.rows, { variable: "none", area: null })).toMatchObject(none);
  expect(find(result.rows, { variable: "wild", area: null })).toMatchObject({
    lower: null,
    upper: null,
    flags: ["unbounded-ratio"],
  });
  expect(codesOf(result).filter((code) => code === "unbounded-ratio")).toHaveLength(2);
});

test("a share's limits lie between 0 and 1", async () => {
  const sample = [...repeat(2, { y: "a" }), { y: "b" }, ...repeat(97, { y: "c" })];
  const { rows } = await estimate({ sample, y: "y", populationSize: 1e6, derive: "share = a / (a + b)" });
  expect(rows.at(-1)).toMatchObject({ lower: 0, upper: 1 });
});

const coded = {
  sample: [1, 2, 2, 3].map((y) => ({ y, z: 4 - y, w: `k${y}` })),
  populationSize: 50,
  y: "y",
  categorical: true,
};
test.each([
  [{ derive: "crop - grass" }, "Give the figure a name"],
  [{ derive: "a = crop +" }, "A name or a number must come here"],
  [{ derive: "a = crop + gras" }, /»gras«.*No estimate, factor or earlier figure has this name.*"grass"/],
  [{ derive: "a = crop > grass" }, "made of + - * /"],
  [{ derive: "a = log(crop)" }, "made of + - * /"],
  [{ derive: "a = constructor" }, "No estimate, factor"],
  [{ derive: "a = 4 / 2" }, "This uses no estimate"],
  [{ derive: "crop = grass" }, "already the name of another estimate"],
  [{ derive: ["a = crop", "a = grass"] }, "already the name of another figure"],
  [{ derive: "a = crop", factors: [{ name: "crop", value: 1, se: 0 }] }, "Rename the factor"],
  [{ derive: "a = crop", factors: [{ name: "f", value: 1, se: -1 }] }, "is below zero"],
  [{ derive: "a = crop", factors: [{ name: "f", value: 1, se: null }] }, "an se of 0 if it is exact"],
  [{ derive: "a = crop", factors: repeat(2, { name: "f", value: 1, se: 0 }) }, "is there twice"],
  [{ dates: "cover,mapped" }, "--y has no use with --dates"],
  [{ y: undefined }, "--y is needed"],
  [{ y: undefined, dates: "cover" }, "two columns or more"],
  [{ y: undefined, dates: "cover,Cover" }, "twice"],
  [{ y: undefined, dates: "c2020,c2015" }, "Give the earliest first"],
  [{ y: undefined, dates: "cover,volume" }, "add --categorical"],
])("%j is refused", (options, message) =>
  expect(estimate({ ...plots, y: "cover", ...options })).rejects.toThrow(message),
);

test("a class's code without quotes is not taken for a number", async () => {
  await expect(estimate({ ...coded, derive: 'a = "1" + 2' })).rejects.toThrow('Write "2" in double quotes');
  await expect(estimate({ ...coded, derive: "a = 1 / (1 + 2)" })).rejects.toThrow(
    'Write "1" in double quotes',
  );
  const { rows } = await estimate({ ...coded, derive: 'a = 1 - 2 * "1" / "2"' });
  expect(rows.at(-1).estimate).toBe(0);
});

test("intervals hold for rare classes in plots", async () => {
  const study = { strata: populations["60 points"], job: "stratified", plotSize: 2, replicates: 120 };
  for (const [name, { coverage }] of Object.entries(await derivedCoverage(study)))
    expect(coverage, name).toBeGreaterThan(0.93);
});
