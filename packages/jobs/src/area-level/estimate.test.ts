import { readFileSync } from "node:fs";
import { join } from "node:path";
import { sum } from "@areaframe/core/statistics";
import { findJob, runJob } from "@areaframe/jobs";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { root } from "../../../../test/support/command.ts";
import { shared, testNeeding } from "../../../../test/support/needs.ts";
import expected from "./fixtures/expected.json" with { type: "json" };

const job = findJob("estimate area-level");
const [header, ...lines] = readFileSync(join(root, "examples/area-level/counties.csv"), "utf8")
  .trim()
  .split("\n")
  .map((line) => line.split(","));
const cellOf = (cell) => (cell === "" ? null : Number.isNaN(Number(cell)) ? cell : Number(cell));
const counties = lines.map((cells) => Object.fromEntries(cells.map((cell, j) => [header[j], cellOf(cell)])));
const changed = (changes) => counties.map((row, i) => ({ ...row, ...changes(row, i) }));

async function run(options) {
  const result = await runJob(job, options);
  const of = (estimator) => result.rows.filter((row) => row.estimator === estimator);
  return { ...result, of, codes: result.warnings.map(({ code }) => code) };
}
const estimate = (changes) => run({ ...job.examples[0].options, sample: counties, ...changes });

test("equals the dense formulas in R (fixtures/record.R), for unsampled areas and the sum too", async () => {
  const { of, details, codes } = await estimate();
  expect(of("fay-herriot")).toHaveLength(31);
  of("fay-herriot").forEach((row, k) => {
    expectClose(row.estimate, expected.estimates[k], 1e-8);
    expectClose(row.variance, expected.variances[k], 1e-8);
    expect(row.flags.includes("unsampled")).toBe(counties[k]?.wheat === null);
  });
  const { areaVariance, slopes, intercepts } = details.fits[0].fit;
  expectClose(areaVariance, expected.areaVariance, 1e-8);
  [...intercepts.toSorted((a, b) => a.group.localeCompare(b.group)), ...slopes].forEach((own, j) => {
    expectClose(own.estimate, expected.coefficients[j], 1e-7);
    expectClose(own.se, expected.errors[j], 1e-7);
  });
  expect(of("direct")[7]).toMatchObject({ estimate: null, n: 0, flags: ["unsampled"] });
  expect(codes).toEqual([]);
});

testNeeding("../shared")("gives the published figures for the milk data", async () => {
  const sample = { name: "milk.csv", bytes: readFileSync(shared("data/tables/milk.csv")) };
  const { rows, details } = await run({ sample, area: "SmallArea", y: "yi", se: "SD", group: "MajorArea" });
  expect(details.recommended).toBe("fay-herriot");
  expect(details.fits[0].fit.areaVariance).toBeCloseTo(0.0185503, 7);
  const published = [
    [1.021971, 0.01346026],
    [1.047602, 0.00537288],
    [1.067951, 0.00570199],
  ];
  published.forEach(([value, mse], k) => {
    expect(rows[k].estimate).toBeCloseTo(value, 6);
    expect(rows[k].variance).toBeCloseTo(mse, 8);
  });
  expect(rows).toHaveLength(2 * 43);
});

test("says when A is zero, and widens the error of an unsampled area", async () => {
  const sample = changed(({ wheat, mapped_wheat }) => ({ wheat: wheat && mapped_wheat }));
  const [robust, textbook] = [await estimate({ sample }), await estimate({ sample, interval: "textbook" })];
  expect(robust.codes).toEqual(["no-area-effect"]);
  expect(robust.rows[7].flags).toEqual(["unsampled", "no-area-effect"]);
  expect(robust.rows[7].se).toBeGreaterThan(1.1 * textbook.rows[7].se);
});

test.each([0, null, 1e-13])("a standard error of %s is not taken as exact", async (se) => {
  const { of, codes } = await estimate({ sample: changed((_, i) => i === 0 && { wheat_se: se }) });
  expect(codes).toEqual(["se-imputed"]);
  expect(of("fay-herriot")[0].flags).toContain("se-imputed");
  expect(of("fay-herriot")[0].cv).toBeGreaterThan(0.04);
  expect(of("direct")[0]).toMatchObject({ se: null, lower: null, flags: ["no-variance"] });
});

test("--benchmark scales the areas, and --benchmark-se adds its relative error", async () => {
  const plain = (await estimate()).of("fay-herriot");
  const { of } = await estimate({ benchmark: 1e6, benchmarkSe: 5e4 });
  const rows = of("fay-herriot");
  expect(rows.pop()).toMatchObject({ estimate: 1e6, se: 5e4, flags: ["official-total"] });
  expectClose(sum(rows.map((row) => row.estimate)), 1e6);
  expectClose(rows[0].cv, Math.hypot(plain[0].cv, 0.05));
  expect(rows[0].upper - rows[0].estimate).toBeGreaterThan(1.959 * rows[0].se);
  expect(of("direct")[0].flags).toEqual(["not-benchmarked"]);
  expect((await estimate({ benchmark: 1e7 })).codes).toEqual(["benchmark-taken-as-exact", "benchmark-far"]);
});

