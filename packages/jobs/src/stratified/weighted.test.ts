import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findJob } from "@areaframe/jobs";
import { runJobOnNode } from "@areaframe/runner";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { root } from "../../../../test/support/command.ts";
import { shared, testNeeding } from "../../../../test/support/needs.ts";

const estimate = (options) => runJobOnNode(findJob("estimate stratified"), options, { folder: root });
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const messageOf = ({ warnings }, code) => warnings.find((warning) => warning.code === code)?.message;
const leadOf = ({ rows, details }, area = null) =>
  rows.find((row) => row.estimator === details.recommended && row.area === area);

function recordsOf(path) {
  const [header, ...lines] = readFileSync(path, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return lines.map((cells) => Object.fromEntries(header.map((name, i) => [name, cells[i]])));
}

const sample = "examples/stratified/points.csv";
const records = recordsOf(join(root, sample));
const plots = { sample, stratum: "stratum", cluster: "plot", weight: "hectares", y: "volume" };
const sizes = { frame: "examples/stratified/point-strata.csv", frameSize: "hectares" };
const post = { postStratum: "mapped", postFrame: "examples/stratified/post-strata.csv" };

describe("R survey, as cases/weighted/record.R recorded it", () => {
  const cases = JSON.parse(readFileSync(join(root, "test/cases/weighted/expected.json"), "utf8"));
  test.each(cases.map((found) => [found.call, found]))(
    "%s",
    async (_call, { options, estimate: totals, se }) => {
      const rows = (await estimate(options)).rows.filter(({ area }) => (area !== null) === "area" in options);
      expect(rows).toHaveLength(totals.length);
      rows.forEach((row, i) => {
        expectClose(row.estimate, totals[i], 1e-9);
        expectClose(row.se, se[i], 1e-9);
      });
    },
  );

  test("a domain's textbook interval has the domain's own degrees of freedom", async () => {
    // w <- subset(svydesign(~plot, strata = ~stratum, weights = ~hectares, data = p), district == "west")
    // c(degf(w), confint(svytotal(~volume, w), df = degf(w)))
    const result = await estimate({ ...plots, area: "district", interval: "textbook" });
    expect(result.details.fits.find(({ area }) => area === "west").degreesOfFreedom).toBe(16);
    expectClose(leadOf(result, "west").lower, 1143615.95512827);
    expectClose(leadOf(result, "west").upper, 8085621.54487173);
  });
});

describe("surveys of Illinois", () => {
  const file = (name) => shared(`cases/surveys/${name}.csv`);
  const corn = { stratum: "stratum", y: "corn" };

  testNeeding("../shared")("a district is a domain, and its rows alone get a warning", async () => {
    const whole = { ...corn, sample: file("districts"), weight: "weight" };
    const west = leadOf(await estimate({ ...whole, area: "district" }), "West");
    expect([west.estimate, west.se].map(Math.round)).toEqual([252_528, 34_298]);
    const picked = recordsOf(whole.sample).filter(({ district }) => district === "West");
    expect(messageOf(await estimate({ ...whole, sample: picked }), "sample-filtered")).toContain("--area");
  });

  testNeeding("../shared")("unequal weights are calibrated to the frame, or else get a warning", async () => {
    const options = {
      ...corn,
      sample: file("unequal-weights"),
      frame: file("district-strata"),
      frameSize: "segments",
    };
    expect(messageOf(await estimate(options), "weights-ignored")).toContain("--weight");
    expect(Math.round(leadOf(await estimate({ ...options, weight: "weight" })).estimate)).toBe(516_819);
  });
});

describe("the recommended estimator", () => {
  const x = { x: "height,canopy", frameTotal: "height,canopy" };
  test.each([
    ["expansion", {}, "expansion"],
    ["calibrated", sizes, "expansion calibrated"],
    ["post-stratified", { ...sizes, ...post }, "expansion post-stratified calibrated"],
    ["calibrated", { ...sizes, ...post, ...x }, "expansion post-stratified calibrated"],
    ["calibrated", { ...sizes, x: "height", xTotal: 1 }, "expansion ratio calibrated"],
  ])("is %s for options %#", async (recommended, options, all) => {
    const { details, rows } = await estimate({ ...plots, ...options });
    expect(details.recommended).toBe(recommended);
    expect(rows.map(({ estimator }) => estimator).join(" ")).toBe(all);
  });
});

describe("domains and labels", () => {
  test("areas add up to the region, and labels to the known size", async () => {
    const { rows } = await estimate({
      ...plots,
      ...sizes,
      y: "cover",
      area: "district",
      estimator: "calibrated",
    });
    const total = (wanted) => rows.filter(wanted).reduce((sum, row) => sum + row.estimate, 0);
    expectClose(
      total(({ area }) => area === null),
      270_000,
    );
    expectClose(
      total(({ area }) => area !== null),
      270_000,
    );
  });

  test("the region's row is the same with and without --area", async () => {
    const options = {
      sample: "examples/stratified/sample.csv",
      stratum: "stratum",
      weight: "weight",
      y: "corn",
    };
    const [plain, split] = await Promise.all([estimate(options), estimate({ ...options, area: "stratum" })]);
    for (const key of ["estimate", "se", "lower", "upper"])
      expectClose(leadOf(split)[key], leadOf(plain)[key]);
  });

  test("an area with few clusters is flagged, and one with a single cluster has no interval", async () => {
    const alone = records.map((row) => (row.plot === "70" ? { ...row, district: "isle" } : row));
    const result = await estimate({ ...plots, sample: alone, area: "district", statistic: "mean" });
    expect(leadOf(result, "coast").flags).toContain("few-clusters");
    expect(leadOf(result, "east").flags).not.toContain("few-clusters");
    expect(leadOf(result, "isle")).toMatchObject({ lower: null, upper: null });
    expect(leadOf(result, "isle").flags).toContain("no-interval");
    expect(messageOf(result, "few-clusters")).toMatch(/"coast" and "isle"/);
  });

  test("a label that an area's sample lacks has Jeffreys's upper limit, not zero", async () => {
    const units = Array.from({ length: 40 }, (_, i) => ({
      a: i < 20 ? "A" : "B",
      y: i === 0 ? "rare" : "usual",
    }));
    const { rows } = await estimate({ sample: units, y: "y", area: "a", populationSize: 4000 });
    const row = rows.find(({ variable, area }) => variable === "rare" && area === "B");
    expect(row).toMatchObject({ estimate: 0, lower: 0 });
    expect(row.flags).toContain("label-not-found");
    // qgamma(0.975, 0.5) units, each of which stands for 99 that were not seen.
    expectClose(row.upper, 2.51194309365744 * 99);
  });

  test("codes are labels with --categorical, and get a warning without it", async () => {
    const options = { sample: [1, 5, 5, 24].map((code) => ({ code })), y: "code", populationSize: 40 };
    const { rows } = await estimate({ ...options, categorical: true });
    expect(rows.map((row) => [row.variable, row.estimate])).toEqual([
      ["1", 10],
      ["5", 20],
      ["24", 10],
    ]);
    expect(messageOf(await estimate(options), "codes-summed")).toContain("--categorical");
  });

  test("beside another column, a label is named with its own", async () => {
    const { rows } = await estimate({ ...plots, y: "volume,mapped" });
    expect(rows.map(({ variable }) => variable)).toEqual(["volume", "mapped=open", "mapped=wooded"]);
  });
});

describe("clusters and weights", () => {
  const tracts = [3, 5, 2, 8, 1, 9].map((y, i) => ({ y, segment: "aabccc"[i], w: 10 }));

  test("sizes that the weights reach by clusters count clusters", async () => {
    const options = { sample: tracts, y: "y", cluster: "segment", populationSize: 30 };
    const [bare, weighed] = await Promise.all([estimate(options), estimate({ ...options, weight: "w" })]);
    // The segments' totals are 8, 2 and 18, whose variance is 196 / 3.
    for (const result of [bare, weighed]) {
      expectClose(leadOf(result).estimate, 280);
      expectClose(leadOf(result).variance, (((30 * 27) / 3) * 196) / 3);
    }
    expect(codesOf(bare)).toContain("sizes-count-clusters");
  });

  test("rows dropped for a missing value leave their weight to the rest of the stratum", async () => {
    const units = [
      [null, 4],
      [2, 1],
      [6, 3],
    ].map(([y, w]) => ({ y, w }));
    expectClose(
      leadOf(await estimate({ sample: units, y: "y", weight: "w", dropMissing: true })).estimate,
      40,
    );
  });

  test("a stratum of one cluster is refused, or collapsed as R merges it", async () => {
    const options = {
      ...plots,
      sample: records.map((row) => (row.plot === "70" ? { ...row, stratum: "uplandz" } : row)),
    };
    await expect(estimate(options)).rejects.toThrow(/"uplandz" has one sampled unit.*--collapse-strata/);
    const [joined, merged] = await Promise.all([
      estimate({ ...options, collapseStrata: true }),
      estimate(plots),
    ]);
    expectClose(leadOf(joined).se, leadOf(merged).se);
    expect(leadOf(joined).flags).toContain("collapsed-strata");
  });

  const doubled = records.map((row) => ({ ...row, twice: 2 * row.height }));
  test.each([
    ["clusters-ignored", { ...plots, cluster: undefined }, "--cluster"],
    ["strata-ignored", { ...plots, stratum: undefined }, "--stratum"],
    [
      "weights-ignored",
      { sample: tracts.map(({ y }) => ({ y, weight: y })), y: "y", populationSize: 60 },
      "--weight",
    ],
    ["clusters-span-strata", { ...plots, stratum: "mapped" }, "--post-stratum"],
    ["negative-weights", { ...plots, ...sizes, x: "height", xTotal: 2e5 }, "fewer --x"],
    [
      "extreme-weights",
      {
        ...plots,
        ...post,
        postFrame: [
          { mapped: "open", size: 2e4 },
          { mapped: "wooded", size: 25e4 },
        ],
      },
      "post-strata",
    ],
    [
      "sizes-mismatch",
      {
        ...plots,
        ...post,
        postFrame: [
          { mapped: "open", size: 176 },
          { mapped: "wooded", size: 94 },
        ],
      },
      "same units",
    ],
    ["sizes-not-known", { ...plots, x: "height", xTotal: 2e6 }, "--frame-size"],
    [
      "totals-not-met",
      { ...plots, ...sizes, sample: doubled, x: "height,twice", xTotal: "2e6,4.1e6" },
      '"twice"',
    ],
    [
      "thin-post-strata",
      {
        sample: tracts,
        y: "y",
        postStratum: "segment",
        postFrame: [..."abc"].map((segment) => ({ segment, size: 20 })),
      },
      '"a"',
    ],
  ])("the warning %s says what to do", async (code, options, remedy) => {
    expect(messageOf(await estimate(options), code)).toContain(remedy);
  });

  test.each([
    [
      {
        sample: [
          { y: 1, w: -1 },
          { y: 1, w: 2 },
        ],
        y: "y",
        weight: "w",
      },
      /column "w": "-1" is not above zero/,
    ],
    [{ sample: [{ y: "12 ha" }, { y: "none" }], y: "y", populationSize: 9 }, /"12 ha" is not a number/],
    [{ sample: [{ y: "corn" }, { y: "" }], y: "y", populationSize: 9 }, /is a missing value/],
    [{ ...plots, x: "height,canopy", xTotal: 5 }, /--x-total gives 1 total, but --x names 2 columns/],
    [{ ...plots, x: "height", xTotal: "1,234" }, /no thousands separator/],
    [{ ...plots, x: "height", xTotal: 5, estimator: "regression" }, /Use calibrated/],
    [{ ...plots, estimator: "post-stratified" }, /needs --post-stratum/],
    [{ ...plots, estimator: "calibrated" }, /needs --x, or the strata's sizes/],
    [{ ...plots, postStratum: "mapped" }, /--post-stratum needs --post-frame/],
    [
      { ...plots, ...post, postFrame: [{ mapped: "open", size: 9 }] },
      /post-stratum "wooded", which postFrame lacks/,
    ],
    [
      { sample: tracts, y: "y", cluster: "segment", populationSize: 2 },
      /3 clusters, but --population-size gives only 2/,
    ],
  ])("refusal %#", async (options, message) => {
    await expect(estimate(options)).rejects.toThrow(message);
  });
});

test("one auxiliary and its total stay single values in a result's options, even with a comma in the name", async () => {
  const units = [2, 4, 3, 5].map((x) => ({ "a,b": x, x, y: 2 * x }));
  const options = { sample: units, y: "y", xTotal: 40, populationSize: 10, estimator: "ratio" };
  expect((await estimate({ ...options, x: "x" })).details.options).toMatchObject({ x: "x", xTotal: 40 });
  expect((await estimate({ ...options, x: "a,b" })).rows[0].estimate).toBe(80);
});
