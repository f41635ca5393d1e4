/** Input that every check of its form would pass, and that would give a wrong number if nothing were said. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findJob, runJob } from "@areaframe/jobs";
import { describe, expect, test } from "vitest";
import { expectRows } from "../../../test/support/cases.ts";
import { expectClose } from "../../../test/support/close.ts";
import { root } from "../../../test/support/command.ts";
import { shared, testNeeding } from "../../../test/support/needs.ts";
import { describeEstimate } from "./shared/wording.ts";
import { summarize } from "./small-area/summary.ts";

function recordsOf(text) {
  const [header, ...lines] = text
    .trim()
    .split(/\s+/)
    .map((line) => line.split(","));
  const cellOf = (cell) => (cell === "" ? null : Number.isNaN(Number(cell)) ? cell : Number(cell));
  return lines.map((cells) => Object.fromEntries(cells.map((cell, i) => [header[i], cellOf(cell)])));
}

const read = (path) => recordsOf(readFileSync(join(root, path), "utf8"));
const total = (rows, value) => rows.reduce((sum, row) => sum + value(row), 0);

/** Runs a job's example. A change may be a function of the example's value, in which tables are records. */
async function run(name, changes = {}, example = 0) {
  const job = findJob(name);
  const given = Object.entries(job.examples[example].options);
  const options = Object.fromEntries(
    given.map(([key, value]) => [key, /\.csv$/.test(String(value)) ? read(value) : value]),
  );
  for (const [key, change] of Object.entries(changes))
    options[key] = typeof change === "function" ? change(options[key]) : change;
  const result = await runJob(job, options);
  return { ...result, codes: result.warnings.map(({ code }) => code) };
}

describe("a known total of x", () => {
  test.each([
    ["estimate pps", 0, 160_000, "ratio"],
    ["estimate pps", 0, 16_000, "ratio"],
    ["estimate pps", 0, 64.753, "ratio"],
    ["estimate pps", 0, 0, "ratio"],
    ["estimate adaptive", 1, 43_520, "ratio-ht-rb"],
  ])("%s (example %i) doubts %d, and still leads with %s", async (name, example, xTotal, recommended) => {
    const { codes, details, rows } = await run(name, { xTotal }, example);
    expect(codes.filter((code) => code !== "skewed-sample")).toEqual(["x-total-mismatch"]);
    expect(details.recommended).toBe(recommended);
    for (const { estimator, flags } of rows)
      expect(flags.includes("x-total-mismatch")).toBe(/^r/.test(estimator));
  });

  test.each([
    ["estimate pps", 0, "ratio", ["skewed-sample"]],
    ["estimate adaptive", 1, "ratio-ht-rb", ["skewed-sample"]],
  ])("%s trusts the true one", async (name, example, recommended, codes) => {
    expect(await run(name, {}, example)).toMatchObject({ codes, details: { recommended } });
  });
});

testNeeding("../shared")("an unlucky pps sample leads with the ratio, and warns", async () => {
  const bytes = readFileSync(shared("cases/surveys/unlucky-pps.csv"));
  const design = { stratum: "stratum", psu: "county", weight: "weight" };
  const { details, warnings } = await runJob(findJob("estimate pps"), {
    sample: { name: "unlucky-pps.csv", bytes },
    ...design,
    y: "acres92",
    x: "acres87",
    xTotal: 946_237_772,
  });
  expect(details.summary[0]).toMatch(/is 91[34],\d{3},000 .* by the ratio/);
  expect(details.summary.join(" ")).not.toContain("overstated");
  expect(warnings.map(({ code }) => code)).toContain("x-total-mismatch");
});

const withColumn = (name, value) => (rows) => rows.map((row, i) => ({ ...row, [name]: value(i, row) }));

test.each([
  ["estimate pps", { xTotal: 10 * 64_753 }, "tobacco_past"],
  ["estimate two-phase", {}, "june"],
])("%s leads with a ratio that does badly, and says so", async (name, options, x) => {
  const erratic = withColumn(x, (i, row) => (row.district % 2 || i % 9 === 0 ? 1200 : 1));
  const { codes, details } = await run(name, { ...options, sample: erratic });
  expect(details.recommended).toBe("ratio");
  expect(codes).toContain("ratio-gains-nothing");
});

