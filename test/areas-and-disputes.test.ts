/** Sizes that are areas, and disputes that a third label settled. The files are simulated. */
import { readFileSync } from "node:fs";
import { findJob, runJob } from "@areaframe/jobs";
import { openFile } from "@areaframe/runner";
import { describe, expect, test } from "vitest";
import { expectClose } from "./support/close.ts";

const run = (job, options) => runJob(findJob(job), options, { open: openFile });
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

describe("sizes in hectares", () => {
  const folder = "test/faults/hectares-taken-as-units";
  const points = readFileSync(`${folder}/points.csv`, "utf8")
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(",").map(Number))
    .map(([stratum, loss, hectares], i) => ({ stratum, loss, hectares, x: loss + (i % 7) / 5 }));
  const estimate = (options) =>
    run("estimate stratified", { sample: points, y: "loss", stratum: "stratum", ...options });
  const inFrame = (frameSize, scale = 1) => ({
    frame: [900, 300, 130].map((size, h) => ({ stratum: h + 1, [frameSize]: size * scale })),
    frameSize,
  });
  const weighed = (weight, scale) => ({
    sample: points.map(({ hectares, ...row }) => ({ ...row, [weight]: hectares * scale })),
    weight,
  });
  // By R survey's svytotal, with weights alone and with fpc.
  const [ofAreas, ofCounts] = [5.98736042413, 2.87623491265];

  test.each([
    ["a frame's hectares", { frame: `${folder}/strata.csv`, frameSize: "hectares" }, 1],
    ["a frame's km²", inFrame("area_km2", 0.01), 0.01],
    ["sizes that are not whole", inFrame("size", 0.01), 0.01],
    ["weights in hectares", { weight: "hectares" }, 1],
    ["weights in km²", weighed("km2", 0.01), 0.01],
  ])("%s give no finite-population factor, and that is said", async (_, options, scale) => {
    const result = await estimate(options);
    expectClose(result.rows[0].se, ofAreas * scale);
    expect(codesOf(result)).toEqual(["sizes-taken-as-areas"]);
  });

  test("--sizes settles it, and whole sizes with no unit are counts, which is said", async () => {
    const [area, count, unsaid] = await Promise.all([
      estimate({ ...inFrame("size"), sizes: "area" }),
      estimate({ ...inFrame("hectares"), sizes: "count" }),
      estimate(inFrame("size")),
    ]);
    expectClose(area.rows[0].se, ofAreas);
    for (const { rows } of [count, unsaid]) expectClose(rows[0].se, ofCounts);
    expect([...codesOf(area), ...codesOf(count)]).toEqual([]);
    expect(unsaid.details.summary[1]).toContain("taken as counts");
    await expect(estimate({ ...inFrame("size", 0.1) })).rejects.toThrow("--sizes area");
  });

  test("no estimator's figures depend on the unit of area", async () => {
    for (const more of [{}, { categorical: true }, { cluster: "plot" }]) {
      const sample = points.map((row, i) => ({ ...row, plot: i >> 1 }));
      const [hectares, km2] = await Promise.all(
        [1, 0.01].map((scale) =>
          estimate({
            ...inFrame("size", scale),
            sample,
            sizes: "area",
            x: "x",
            xTotal: 900 * scale,
            ...more,
          }),
        ),
      );
      hectares.rows.forEach((row, i) => {
        for (const key of ["estimate", "se", "lower", "upper"]) expectClose(km2.rows[i][key] * 100, row[key]);
      });
    }
  });
});

describe("disputes that a third label settled", () => {
  const folder = "test/faults/settled-disputes";
  const assess = (options) =>
    run("estimate map-accuracy", {
      sample: `${folder}/adjudicated.csv`,
      frame: `${folder}/adjudicated_frame.csv`,
      map: "map",
      reference: "ref",
      point: "point",
      ...options,
    });

  // The estimates are R's, from each point's majority and from its mean vote. The truth is 4,950.
  test("go to the majority, unless shares are asked for", async () => {
    const [majority, share] = await Promise.all([assess({}), assess({ disputes: "share" })]);
    expectClose(majority.rows[0].estimate, 5094.11764706);
    expectClose(share.rows[0].estimate, 5958.82352941);
    expect(majority.details.agreement).toEqual(share.details.agreement);
    expect(majority.details.agreement.disagreeing).toBe(35);
  });

  test("a tie is shared among the labels that lead", async () => {
    const votes = { 1: "aabbc", 2: "aab", 3: "a", 4: "bc" };
    const sample = Object.entries(votes).flatMap(([point, labels]) =>
      [...labels].map((ref) => ({ point, map: "a", ref })),
    );
    const { rows } = await assess({
      sample,
      frame: [{ class: "a", hectares: 400 }],
      estimator: "stratified",
    });
    expect(rows.map(({ estimate }) => estimate)).toEqual([250, 100, 50]);
  });
});
