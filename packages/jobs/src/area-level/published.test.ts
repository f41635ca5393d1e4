import { readFileSync } from "node:fs";
import { join } from "node:path";
import { sum } from "@areaframe/core/statistics";
import { findJob, runJob } from "@areaframe/jobs";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { root } from "../../../../test/support/command.ts";
import { shared, testNeeding } from "../../../../test/support/needs.ts";

function rowsIn(path) {
  const [header, ...lines] = readFileSync(path, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return lines.map((cells) =>
    Object.fromEntries(cells.map((cell, j) => [header[j], Number.isNaN(Number(cell)) ? cell : Number(cell)])),
  );
}
const fault = (path) => rowsIn(join(root, "test/faults", path));

async function estimate(options) {
  const result = await runJob(findJob("estimate area-level"), options);
  const lead = result.rows.filter(({ estimator }) => estimator === result.details.recommended);
  return { ...result, lead, codes: result.warnings.map(({ code }) => code) };
}

const wheat = { area: "county", y: "wheat", se: "wheat_se", x: "mapped_wheat" };
const counties = fault("district-subtotals/counties.csv");

describe("totals with no region's row", () => {
  const total = sum(counties.map((row) => row.wheat));
  const options = { ...wheat, sample: counties, size: "hectares" };

  test.each([
    ["fay-herriot-smoothed", counties],
    ["fay-herriot", counties.map(({ n: _, ...row }) => row)],
  ])("add up to their own sum by %s, unless the textbook's are asked for", async (estimator, sample) => {
    const { lead } = await estimate({ ...options, sample });
    const region = lead.pop();
    expect(region).toMatchObject({ estimator, area: null, flags: ["survey-total"] });
    expectClose(region.estimate, total);
    expectClose(region.se, Math.hypot(...counties.map((row) => row.wheat_se)));
    expectClose(sum(lead.map((row) => row.estimate)), total);
    const textbook = await estimate({ ...options, sample, interval: "textbook" });
    expect(textbook.lead.at(-1).estimate).toBeLessThan(0.999 * total);
  });

  test("add up over the areas that have a figure, where one has none", async () => {
    const { lead } = await estimate({
      ...options,
      sample: counties.with(0, { ...counties[0], wheat: null }),
    });
    expectClose(sum(lead.slice(1, -1).map((row) => row.estimate)), total - counties[0].wheat);
    expectClose(lead.at(-1).estimate, total - counties[0].wheat + lead[0].estimate);
  });

  test("are not scaled if some are below zero", async () => {
    const sample = counties.map((row) => ({ ...row, wheat: row.wheat - 31000 }));
    expect((await estimate({ ...options, sample })).details.fits[0].smoothedFit.factor).toBeNull();
  });

  testNeeding("../shared")("keep their sum where errors grow with the figures", async () => {
    const sample = rowsIn(shared("cases/surveys/area-level-low.csv"));
    const { lead } = await estimate({ sample, x: "mapped", size: "hectares" });
    expect(lead.at(-1).estimate).toBeCloseTo(1_701_257, -1);
  });
});

describe("rows of subtotals", () => {
  const sample = fault("district-subtotals/with-districts.csv");
  const bare = sample.map(({ county, wheat, wheat_se }) => ({ county, wheat, wheat_se: wheat_se + 50 }));

  test.each([
    ["with a covariate", { sample }],
    ["with no other column that adds up", { sample: bare, x: undefined }],
    ["above their areas", { sample: sample.toReversed() }],
    ["beside a withheld figure", { sample: sample.with(0, { ...sample[0], wheat: null }), size: "hectares" }],
  ])("are named %s", async (_, options) => {
    const { warnings } = await estimate({ ...wheat, ...options });
    const { message } = warnings.find(({ code }) => code === "subtotal-in-frame");
    expect(message.match(/\w+ district/g).sort()).toEqual([
      "Central district",
      "North district",
      "South district",
    ]);
  });

  test("are not found among counties alone", async () => {
    expect((await estimate({ ...wheat, sample: counties })).codes).toEqual([]);
  });
});

describe("errors published in another form", () => {
  const options = { x: "x", statistic: "mean" };
  const sample = fault("variance-given-as-se/with-se.csv");
  const withColumn = (name, value) => sample.map((row) => ({ ...row, [name]: value(row) }));

  test.each([
    ["variance", "var", fault("variance-given-as-se/areas.csv")],
    ["cv", "wheatCV", withColumn("wheatCV", (row) => row.se / row.estimate)],
    ["cv-percent", "CV (%)", withColumn("CV (%)", (row) => (100 * row.se) / row.estimate)],
  ])("are read with --se-kind %s, and %s is doubted without it", async (seKind, se, own) => {
    const [found, expected] = [
      await estimate({ ...options, sample: own, se, seKind }),
      await estimate({ ...options, sample }),
    ];
    for (const [i, row] of expected.rows.entries()) expectClose(found.rows[i].se, row.se, 1e-4);
    expect(found.codes).toEqual(expected.codes);
    const { warnings } = await estimate({ ...options, sample: own, se });
    expect(warnings).toContainEqual({ code: "se-kind-in-doubt", message: expect.stringContaining(seKind) });
    expect((await estimate({ ...options, sample: own, se, seKind: "se" })).codes).not.toContain(
      "se-kind-in-doubt",
    );
  });

  test.each([
    ["variance", undefined, (row) => row.wheat_se ** 2],
    ["cv", undefined, (row) => row.wheat_se / row.wheat],
    ["cv-percent", "cv", (row) => (100 * row.wheat_se) / row.wheat],
  ])("are doubted by their size, as %s", async (remedy, seKind, value) => {
    const own = counties.map((row) => ({ ...row, error: value(row) }));
    const { warnings } = await estimate({ ...wheat, sample: own, se: "error", seKind });
    expect(warnings).toContainEqual({
      code: "se-kind-in-doubt",
      message: expect.stringContaining(`--se-kind ${remedy}`),
    });
  });
});