describe("a column of another design", () => {
  const ignored = ({ warnings }) => warnings.filter(({ code }) => code.endsWith("-ignored"));

  test.each([
    ["estimate pps", "land_stratum", (i) => i % 3, "strata", "--stratum"],
    ["estimate pps", "weight2", (i) => 5 + (i % 3), "weights", "--weight"],
    ["estimate pps", "cluster", (_, row) => row.district >> 1, "clusters", "--psu"],
    ["estimate two-phase", "land_stratum", (_, row) => row.segment % 3, "strata", "--stratum"],
    ["estimate two-phase", "weight", (i) => 5 + (i % 3), "weights", "--weight"],
    ["estimate two-phase", "psu", (_, row) => row.segment >> 2, "clusters", "--segment"],
    ["estimate adaptive", "stratum", (_, row) => row.row >> 4, "strata", "--stratum"],
    ["estimate adaptive", "weight", (i) => 5 + (i % 3), "weights", "--weight"],
    ["estimate adaptive", "transect", (_, row) => row.row, "clusters", "--cluster"],
  ])("%s warns of %s", async (name, column, value, kind, option) => {
    expect(ignored(await run(name, { sample: withColumn(column, value) }))).toEqual([
      { code: `${kind}-ignored`, message: expect.stringContaining(`${option} "${column}"`) },
    ]);
  });

  test.each([
    ["estimate pps", "major_stratum", (_, row) => row.district >> 2],
    ["estimate pps", "segment", (i) => i % 5],
    ["estimate two-phase", "tract", (i) => i % 5],
  ])("%s passes over %s, which changes nothing", async (name, column, value) => {
    expect(ignored(await run(name, { sample: withColumn(column, value) }))).toEqual([]);
  });
});

describe("estimate pps", () => {
  const estimate = (text, options) =>
    runJob(findJob("estimate pps"), {
      sample: recordsOf(text),
      stratum: "h",
      psu: "h",
      weight: "w",
      y: "y",
      ...options,
    });

  test("refuses a population smaller than the sample", async () => {
    await expect(run("estimate pps", { statistic: "mean", populationSize: 50 })).rejects.toThrow(
      /is 50, but .* 103 rows/,
    );
  });

  // R survey 4.1-1: d$N <- ave(d$w, d$w, FUN = sum); svytotal(~y, svydesign(~1, strata = ~w, fpc = ~N, data = d))
  test("stratifies a certain PSU by weight", async () => {
    const text = `h,psuProbability,w,y ${"A,1,1,1 ".repeat(40)} A,1,3,0 A,1,3,100 A,1,3,250 A,1,3,50`;
    expectRows((await estimate(text)).rows, [{ estimator: "unbiased", estimate: 1240, variance: 280_000 }]);
    // By hand, N² (1 − n/N) s² / n for N = 10, n = 2 and s² = 50 adds 2,000.
    expectRows((await estimate(`${text} A,1,5,10 A,1,5,20`)).rows, [
      { estimator: "unbiased", variance: 282_000 },
    ]);
  });

  test("lets only rows of its sub-stratum and weight stand for a dropped one", async () => {
    const text = "h,areaSubstratum,w,y A,1,2,0 A,1,2,0 A,2,40, A,2,40,100 B,1,2,0 B,2,40,100 B,2,40,100";
    // Each stratum has 80 segments of 100.
    expect((await estimate(text, { dropMissing: true })).rows[0].estimate).toBe(16_000);
    await expect(estimate(text.replace("A,2,40,100", "A,2,40,"), { dropMissing: true })).rejects.toThrow(
      /record 3.*no complete row in stratum "A"/,
    );
  });
});

describe("estimate two-phase", () => {
  test("warns of a table of only the tracts visited", async () => {
    const { codes } = await run("estimate two-phase", {
      sample: (rows) => rows.filter((row) => row.subsampled),
    });
    expect(codes).toEqual(["all-subsampled"]);
  });

  test("says why the ratio leads with the larger estimated error", async () => {
    const { codes, details, rows } = await run("estimate two-phase");
    expect(codes).toEqual([]);
    expect(rows[1].se).toBeGreaterThan(rows[0].se);
    expect(details.summary.at(-1)).toMatch(/ratio leads, though .* larger: .* subsampling adds/);
  });
});

describe("subtotals in a frame", () => {
  const cells = read("examples/small-area/frame.csv");
  const subtotals = (county, rows) =>
    [11, 12, 20].map((stratum) => {
      const own = rows.filter((row) => row.stratum === stratum);
      const segments = total(own, (row) => row.segments);
      const mean = total(own, (row) => row.segments * row.mean_wheat_pixels) / segments;
      return { county, stratum, segments, mean_wheat_pixels: Number(mean.toFixed(2)) };
    });
  const [north, south] = [
    cells.filter(({ county }) => county < "D"),
    cells.filter(({ county }) => county >= "D"),
  ];
  const sample = read("examples/small-area/sample.csv");
  const stratified = {
    sample,
    y: "wheat",
    x: "wheat_pixels",
    frameTotal: undefined,
    frameMean: "mean_wheat_pixels",
  };

  test.each([
    ['area "State" is', [...cells, ...subtotals("State", cells)]],
    [
      'area "North", area "South" is',
      [...north, ...subtotals("North", north), ...subtotals("South", south), ...south],
    ],
  ])("are named: %s", async (named, frame) => {
    const { warnings } = await run("estimate small-area", { frame });
    expect(warnings).toEqual([{ code: "subtotal-in-frame", message: expect.stringContaining(named) }]);
    expect((await run("estimate stratified", { ...stratified, frame })).codes).toContain("subtotal-in-frame");
  });

  test("are not seen where there are none", async () => {
    expect((await run("estimate stratified", { ...stratified, frame: cells })).codes).toEqual([
      "frame-rows-summed",
    ]);
  });

  test.each([
    ["estimate map-accuracy", 0],
    ["estimate stratified", 1],
  ])("are found in the counts of %s", async (name, example) => {
    const frame = (rows) => {
      const state = new Map();
      for (const row of rows) {
        const { pixels = 0, hectares = 0 } = state.get(`${row.stratum} ${row.class}`) ?? {};
        state.set(`${row.stratum} ${row.class}`, {
          ...row,
          zone: "State",
          pixels: pixels + row.pixels,
          hectares: hectares + row.hectares,
        });
      }
      return [...rows, ...state.values()];
    };
    expect((await run(name, {}, example)).codes).not.toContain("subtotal-in-frame");
    expect((await run(name, { frame }, example)).codes).toContain("subtotal-in-frame");
  });
});

