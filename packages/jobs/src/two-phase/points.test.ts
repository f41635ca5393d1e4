/** A first phase of points, then a field subsample with labels and counties. The sample is simulated. */
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { estimateTwoPhase } from "../framework/job-list.ts";
import { runJob } from "../framework/run-job.ts";
import recorded from "./fixtures/points.json" with { type: "json" };

const points = readFileSync(new URL("../../../../examples/two-phase/points.csv", import.meta.url), "utf8")
  .trim()
  .split(/\r?\n/)
  .slice(1)
  .map((line) => line.split(","))
  .map(([county, photo, cover]) => ({ county, photo, cover: cover || null }));
const estimate = (options) =>
  runJob(estimateTwoPhase, {
    sample: points,
    stratum: "photo",
    y: "cover",
    area: "county",
    populationSegments: 2000,
    ...options,
  });
const rowsOf = ({ rows }, variable) => rows.filter((row) => row.variable === variable);

describe.each(["count", "area"])("with --sizes %s", (sizes) => {
  test.each(["total", "mean"])("each county's %s is that of R survey's twophase", async (statistic) => {
    const rows = rowsOf(await estimate({ sizes, statistic }), "crop");
    expect(rows.map(({ area }) => area)).toEqual(["East", "North", "West", null]);
    rows.forEach((row, i) => {
      expectClose(row.estimate, recorded[sizes][statistic].estimate[i], 1e-9);
      expectClose(row.se, recorded[sizes][statistic].se[i], sizes === "area" ? 1e-6 : 1e-9);
    });
  });
});

test("points are segments of one tract, and a label is a column of 0 and 1", async () => {
  const sample = points.map(({ photo, cover }, id) => ({
    id,
    photo,
    crop: cover && Number(cover === "crop"),
  }));
  const [tracts] = (
    await estimate({ sample, y: "crop", area: undefined, segment: "id", sampledSegments: 600 })
  ).rows;
  const result = await estimate({});
  expect(rowsOf(result, "crop").at(-1)).toEqual(tracts);
  expect(result.details.labels).toEqual(["crop", "grass", "wood"]);
  expect(result.details.summary[0]).toContain("The largest label is crop");
  expect(result.details.summary[1]).toContain("--sizes area");
});

test("a label that a county's points missed has an upper limit, and a county with none has no estimate", async () => {
  const first = points.findIndex(({ county, cover }) => county === "East" && cover);
  const sample = [
    ...points.with(first, { ...points[first], cover: "rice" }),
    { county: "Far", photo: "crop", cover: null },
  ];
  const result = await estimate({ sample });
  const [, far, north] = rowsOf(result, "rice");
  expect(far).toMatchObject({ area: "Far", estimate: null, flags: ["unsampled"] });
  expect(north).toMatchObject({ estimate: 0, lower: 0, flags: expect.arrayContaining(["label-not-found"]) });
  // 2.5 points, of about 2,000 / 120 units each.
  expect(north.upper).toBeGreaterThan(35);
  expect(result.warnings.find(({ code }) => code === "few-clusters").message).toContain('"Far"');
});

test("the ratio leads for numbers, and not for labels", async () => {
  const sample = points.map((row, i) => ({ ...row, x: 1 + (i % 5), volume: row.cover && 2 + (i % 5) }));
  const { details } = await estimate({ sample, y: "volume,cover", x: "x", area: undefined });
  expect(details.recommendedByVariable).toMatchObject({ volume: "ratio", "cover=crop": "expansion" });
});

test.each([
  [{ segment: "county" }, "--sampled-segments"],
  [{ populationSegments: 500 }, "--sizes area"],
  [{ segment: "county", sampledSegments: 5, statistic: "mean" }, "--statistic"],
  [
    { sample: points.map((row) => ({ ...row, county: row.cover === "wood" ? null : row.county })) },
    /county.*missing/,
  ],
])("refusal %#", async (options, message) => {
  await expect(estimate(options)).rejects.toThrow(message);
});

test.each([
  ["crop", "unknown"],
  [1, -9999],
])("among values such as %s, the mark %s is told only where it was subsampled", async (usual, mark) => {
  const marked = (subsampled) => ({ county: "East", photo: points[0].photo, cover: mark, subsampled });
  const sample = points.map((point) => ({
    ...point,
    cover: point.cover && usual,
    subsampled: Number(point.cover !== null),
  }));
  const told = async (subsampled) =>
    (await estimate({ sample: [...sample, marked(subsampled)] })).warnings.filter(
      ({ code }) => code === "suspect-nodata",
    );
  expect((await told(1))[0].message).toContain(`--missing=${mark} --drop-missing`);
  expect(await told(0)).toEqual([]);
});
