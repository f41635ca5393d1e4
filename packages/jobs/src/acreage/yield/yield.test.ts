import { findJob, runJob } from "@areaframe/jobs";
import { expect, test } from "vitest";
import { expectClose } from "../../../../../test/support/close.ts";
import { surveyOf } from "../testing/programme.ts";

const survey = surveyOf(1);
const reports = survey.segments.features.map(({ properties }) => properties);
const acreage = (options) => runJob(findJob("acreage"), { ...survey, yield: "cut", ...options });
const withCuts = (cutOf) => ({
  observations: reports.map((report, i) => ({ ...report, cut: cutOf(report.cut, i) })),
});
const series = ({ rows }, measure) =>
  rows.filter((row) => row.measure === measure && row.estimator === "hierarchical");
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

test("the yield is the cuts' mean by area, and production is area times yield, which adds up", async () => {
  const result = await acreage({});
  const [areas, yields, production] = ["area", "yield", "production"].map((own) => series(result, own));
  const cuts = reports.filter(({ cut }) => cut !== null);
  const total = (of) => cuts.reduce((sum, report) => sum + of(report), 0);
  expectClose(yields.at(-1).estimate, total(({ wheat, cut }) => wheat * cut) / total(({ wheat }) => wheat));
  expect(production.at(-1).n).toBe(cuts.length);
  for (const [i, row] of production.entries())
    expectClose(row.estimate, areas[i].estimate * yields[i].estimate);
  for (const parts of [production.slice(0, 8), production.slice(8, 10)])
    expectClose(
      parts.reduce((sum, { estimate }) => sum + estimate, 0),
      production.at(-1).estimate,
    );
  expect(result.details.summary[1]).toMatch(/^The production of wheat is .* a hectare .* from 41 cuts\.$/);
  expect(codesOf(result)).not.toContain("few-cuts");
});

test("with one yield everywhere, production has the area's CV; with an exact area, the yield's", async () => {
  const even = await acreage(withCuts((cut) => cut && 3));
  for (const [i, row] of series(even, "production").entries())
    expectClose(row.cv, series(even, "area")[i].cv, 1e-6);
  const official = await acreage({ benchmark: 6000, benchmarkSe: 0 });
  const [mean, production] = ["yield", "production"].map((own) => series(official, own).at(-1));
  expectClose(production.estimate, 6000 * mean.estimate);
  expectClose(production.cv, mean.cv);
});

test("one of several crops may have a yield, beside the change in area", async () => {
  const y = "oats,wheat";
  const previous = await acreage({ y, yield: "wheat=cut", keepReports: true });
  const { rows } = await acreage({ ...surveyOf(2), y, yield: "wheat=cut", previous });
  expect(new Set(rows.map(({ variable, measure }) => `${variable} ${measure}`))).toEqual(
    new Set(["oats area", "oats change", "wheat area", "wheat change", "wheat yield", "wheat production"]),
  );
  const plain = await acreage({ ...surveyOf(2), y, yield: undefined, previous });
  expect(rows.filter(({ measure }) => ["area", "change"].includes(measure))).toEqual(plain.rows);
});

test("doubtful and few yields are warned of, and an area with none is flagged", async () => {
  expect(codesOf(await acreage(withCuts((cut) => cut ?? 0)))).toContain("doubtful-yield");
  expect(codesOf(await acreage(withCuts((cut, i) => (i ? cut : 2500))))).toContain("doubtful-yield");
  const few = await acreage(withCuts((cut, i) => (i < 9 ? cut : null)));
  expect(codesOf(few)).toContain("few-cuts");
  expect(series(few, "yield")[1]).toMatchObject({ area: "Birch", n: 0, flags: ["uncut"] });
});

test.each([
  [{ yield: "cuts" }, /not a column/],
  [{ yield: "wheat" }, /takes for an area/],
  [{ y: "wheat,oats" }, /as in wheat=COLUMN/],
  [{ estimator: "eblup" }, /add hierarchical/],
  [withCuts((cut) => cut ?? -99), /below zero/],
  [withCuts((cut, i) => (i < 4 ? cut : null)), /3 segments with the crop, and needs 4/],
  [
    { ...withCuts((cut, i) => (i < 25 ? cut : null)), strata: survey.areas, stratumId: "district" },
    /no yield in stratum "east"/,
  ],
])("is refused: %#", async (options, message) => {
  await expect(acreage(options)).rejects.toThrow(message);
});