test("estimate small-area warns of a forgotten --stratum", async () => {
  const counties = [...new Set(read("examples/small-area/frame.csv").map(({ county }) => county))];
  const frame = counties.map((county) => ({ county, segments: 100, mean_wheat_pixels: 600 }));
  expect((await run("estimate small-area", { frame, stratum: undefined })).codes).toContain("strata-ignored");
});

describe("what count --classes wrote", () => {
  const only =
    (...classes) =>
    (rows) =>
      rows
        .filter((row) => [...classes, "nodata", "outside"].includes(row.class))
        .map((row) => {
          const cell = rows.filter(({ zone, stratum }) => zone === row.zone && stratum === row.stratum);
          return {
            ...row,
            totalPixels: total(cell, ({ pixels }) => pixels),
            totalHectares: total(cell, ({ hectares }) => hectares),
          };
        });
  const counted = { frameSize: undefined, frameMean: undefined, classes: 24, segmentSize: 259.2 };

  test.each([
    ["estimate small-area", "small-area", [24], counted, 0],
    ["estimate small-area", "small-area", [24, 176], counted, 0],
    ["estimate stratified", "stratified", [1], {}, 1],
  ])(
    "gives %s (%s, classes %j) what the full counts give",
    async (name, folder, classes, options, example) => {
      const frame = read(`examples/${folder}/counts.csv`);
      const whole = await run(name, { ...options, frame }, example);
      const part = await run(name, { ...options, frame: only(...classes)(frame) }, example);
      expect(part.rows).toHaveLength(whole.rows.length);
      whole.rows.forEach((row, i) => {
        for (const figure of ["estimate", "variance"])
          if (row[figure] !== null) expectClose(part.rows[i][figure], row[figure]);
        expect(part.rows[i].flags).toEqual(row.flags);
      });
      expect(part.warnings).toEqual(whole.warnings);
    },
  );

  test("is refused for a class that was not counted, and by map-accuracy", async () => {
    await expect(run("estimate stratified", { frame: only(1), classes: "1,5" }, 1)).rejects.toThrow(
      'leave out "5"',
    );
    await expect(run("estimate map-accuracy", { frame: only(1) })).rejects.toThrow(
      "Run count without --classes",
    );
  });
});

describe("summaries", () => {
  const tables = ["sample", "population", "frame"];
  const jobs = ["small-area", "stratified", "two-phase", "pps", "adaptive"].flatMap((design) => [
    `estimate ${design}`,
    `evaluate ${design}`,
  ]);

  test.each(jobs)("%s shows no missing figure for a variable of zeros, or of no total", async (name) => {
    const { options } = findJob(name).examples[0];
    const table = tables.find((option) => option in options);
    for (const value of [() => 0, (i, count) => 2 * i - count + 1]) {
      const { details } = await run(name, {
        [table]: (rows) =>
          rows.map((row, i) => ({ ...row, other: row.subsampled === 0 ? null : value(i, rows.length) })),
        y: "other",
        ...(options.condition && { condition: "count>=3" }),
        ...(name.startsWith("evaluate") && { replicates: 20 }),
      });
      expect(details.summary.join(" ")).not.toMatch(/–|NaN|undefined|Infinity/);
      if (name.startsWith("evaluate")) expect(details.baseline).toBeTypeOf("string");
      else expect(details.summary[0]).toMatch(/^The total of other /);
    }
  });

  const row = {
    variable: "wheat",
    area: null,
    estimator: "eblup",
    estimate: 1246e3,
    se: 2e4,
    lower: 1206e3,
    upper: 1286e3,
    flags: [],
  };
  const figure = "(95% interval 1,206,000 to 1,286,000)";

  test.each([
    ["wheat", "wheat"],
    ["wheat_ha", "wheat"],
    ["Hectares", "the crop"],
    ["chana", "chana"],
  ])("an area of %s is in hectares of %s", (variable, crop) => {
    const [lead] = summarize([{ ...row, variable }], [{ variable, rSquared: null }], "eblup", {
      unit: "hectares",
      confidence: 0.95,
    });
    expect(lead).toBe(`The region has 1,246,000 hectares of ${crop} ${figure}.`);
  });

  test("any other amount is a total", () => {
    expect(describeEstimate(row, { confidence: 0.95 }, "segment")).toBe(
      `The total of wheat is 1,246,000 ${figure} by the eblup estimator.`,
    );
  });
});
