import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "@areaframe/core/statistics";
import { findJob } from "@areaframe/jobs";
import { runJobOnNode } from "@areaframe/runner";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { root } from "../../../../test/support/command.ts";
import { shared, testNeeding } from "../../../../test/support/needs.ts";
import { tiff } from "../../../geo/src/raster/testing/tiff.ts";
import { coverSample, derivedCoverage, populations } from "../shared/derived/testing/study.ts";

const run = (job, options) => runJobOnNode(findJob(job), options, { folder: root });
const estimate = (options) => run("estimate map-accuracy", options);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const find = (rows, wanted) =>
  rows.find((row) => Object.entries(wanted).every(([key, value]) => row[key] === value));
const regionOf = ({ rows }, variable) => find(rows, { variable, estimator: "stratified" });
const repeat = (count, record) => Array(count).fill(record);
const study = (name) => shared(`data/studies/${name}`);

const recorded = JSON.parse(readFileSync(join(root, "test/cases/derived/expected.json"), "utf8"));
test.each(
  recorded
    .filter(({ options }) => options.dates?.startsWith("cover") && !options.area)
    .map((found) => [found.call, found]),
)("R survey's %s", async (_call, found) => {
  const { rows, details } = await estimate(found.options);
  const row = find(found.row.from ? details.transitions : rows, found.row);
  expectClose(row.estimate, found.estimate, 1e-9);
  expectClose(row.se, found.se, 1e-9);
});

describe("published studies, from their files as they are", () => {
  const colombia = {
    sample: study("colombia-points.csv"),
    reference: "reference",
    frame: study("colombia-strata.csv"),
    frameSize: "weight",
  };
  const fiji = {
    sample: study("fiji-points.csv"),
    reference: "observed",
    stratum: "predicted",
    frame: study("fiji-strata.csv"),
    frameStratum: "class_code",
    frameSize: "area_mapped_ha",
  };

  testNeeding("../shared")("Colombia's buffer is a stratum and no class, or is merged into one", async () => {
    const plain = await estimate({ ...colombia, stratum: "map", frameStratum: "class" });
    expect(plain.rows.map(({ variable }) => variable)).toEqual(["disturbance", "forest", "nonforest"]);
    expect(plain.details.overallAccuracy).toMatchObject({ estimate: null, flags: ["no-map"] });
    const merged = await estimate({ ...colombia, map: "map", classes: "forest=forest+buffer" });
    expect(merged.details.errorMatrix.counts).toEqual([
      [27, 2, 1],
      [8, 294, 3],
      [1, 6, 193],
    ]);
    for (const result of [plain, merged]) {
      expectClose(regionOf(result, "disturbance").estimate, 0.02307, 3e-4);
      expectClose(regionOf(result, "disturbance").se, 0.0037174, 2e-5);
    }
  });

  testNeeding("../shared")("Fiji's losses, and where the upper limit comes from", async () => {
    const result = await estimate({ ...fiji, confidence: 0.9 });
    expect(regionOf(result, "555")).toBeUndefined();
    expectClose(regionOf(result, "171").estimate, 505.1769, 1e-6);
    expectClose(regionOf(result, "172").estimate, 8.11, 1e-4);
    expect(result.details.summary[0]).toMatch(
      /^Class "172" covers 8.1 .* to 32,2\d\d.*stratum "111", where 56 points stand for 809,464 .*--at-most 172=0.001/,
    );
  });

  testNeeding("../shared")("GLAD's shares of a pixel", async () => {
    const options = {
      sample: study("glad-shares-points.txt"),
      map: "Map",
      reference: "Reference",
      stratum: "Stratum",
      frame: study("glad-shares-strata.txt"),
      frameSize: "Area",
    };
    expect(codesOf(await estimate(options))).toContain("labels-are-shares");
    const result = await estimate({ ...options, continuous: true });
    expectClose(regionOf(result, "Reference").estimate, 1223903.833, 1e-8);
    expectClose(regionOf(result, "Reference").se, 31611.122, 1e-7);
    const {
      overallAccuracy,
      classAccuracy: [{ usersAccuracy, producersAccuracy }],
    } = result.details;
    expect(
      [overallAccuracy, usersAccuracy, producersAccuracy].map((own) =>
        [own.estimate, own.se].map((share) => (100 * share).toFixed(5)),
      ),
    ).toEqual([
      ["92.08917", "0.70804"],
      ["80.69107", "1.82579"],
      ["93.62679", "1.37889"],
    ]);
  });
});

