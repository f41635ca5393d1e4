import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findJob } from "@areaframe/jobs";
import { runJobOnNode } from "@areaframe/runner";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { root } from "../../../../test/support/command.ts";
import { shared, testNeeding } from "../../../../test/support/needs.ts";

const estimate = (options) => runJobOnNode(findJob("estimate stratified"), options, { folder: root });
const rowOf = ({ rows }, estimator) => rows.find((row) => row.estimator === estimator);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

const sample = "examples/stratified/sample.csv";
const base = { sample, stratum: "stratum", y: "corn" };
const frame = { frame: "examples/stratified/strata.csv", frameSize: "segments", frameTotal: "corn_pixels" };
const withMap = { ...base, ...frame, x: "corn_pixels" };
const records = readFileSync(join(root, sample), "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split(",").map(Number))
  .map(([, stratum, corn, , corn_pixels, weight]) => ({ stratum, corn, corn_pixels, weight }));

/*
 * Recorded with R survey 4.1.1, after:
 *   s <- read.csv("examples/stratified/sample.csv"); f <- read.csv("examples/stratified/strata.csv")
 *   s$stratum <- factor(s$stratum); s$N <- f$segments[s$stratum]; s$x <- s$corn_pixels; X <- sum(f$corn_pixels)
 *   d <- svydesign(~1, strata = ~stratum, fpc = ~N, data = s)
 *   d1 <- svydesign(~1, fpc = ~N, data = s[s$stratum == "11", ])
 */
const firstStratum = { sample: records.slice(0, 40), y: "corn", populationSize: 520 };
const fromR = [
  ["svytotal(~corn, d)", withMap, "expansion", 73345.15, 3355.9932952622],
  [
    "svytotal(~soybeans, d)",
    { ...base, y: "soybeans", weight: "weight" },
    "expansion",
    61788.4,
    2836.22115302007,
  ],
  ["svymean(~corn, d)", { ...withMap, statistic: "mean" }, "expansion", 61.1209583333333, 2.79666107938517],
  ["predict(svyratio(~corn, ~x, d), total = X)", withMap, "ratio", 73007.793348997, 1158.52274641916],
  [
    "predict(svyratio(~corn, ~x, d, separate = TRUE), total = f$corn_pixels)",
    withMap,
    "separate-ratio",
    73106.4341981993,
    1150.76159644075,
  ],
  [
    "t <- svytotal(~corn + x, d); b <- vcov(t)[1, 2] / vcov(t)[2, 2]; r <- svycontrast(t, c(1, -b)); c(coef(r) + b * X, SE(r))",
    { ...withMap, interval: "textbook" },
    "regression",
    73024.6566204151,
    1151.99860821638,
  ],
  [
    "coef(svytotal(~corn, calibrate(d, ~0 + stratum + stratum:x, c(f$segments, f$corn_pixels)))); " +
      "e <- resid(lm(corn ~ stratum * x, s)); n <- ave(e, s$stratum, FUN = length); SE(svytotal(e * sqrt((n - 1) / (n - 2)), d))",
    withMap,
    "separate-regression",
    72819.436460708,
    1152.06007131349,
  ],
  ["svytotal(~corn, d1)", firstStratum, "expansion", 50206, 2533.82114601643],
  [
    "predict(svyratio(~corn, ~x, d1), total = f$corn_pixels[1])",
    { ...firstStratum, x: "corn_pixels", xTotal: 495858 },
    "ratio",
    50385.5499250138,
    972.298643763464,
  ],
];

describe("published answers", () => {
  test.each(fromR)("equals R's %s", async (_call, options, estimator, total, se) => {
    const row = rowOf(await estimate(options), estimator);
    expectClose(row.estimate, total, 1e-12);
    expectClose(row.se, se, 1e-12);
  });

  test("the interval equals R's confint(svytotal(~corn, d), level = 0.9, df = degf(d))", async () => {
    const [row] = (await estimate({ ...base, weight: "weight", confidence: 0.9, interval: "textbook" })).rows;
    expectClose(row.lower, 67765.6186823815);
    expectClose(row.upper, 78924.6813176185);
  });

  testNeeding("../shared")("Lohr's three totals come out to their printed digits", async () => {
    const printed = (result, estimator) =>
      [rowOf(result, estimator).estimate, rowOf(result, estimator).se].map(Math.round);
    const simple = await estimate({
      sample: shared("data/tables/agsrs.csv"),
      y: "acres92",
      populationSize: 3078,
      x: "acres87",
      xTotal: 964_470_625,
    });
    const stratified = await estimate({
      sample: shared("data/tables/agstrat.csv"),
      y: "acres92",
      stratum: "region",
      weight: "strwt",
    });
    expect(printed(simple, "expansion")).toEqual([916_927_110, 58_169_381]);
    expect(printed(simple, "ratio")).toEqual([951_513_191, 5_546_162]);
    expect(printed(stratified, "expansion")).toEqual([909_736_035, 50_417_248]);
    expect([...simple.warnings, ...stratified.warnings]).toEqual([]);
  });
});

describe("frames", () => {
  test.each([
    ["the output of count", { frame: "examples/stratified/counts.csv", classes: 1, segmentSize: 225 }],
    [
      "a list of every unit, beside weights",
      { frame: "examples/stratified/population.csv", frameTotal: "corn_pixels", weight: "weight" },
    ],
  ])("%s gives the same as a table of strata", async (_name, options) => {
    const [expected, { rows }] = await Promise.all([
      estimate(withMap),
      estimate({ ...base, x: "corn_pixels", ...options }),
    ]);
    expect(rows).toHaveLength(5);
    rows.forEach((row, i) => {
      expectClose(row.estimate, expected.rows[i].estimate);
      expectClose(row.se, expected.rows[i].se);
    });
  });

  test("pixels under cloud count as their stratum's mapped share, with a warning", async () => {
    const counts = [
      ["1", 300],
      ["5", 600],
      ["nodata", 100],
    ].map(([name, pixels]) => ({ zone: "z", stratum: null, class: name, pixels, hectares: pixels }));
    const units = [2, 4, 3, 5].map((x) => ({ x, y: 2 * x }));
    const result = await estimate({
      sample: units,
      y: "y",
      x: "x",
      frame: counts,
      classes: 1,
      segmentSize: 10,
    });
    expectClose(rowOf(result, "ratio").estimate, (2 * 1000) / 3);
    expect(result.details.populationSize).toBe(100);
    expect(codesOf(result)).toContain("partly-unseen");
  });

  test("parts of a stratum are added up, and means are weighted by size", async () => {
    const parts = [
      { county: "A", size: 10, mean: 1 },
      { county: "B", size: 30, mean: 5 },
    ];
    const units = [3, 4, 5].map((x) => ({ x, y: x * x }));
    const result = await estimate({
      sample: units,
      y: "y",
      x: "x",
      frame: parts,
      frameSize: "size",
      frameMean: "mean",
    });
    expect(result.details.auxiliary.total).toBe(160);
    expect(codesOf(result)).toEqual(["frame-rows-summed"]);
  });
});

const small = [4, 9, 5, 12, 20, 13, 31].map((y, i) => ({ h: "aaabbbc"[i], y, w: 10 }));
const sized = (sizes) => ({
  sample: small,
  y: "y",
  stratum: "h",
  frameSize: "size",
  frame: Object.entries(sizes).map(([h, size]) => ({ h, size })),
});

describe("strata of 3, 3 and 1 sampled units", () => {
  const options = { sample: small, y: "y", stratum: "h", weight: "w" };

  test("are refused, with the stratum and the switch", async () => {
    await expect(estimate(options)).rejects.toThrow(/stratum "c" has one sampled unit.*--collapse-strata/);
  });

  test("collapse to what R gives for the merged strata", async () => {
    // svytotal(~y, svydesign(~1, strata = ~c(1, 1, 1, 2, 2, 2, 2), fpc = ~c(30, 30, 30, 40, 40, 40, 40),
    //   data = data.frame(y = c(4, 9, 5, 12, 20, 13, 31))))
    const result = await estimate({ ...options, collapseStrata: true, interval: "textbook" });
    expect(result.rows[0]).toMatchObject({ estimate: 940, flags: ["collapsed-strata"] });
    expectClose(result.rows[0].se, 171.726526780227);
    expect(result.details.fits[0].degreesOfFreedom).toBe(5);
  });

  test("keep their own weights when collapsed", async () => {
    const { rows } = await estimate({ ...sized({ a: 30, b: 30, c: 100 }), collapseStrata: true });
    expect(rows[0].estimate).toBe(30 * 6 + 30 * 15 + 100 * 31);
  });

  test("are no error if the last is taken whole", async () => {
    const result = await estimate(sized({ a: 30, b: 30, c: 1 }));
    // The variances of the first two strata are 7 and 19.
    expect(result.rows[0]).toMatchObject({ estimate: 661, variance: ((30 * 27) / 3) * (7 + 19), flags: [] });
    expect(result.warnings).toEqual([]);
  });
});

describe("numerical care", () => {
  const changed = (change) =>
    estimate({
      ...withMap,
      sample: records.map((unit) => ({ ...unit, corn: change(Math.round(unit.corn)) })),
    });

  test("y shifted by 1e9 leaves the variances that it should unchanged", async () => {
    const [plain, shifted] = await Promise.all([changed((y) => y), changed((y) => y + 1e9)]);
    for (const name of ["expansion", "regression", "separate-regression"]) {
      expectClose(rowOf(shifted, name).variance, rowOf(plain, name).variance, 1e-13);
    }
  });

  test("y in square metres scales every variance", async () => {
    const [plain, scaled] = await Promise.all([changed((y) => y), changed((y) => y * 1e4)]);
    for (const [i, row] of scaled.rows.entries())
      expectClose(row.variance, plain.rows[i].variance * 1e8, 1e-13);
  });
});

describe("what would mislead", () => {
  test("rows dropped for a missing value leave the strata their size", async () => {
    const gaps = small.slice(0, 6).map((unit, i) => (i === 0 ? { ...unit, y: null } : unit));
    const { rows } = await estimate({ sample: gaps, y: "y", stratum: "h", weight: "w", dropMissing: true });
    expect(rows[0]).toMatchObject({ estimate: 30 * 7 + 30 * 15, n: 5 });
  });

  test("weights that show a deleted row get a warning, and rounded ones do not", async () => {
    const weighed = (count, w) =>
      estimate({ sample: small.slice(0, count).map(({ y }) => ({ y, w })), y: "y", weight: "w" });
    expect(codesOf(await weighed(6, 100 / 7))).toEqual(["weights-not-whole"]);
    expect(codesOf(await weighed(7, 14.29))).toEqual([]);
  });

  test("a total of x in other units is flagged, and the lead does not switch", async () => {
    const result = await estimate({ ...base, weight: "weight", x: "corn_pixels", xTotal: 70_000 });
    expect(result.details.recommended).toBe("regression");
    expect(rowOf(result, "ratio").flags).toContain("x-total-mismatch");
    expect(codesOf(result)).toEqual(["x-total-mismatch"]);
  });

  test("a total that a few units carry is flagged, and its interval stops at zero", async () => {
    const units = Array.from({ length: 40 }, (_, i) => ({ y: [90, 30][i] ?? i % 2 }));
    const options = { sample: units, y: "y", populationSize: 4000 };
    const [result, textbook] = await Promise.all([
      estimate(options),
      estimate({ ...options, interval: "textbook" }),
    ]);
    expect(codesOf(result)).toEqual(["skewed-sample"]);
    expect(result.rows[0]).toMatchObject({
      lower: 0,
      se: textbook.rows[0].se,
      flags: ["skewed-sample", "lower-limit-zero"],
    });
    expect(result.rows[0].upper).toBeGreaterThan(textbook.rows[0].upper);
    expect(textbook.rows[0].lower).toBeLessThan(0);
  });

  test("a list of segments gives the strata's sizes, and a table of strata does not", async () => {
    const options = { ...base, x: "corn_pixels", frameTotal: "corn_pixels" };
    const listed = await estimate({ ...options, frame: "examples/stratified/population.csv" });
    expectClose(rowOf(listed, "expansion").estimate, 73345.15);
    await expect(estimate({ ...options, frame: frame.frame })).rejects.toThrow(/size in one way/);
  });

  test("three units that stand for a third of the region get a warning, and few degrees of freedom", async () => {
    const result = await estimate({ ...withMap, sample: records.slice(0, 73) });
    expect(result.warnings).toEqual([
      { code: "thin-stratum", message: expect.stringContaining('3 sampled units of stratum "20"') },
    ]);
    expect(result.details.fits.every(({ degreesOfFreedom }) => degreesOfFreedom < 70)).toBe(true);
  });

  test("a stratum column that is not named gets a warning", async () => {
    expect(codesOf(await estimate({ sample, y: "corn", populationSize: 1200 }))).toEqual([
      "strata-ignored",
      "weights-ignored",
    ]);
  });

  test("an auxiliary of zeros gives no combined estimate, and separate ones fall back", async () => {
    const zeros = records.map((unit) => ({ ...unit, corn_pixels: 0 }));
    const result = await estimate({ ...withMap, sample: zeros });
    for (const name of ["ratio", "regression"]) {
      expect(rowOf(result, name)).toMatchObject({ estimate: null, se: null });
      expect(rowOf(result, name).flags).toContain("no-coefficient");
    }
    expectClose(rowOf(result, "separate-ratio").estimate, 73345.15);
    expect(rowOf(result, "separate-ratio").flags).toContain("expansion-in-some-strata");
  });

  test("a line through two points has no error, and values that all agree get a warning", async () => {
    const result = await estimate({
      sample: [
        { x: 1, y: 3, z: 0.1 },
        { x: 2, y: 7, z: 0.1 },
      ],
      y: "y,z",
      x: "x",
      xTotal: 16,
      populationSize: 10,
    });
    expect(rowOf(result, "regression")).toMatchObject({ se: null, flags: ["small-sample", "no-variance"] });
    expect(result.warnings).toEqual([{ code: "zero-variance", message: expect.stringContaining('"z"') }]);
  });

  const twice = [
    { h: "a", size: 9 },
    { h: "b", size: 9 },
    { h: "a", size: 8 },
  ];
  test.each([
    [{ sample: [{ y: 1, w: 0.5 }], y: "y", weight: "w", sizes: "count" }, /is below 1/],
    [
      { sample: [...small, { h: "c", y: 1, w: null }], y: "y", weight: "w", dropMissing: true },
      /every row's weight/,
    ],
    [sized({ a: 30, b: 30 }), /stratum "c", which frame lacks/],
    [sized({ a: 30, b: 30, c: 1, d: 5 }), /stratum "d" with no sampled unit/],
    [sized({ a: 2, b: 30, c: 1 }), /3 units in stratum "a", but frame gives only 2/],
    [{ ...sized({ a: 30, b: null, c: 1 }), dropMissing: true }, /a frame must be complete/],
    [{ ...sized({}), frame: twice }, /1 and 3: the same cell of stratum "a"/],
    [base, /population's size in one way/],
    [{ ...withMap, populationSize: 1200 }, /population's size in one way/],
    [{ ...base, populationSize: 1200 }, /does not give each stratum's size/],
    [{ ...base, weight: "weight", x: "corn_pixels" }, /--x needs its known total/],
    [{ ...base, weight: "weight", xTotal: 5 }, /--x-total needs --x/],
    [{ ...base, weight: "weight", estimator: "ratio" }, /needs an auxiliary/],
    [
      { ...base, weight: "weight", x: "corn_pixels", xTotal: 5, estimator: "separate-ratio" },
      /each stratum's total/,
    ],
    [
      { ...withMap, frame: "examples/stratified/counts.csv", frameSize: "hectares", frameTotal: "pixels" },
      /output of count/,
    ],
  ])("refusal %#", async (options, message) => {
    await expect(estimate(options)).rejects.toThrow(message);
  });
});