test.each([
  ["group-unsampled", { sample: changed((_, i) => i === 7 && { district: "East" }) }],
  ["not-fitted", { sample: counties.slice(0, 6) }],
  ["auxiliary-dropped", { x: ["mapped_wheat", "hectares"] }],
  ["outliers", { sample: changed((_, i) => i === 0 && { wheat: 3e5 }) }],
  ["noisy-errors", { estimator: "fay-herriot" }],
  ["strata-ignored", { sample: changed((_, i) => ({ stratum: i % 2 })) }],
  [
    "subtotal-in-frame",
    {
      sample: [
        ...counties,
        { ...counties[0], county: "State", wheat: sum(counties.map((row) => row.wheat ?? 0)) },
      ],
    },
  ],
])("warns of %s", async (code, changes) => {
  expect((await estimate(changes)).codes).toContain(code);
});

test.each([
  [/record 31.*also in record 1/, { sample: [...counties, counties[0]] }],
  [/record 2.*negative/, { sample: changed((_, i) => i === 1 && { wheat_se: -9 }) }],
  [/record 8.*every area needs it/, { sample: changed((_, i) => i === 7 && { mapped_wheat: null }) }],
  [/"Alder", for which frame has no land/, { frame: counties.slice(1) }],
  [/--benchmark has no use/, { benchmark: 5, statistic: "mean" }],
])("refuses with %s", async (message, changes) => {
  await expect(estimate(changes)).rejects.toThrow(message);
});

test("covariates and unlisted areas can come from a frame", async () => {
  const sample = counties.flatMap(({ county, wheat, wheat_se, n }) =>
    wheat ? { county, wheat, wheat_se, n } : [],
  );
  expect((await estimate({ sample, frame: counties })).rows).toEqual((await estimate()).rows);
});

describe("saved estimates joined to counts", () => {
  const frame = counties.flatMap(({ county: zone, hectares, mapped_wheat }) =>
    [11, 12].flatMap((stratum) =>
      [
        [24, mapped_wheat],
        [176, hectares - mapped_wheat],
      ].map(([kind, area]) => ({ zone, stratum, class: kind, pixels: 5 * area, hectares: area / 2 })),
    ),
  );
  const published = counties.filter(({ wheat }) => wheat);
  const rowsOf = (variable, estimator, times) => [
    ...published.map(({ county, wheat, wheat_se, n }) => ({
      variable,
      area: county,
      estimator,
      estimate: times * wheat,
      se: wheat_se,
      n,
    })),
    { variable, area: null, estimator, estimate: times * 9.4e5, se: 3e4, n: 902 },
  ];
  const sample = [
    ...rowsOf("wheat", "ratio", 2),
    ...rowsOf("wheat", "expansion", 1),
    ...rowsOf("oats", "expansion", 3),
  ];

  test("give what the same figures give in one table", async () => {
    const { of, details, codes } = await run({ sample, frame, classes: 24, variable: "wheat" });
    (await estimate({ group: undefined })).of("fay-herriot").forEach((row, k) => {
      expectClose(of("fay-herriot")[k].estimate, row.estimate);
      expectClose(of("fay-herriot")[k].upper, row.upper);
    });
    expect(details).toMatchObject({ readFrom: "expansion", recommended: "fay-herriot-smoothed" });
    expect(codes).toEqual([]);
    const smoothed = of("fay-herriot-smoothed");
    expect(smoothed.pop()).toMatchObject({ estimate: 9.4e5, se: 3e4, flags: ["survey-total"] });
    expectClose(sum(smoothed.map((row) => row.estimate)), 9.4e5);
  });

  test("are modelled for each variable, and from the estimator named", async () => {
    const { details, codes } = await run({ sample, frame, classes: 24 });
    expect(details.fits.map(({ variable }) => variable)).toEqual(["wheat", "oats"]);
    expect(codes).toContain("shared-classes");
    expect((await run({ sample, from: "ratio" })).of("direct")[0].estimate).toBe(2 * counties[0].wheat);
  });

  test("give their amounts and not their changes, and are refused with several dates", async () => {
    const as = (more) => sample.map((row) => ({ ...row, ...more }));
    const [plain, withChange] = [
      await run({ sample }),
      await run({ sample: [...as({ measure: "change", estimate: -5 }), ...as({ measure: "area" })] }),
    ];
    expect(withChange.of("direct")).toEqual(plain.of("direct"));
    const dated = ["2015", "2020"].flatMap((date) => as({ measure: "area", date }));
    await expect(run({ sample: dated })).rejects.toThrow(/dates "2015" and "2020".*without --dates/);
  });

  test("are doubted if they are means", async () => {
    const means = sample.map((row) => (row.area ? row : { ...row, estimate: 3e4 }));
    expect((await run({ sample: means, frame, classes: 24 })).codes).toContain("not-totals");
  });
});

test("reads what estimate stratified --area and count wrote", async () => {
  const file = (name) => ({ name, bytes: readFileSync(join(root, "examples/small-area", name)) });
  const survey = await runJob(findJob("estimate stratified"), {
    sample: file("sample.csv"),
    y: "wheat",
    stratum: "stratum",
    area: "county",
    frame: file("frame.csv"),
    frameSize: "segments",
  });
  const sample = { name: "direct.json", bytes: new TextEncoder().encode(JSON.stringify(survey)) };
  const { of } = await run({ sample, frame: file("counts.csv"), classes: 24 });
  for (const { area, estimate, lower, upper } of survey.rows)
    expect(of("direct").find((row) => row.area === area)).toMatchObject({ estimate, lower, upper });
  expect(of("fay-herriot-smoothed").filter(({ se }) => se > 0)).toHaveLength(13);
});