describe("--at-most", () => {
  const loss = [...repeat(40, { s: "loss", r: "loss" }), ...repeat(10, { s: "loss", r: "forest" })];
  const options = {
    reference: "r",
    stratum: "s",
    frame: [
      { s: "loss", hectares: 100 },
      { s: "rest", hectares: 1e6 },
    ],
    derive: "t = 5 * loss",
  };
  const sample = [...loss, ...repeat(50, { s: "rest", r: "forest" })];

  test("gives the limit without the empty strata, plus the declared share of them", async () => {
    const alone = regionOf(await estimate({ ...options, sample: loss }), "loss").upper;
    const usual = await estimate({ ...options, sample });
    expect(usual.details.summary[0]).toContain('comes from stratum "rest"');
    const result = await estimate({ ...options, sample, atMost: "loss=0.001" });
    const { lower, upper } = regionOf(usual, "loss");
    expect(regionOf(result, "loss")).toMatchObject({
      lower,
      flags: ["limit-assumed"],
      withoutAtMost: { lower, upper },
    });
    expectClose(regionOf(result, "loss").upper, alone + 1000, 1e-5);
    expectClose(regionOf(result, "t").upper, 5 * (alone + 1000), 1e-5);
    expect(result.details.summary[0]).toContain("your assumption");
    expect(codesOf(result)).not.toContain("may-be-hidden");
  });

  test("never widens a limit, and does not apply where a point found the class", async () => {
    for (const own of [
      { sample, atMost: { loss: 0.5 } },
      { sample: [...sample, { s: "rest", r: "loss" }], atMost: "loss=0" },
    ]) {
      const result = await estimate({ ...options, ...own });
      expect(result.rows).toEqual((await estimate({ ...options, sample: own.sample })).rows);
      expect(result.warnings.at(-1).message).toContain("changed no limit");
    }
  });

  test.each([
    ["los=0.1", 'Did you mean "loss"'],
    ["loss=2", "a share from 0 to 1"],
    ["0.1", "a share from 0 to 1"],
    ["loss=", "a share from 0 to 1"],
  ])("%s is refused", (atMost, message) =>
    expect(estimate({ ...options, sample, atMost })).rejects.toThrow(message),
  );
});

describe("faults", () => {
  const folder = (name, file) => `test/faults/${name}/${file}`;

  test("rows with counts are an error matrix", async () => {
    const options = {
      sample: folder("tally-rows", "tally.csv"),
      frame: folder("tally-rows", "frame.csv"),
      map: "map",
      reference: "ref",
      count: "Freq",
    };
    // By numpy.
    expect(regionOf(await estimate(options), "1")).toMatchObject({
      estimate: expect.closeTo(3120.76, 1),
      se: expect.closeTo(143.3, 1),
      n: 200,
    });
    await expect(estimate({ ...options, sample: [{ map: 1, ref: 1, Freq: 0.4 }] })).rejects.toThrow(
      "is not a count of points",
    );
  });

  test("--labels that merges one side alone points to --classes, which merges both", async () => {
    const options = {
      sample: folder("labels-merge-one-side", "s.csv"),
      frame: folder("labels-merge-one-side", "frame.csv"),
      map: "map",
      reference: "ref",
    };
    const { warnings } = await estimate({ ...options, labels: "B=A" });
    const [, classes] = /--classes '(.*?)'/.exec(find(warnings, { code: "labels-merge-classes" }).message);
    const result = await estimate({ ...options, classes });
    expect(result.details.overallAccuracy.estimate).toBe(1);
    expect(result.details.strata).toHaveLength(3);
    expect(result.rows.map(({ variable, estimate }) => `${variable} ${estimate}`)).toEqual([
      "A 800",
      "A 800",
      "C 200",
      "C 200",
    ]);
  });

  test("a label that names several classes is their group", async () => {
    const [sample, raster, legend] = ["points.csv", "map.tif", "legend.csv"].map((file) =>
      folder("several-classes-one-label", file),
    );
    const options = { sample, raster, legend, reference: "ref" };
    const { message } = await estimate(options).catch((error) => error);
    for (const classes of [
      /--classes '(.*?)'/.exec(message)[1],
      "Crop,Other",
      "crop=2,rest=*",
      "a=2,b=1+3..4",
    ])
      expect((await estimate({ ...options, classes })).details.overallAccuracy.estimate, classes).toBeCloseTo(
        0.841,
        3,
      );
    await expect(estimate({ ...options, classes: "a=1+2,b=2..4" })).rejects.toThrow("Keep it in one");
  });
});

test("no change at any point is not a change known to be zero, however the labels are spelt", async () => {
  const sample = [
    ...repeat(30, { s: 1, t1: "forest", t2: "Forest" }),
    ...repeat(70, { s: 1, t1: "other", t2: "other" }),
  ];
  const { rows } = await estimate({ sample, dates: "t1,t2", stratum: "s", frame: [{ s: 1, hectares: 1e6 }] });
  const change = find(rows, { measure: "change" });
  expect(change.estimate).toBe(0);
  // The mid-p limit for none in 100 is 2.95%, and a shifted gamma stands in for it.
  expectClose(change.upper, 29_500, 0.1);
  expectClose(change.lower, -change.upper, 1e-6);
});

