/** Planning for a margin. Apart from Rondônia's, the maps are simulated. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runJobOnNode } from "@areaframe/runner";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { root } from "../../../../test/support/command.ts";
import { shared, testNeeding } from "../../../../test/support/needs.ts";
import recorded from "../../../core/src/point-plan/fixtures/expected.json" with { type: "json" };
import { tiff } from "../../../geo/src/raster/testing/tiff.ts";
import { codesOf, count } from "../count/testing/count.ts";
import { runPartsInline } from "../framework/task.ts";
import { areaOf, draw, estimate, labelled } from "../point-design/testing/study.ts";
import { drawPoints, evaluatePoints } from "./jobs.ts";

const example = (name) => join(root, "examples/acreage", name);
const [raster, truth, areas] = ["simulated-map.tif", "simulated-ground.tif", "counties.geojson"].map(example);
const evaluate = (options) => runJobOnNode(evaluatePoints, options, { runParts: runPartsInline });
const marginOf = ({ lower, upper, estimate }) => (upper - lower) / 2 / estimate;

test("the strata along a class's borders are those of scipy's filters, and each point keeps its class", async () => {
  const [classes, strata] = [recorded.classes, recorded.strata].map((rows) => [...rows.join("")].map(Number));
  const place = {
    width: recorded.classes[0].length,
    height: recorded.classes.length,
    transform: [0, 30, 0, 1_500_000, 0, -30],
  };
  const fileOf = (values) => ({
    name: "map.tif",
    bytes: tiff({ ...place, pixels: Uint8Array.from(values), GdalNodata: "0" }),
  });
  const drawn = await draw({ raster: fileOf(classes), borders: 1, n: 5000, seed: 1 });
  const names = { 1: "edge", 2: "core", 3: "near", 4: "mid", 7: "far-2", 8: "far-3" };
  const { points } = drawn.details.design;
  expect(points).toHaveLength(classes.filter(Boolean).length);
  expect(points.map(({ stratum }) => stratum)).toEqual(
    (await labelled(drawn, fileOf(strata))).map(({ label }) => names[label]),
  );
  expect(points.map(({ mapClass }) => mapClass)).toEqual(
    (await labelled(drawn, fileOf(classes))).map(({ label }) => label),
  );
});

describe("a study of sorghum along its borders", async () => {
  const first = await draw({ raster, areas, borders: 4, targetMargin: 0.15, seed: 3, blind: true });
  const sample = await labelled(first, truth);

  test("starts with a guess that meets the target, and says so", () => {
    const [{ expected }] = first.details.margins;
    expect(expected).toBeLessThanOrEqual(0.15);
    expect(expected).toBeGreaterThan(0.145);
    expect(first.details.summary.join(" ")).toMatch(/guess.*first round/);
    expect(first.warnings).toEqual([]);
  });

  test("warns of labels that never name the class, as those of another column would not", async () => {
    const other = sample.map((row) => ({ ...row, label: row.label === "4" ? "24" : row.label }));
    const [wrong, right] = [
      await estimate({ sample: other, design: first }),
      await estimate({ sample, design: first }),
    ];
    expect(areaOf(wrong, "4").estimate).toBe(0);
    expect([wrong, right].map((own) => codesOf(own).includes("not-found"))).toEqual([true, false]);
  });

  test("gives the map's accuracies and its counties, as the map itself does", async () => {
    const given = { sample, design: first, areas, areaId: "county" };
    const copy = { name: "copy.tif", bytes: Uint8Array.from([...readFileSync(raster), 0]) };
    const [own, judged] = [await estimate(given), await estimate({ ...given, raster: copy })];
    expect(own.details.classAccuracy).toEqual(judged.details.classAccuracy);
    expect(own.rows.map((row) => row.estimate?.toPrecision(9))).toEqual(
      judged.rows.map((row) => row.estimate?.toPrecision(9)),
    );
    expect([...new Set(own.rows.map(({ variable }) => variable))]).toEqual(["4", "24", "61", "176"]);
  });

  test("is topped up until the printed margin meets a target, and then no more", async () => {
    let [design, labels] = [first, sample];
    for (let round = 0; ; round++) {
      const next = await draw({ raster, design, sample: labels, reference: "label", targetMargin: "4=0.05" });
      const printed = marginOf(areaOf(await estimate({ sample: labels, design }), "4"));
      expectClose(next.details.margins[0].margin, printed);
      expect(next.rows.length === 0).toBe(printed <= 0.05);
      if (next.rows.length === 0) break;
      expect(round).toBeLessThan(6);
      const growth = Math.min(2, Math.max(1.15, (printed / 0.05) ** 2));
      expect(next.rows.length - (growth - 1) * labels.length).toSatisfy(
        (extra) => extra > -1e-6 && extra < 9,
      );
      [design, labels] = [next, [...labels, ...(await labelled(next, truth))]];
    }
    expect(design.details.design.rounds.length).toBeGreaterThan(1);
    expect(codesOf(await estimate({ sample: labels, design, interval: "textbook" }))).toContain(
      "textbook-after-steering",
    );
  });

  test("goes on from the files and the column that steered it", async () => {
    const next = await draw({ raster, design: first, sample, reference: "label", targetMargin: "4=0.05" });
    Object.assign(next.details.options, { sample: "returned.csv", reference: "cover" });
    const advice = drawPoints.design.adviceOn(next, ["more.csv"], "more.design.json");
    expect(advice[2]).toMatch(
      /^areaframe draw points \S+ --design more.design.json --sample returned.csv --sample more.csv --reference cover --target-margin 4=0.05 --out more-3.csv$/,
    );
    expect(advice.at(-1)).toBe(
      "areaframe estimate map-accuracy returned.csv more.csv --design more.design.json --reference cover",
    );
  });

  test.for([
    [
      { targetMargin: "4=0.001" },
      /±0.10% for class "4" needs more than the limit of 100,000 points, which would give about ±0\.\d+%/,
    ],
    [{ design: first, sample, reference: "label", targetMargin: "4=0.001" }, /needs more than the limit/],
    [{ design: first, targetMargin: 0.1 }, /--sample is needed/],
    [{ design: first, add: 10, borders: 24 }, /--borders is not that of/],
    [{ targetMargin: "5=0.1" }, /class "5", of which no pixel/],
    [{ targetMargin: "4=15" }, /loss=0.2 for ±20%/],
    [{ borders: "4,24", n: 100 }, /--borders takes one class/],
    [{ borders: 4, n: 20 }, /strata with 10 points each need/],
  ])("is refused, in case %#", ([options, message]) =>
    expect(draw({ raster, seed: 3, ...options })).rejects.toThrow(message),
  );
});

test("several targets are all met, and one of them binds", async () => {
  const { details } = await draw({ raster, targetMargin: "4=0.15,24=0.07", confidence: 0.9, seed: 1 });
  const used = details.margins.map(({ expected, target }) => expected / target);
  expect(Math.max(...used)).toSatisfy((most) => most > 0.98 && most <= 1);
});

test("a rehearsal has the truth's own count, and the variance of the textbook", async () => {
  const { rows, details } = await evaluate({
    raster,
    truth,
    areas,
    areaId: "county",
    n: 300,
    allocation: "equal",
    replicates: 20,
  });
  const counted = await count({ raster: truth, zones: areas, zoneId: "county" });
  // The ground also has the land under the map's cloud, which lies in one county.
  const same = rows.filter(
    ({ area, estimator, variable, truth }) =>
      estimator === "direct" &&
      counted.rows.some(
        (row) => row.zone === area && row.class === variable && Math.abs(row.hectares - truth) < 1e-6,
      ),
  );
  expect(same.length).toBeGreaterThanOrEqual(4 * 4);
  expect(details.averages).toHaveLength(8);

  const [map, ground] = [
    [1, 1, 1, 1, 2, 2, 2, 2, 2, 2],
    [1, 1, 1, 2, 1, 2, 2, 2, 2, 2],
  ].map((classes) => ({
    name: "map.tif",
    bytes: tiff({
      width: 100,
      height: 100,
      pixels: Uint8Array.from({ length: 1e4 }, (_, i) => classes[i % 10]),
      transform: [0, 100, 0, 1_500_000, 0, -100],
    }),
  }));
  const [row] = (await evaluate({ raster: map, truth: ground, n: "1=40,2=60", replicates: 2000 })).rows;
  expectClose(row.truth, 4000);
  expectClose(row.mse, (4000 ** 2 * 0.75 * 0.25) / 40 + (6000 ** 2 * (1 / 6) * (5 / 6)) / 60, 0.1);
  expect(row.coverage).toBeGreaterThan(0.93);
});

testNeeding("../shared")(
  "on Rondônia, borders need at most three quarters of the plain design's points",
  async () => {
    const [map, ground] = ["map_cleared.tif", "truth_cleared.tif"].map((name) =>
      shared(`data/landcover/rondonia/${name}`),
    );
    const { rows, details } = await evaluate({ raster: map, truth: ground, borders: 1, targetMargin: 0.05 });
    const { pointsNeeded, plainPointsNeeded } = details.classes.find((own) => own.class === "1");
    expect(pointsNeeded / plainPointsNeeded).toBeLessThanOrEqual(0.75);
    const row = rows.find(({ variable, estimator }) => variable === "1" && estimator === "stratified");
    expectClose(
      row.truth / details.strata.reduce((sum, { size }) => sum + size, 0),
      339_224 / 988_429,
      0.001,
    );
    expect(row.coverage).toBeGreaterThan(0.93);
  },
);