describe("with a design", async () => {
  const land = { raster: "examples/acreage/simulated-map.tif", areas: "examples/acreage/counties.geojson" };
  const design = await run("draw points", { ...land, n: 240, seed: 3 });
  const [a, b] = new Set(design.rows.map(({ stratum }) => stratum));
  const sample = design.rows.map(({ point, lon, lat, stratum }, i) => {
    const t1 = i % 9 ? stratum : a;
    return { point, lon, lat, t1, t2: i % 7 ? t1 : b, share: (i % 5) / 4 };
  });
  const byHand = (value) =>
    design.rows.reduce((total, { weight }, i) => total + weight * value(sample[i]), 0);
  const counties = { areas: land.areas, areaId: "county" };

  test("the counties' changes and derived figures add up to the region's", async () => {
    const { rows, details } = await estimate({
      sample,
      design,
      ...counties,
      dates: "t1,t2",
      derive: `net = "${a}" - 2 * "${b}"`,
    });
    const net = (label) => Number(label === a) - 2 * Number(label === b);
    const own = rows.filter(
      ({ variable, measure, estimator }) =>
        variable === "net" && measure === "change" && estimator === "direct",
    );
    expectClose(
      own.pop().estimate,
      byHand(({ t1, t2 }) => net(t2) - net(t1)),
      1e-6,
    );
    expectClose(
      own.reduce((total, { estimate }) => total + estimate, 0),
      byHand(({ t1, t2 }) => net(t2) - net(t1)),
      1e-6,
    );
    expect(details.recommended).toBe("direct");
  });

  test("a figure that is one class has that class's rows, and merged classes their sum", async () => {
    const plain = await estimate({
      sample,
      design,
      ...counties,
      reference: "t2",
      derive: [`same = "${a}"`, `both = "${a}" + "${b}"`],
    });
    const direct = ({ rows }, name) =>
      rows.filter(({ variable, estimator }) => variable === name && estimator === "direct");
    const merged = await estimate({
      sample,
      design,
      ...counties,
      reference: "t2",
      classes: `both=${a}+${b}`,
    });
    for (const [ours, theirs] of [
      [direct(plain, "same"), direct(plain, a)],
      [direct(plain, "both"), direct(merged, "both")],
    ]) {
      expect(ours).toHaveLength(7);
      for (const [i, row] of theirs.entries())
        for (const key of ["estimate", "se", "lower", "upper"]) expectClose(ours[i][key], row[key], 1e-5);
    }
    expect(merged.details.summary[0]).toMatch(/^Class "both" covers .* a margin of/);
  });

  test("labels that are shares give an area, though the map is of classes", async () => {
    const result = await estimate({ sample, design, reference: "share", continuous: true });
    expectClose(
      regionOf(result, "share").estimate,
      byHand(({ share }) => share),
      1e-6,
    );
    expect(result.details.overallAccuracy.estimate).toBeNull();
  });
});

test("intervals hold for rare classes", async () => {
  const found = await derivedCoverage({
    strata: populations["60 points"],
    job: "map-accuracy",
    replicates: 120,
  });
  for (const [name, { coverage }] of Object.entries(found)) expect(coverage, name).toBeGreaterThan(0.93);
});

test("a small, even change in shares allows for pixels that changed whole, and says so", async () => {
  const even = await estimate(coverSample(200, 0, new Random(1)));
  const change = find(even.rows, { measure: "change" });
  // Were 1% of the pixels to lose all their cover, 0.99 ** 200 = 13% of samples would look like this one.
  expect(change.lower).toBeLessThan(change.estimate - 0.01 * 0.75 * 1e5);
  expect(change.flags).toContain("may-be-hidden");
  expect(even.details.summary.join(" ")).toMatch(/200 points stand for 100,000 .*a few pixels could/);
  const seen = await estimate(coverSample(200, 0.1, new Random(1)));
  expect(find(seen.rows, { measure: "change" }).flags).not.toContain("may-be-hidden");
});

test("a raster of shares is read at the points", async () => {
  const map = (pixels) => ({
    name: "map.tif",
    bytes: tiff({ width: 4, height: 1, pixels, epsg: 4326, transform: [10, 0.001, 0, 50, 0, -0.001] }),
  });
  const sample = [0.5, 0.5, 0.25, 1].map((tree, i) => ({ lon: 10.0005 + i / 1000, lat: 49.9995, tree }));
  const options = {
    sample,
    reference: "tree",
    continuous: true,
    raster: map(Float32Array.of(0.25, 0.5, 0.75, 1)),
  };
  const { details } = await estimate({ ...options, strataRaster: map(Uint8Array.of(1, 1, 1, 1)) });
  expectClose(details.overallAccuracy.estimate, 1 - 0.75 / 4);
  expectClose(details.classAccuracy[0].usersAccuracy.estimate, 2 / 2.5);
  await expect(estimate(options)).rejects.toThrow("needs the strata too");
});
