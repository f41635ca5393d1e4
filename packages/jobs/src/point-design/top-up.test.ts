import { describe, expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { tiff } from "../../../geo/src/raster/testing/tiff.ts";
import { box } from "../../../geo/src/zonal/testing/plain.ts";
import { zonesOf } from "../count/testing/count.ts";
import { areaOf, draw, estimate } from "./testing/study.ts";

const mapOf = (width, height, classAt, more = {}) => ({
  name: "map.tif",
  bytes: tiff({
    width,
    height,
    pixels: Uint8Array.from({ length: width * height }, (_, i) => classAt(i)),
    ...more,
  }),
});
const raster = mapOf(60, 50, (i) => [1, 1, 2, 3, 1][i % 5], { transform: [0, 30, 0, 1_500_000, 0, -30] });
const placesOf = (points) => points.map(({ lon, lat }) => `${lon} ${lat}`).sort();

test("the rounds together are the one larger draw, and only the new points get new ids", async () => {
  const first = await draw({ raster, n: "1=20,2=10,3=5", seed: 4 });
  const second = await draw({ raster, design: first, add: "1=7,3=30" });
  const third = await draw({ raster, design: second, add: { 2: 8 } });
  const whole = await draw({ raster, n: "1=27,2=18,3=35", seed: 4 });
  const { points, rounds } = third.details.design;
  expect(placesOf(points)).toEqual(placesOf(whole.rows));
  expect(rounds.map((round) => round.points)).toEqual([35, 37, 8]);
  expect(points.map(({ id, lon }) => [String(id), lon])).toEqual(
    [first, second, third].flatMap(({ rows }) => rows.map(({ point, lon }) => [point, lon])),
  );
  expectClose(
    points.reduce((sum, { weight }) => sum + weight, 0),
    3000 * 0.09,
  );
});

test("a total brings the sample towards its allocation, and a blind draw stays blind", async () => {
  const first = await draw({ raster, n: "1=10,2=30,3=10", seed: 4, blind: true });
  const { rows, details } = await draw({ raster, design: first, add: 60 });
  expect(details.classes.map(({ n, added }) => [n, added])).toEqual([
    [60, 50],
    [30, 0],
    [20, 10],
  ]);
  expect(Object.keys(rows[0])).toEqual(["PLOTID", "LAT", "LON"]);
  expect(rows.map(({ PLOTID }) => PLOTID)).toEqual(Array.from({ length: 60 }, (_, i) => 51 + i));
});

test.each([
  ["of equal areas", { transform: [0, 30, 0, 1_500_000, 0, -30] }, () => 1],
  // A band of latitude has an area in proportion to the difference of the sines, to within the earth's flattening.
  ["in degrees", { transform: [0, 10, 0, 70, 0, -10], epsg: 4326 }, (lat) => Math.cos((lat * Math.PI) / 180)],
])("over many seeds, two top-ups give each pixel of a map %s its chance", async (_, place, areaAt) => {
  const small = mapOf(3, 6, () => 1, place);
  const seeds = 120;
  const found = new Map();
  for (let seed = 0; seed < seeds; seed++) {
    let result = await draw({ raster: small, n: 3, seed });
    for (const add of [2, 4]) result = await draw({ raster: small, design: result, add });
    const places = new Set(placesOf(result.details.design.points));
    expect(places.size).toBe(9);
    for (const own of places) found.set(own, (found.get(own) ?? 0) + 1);
  }
  const areas = Array.from(found.keys(), (own) => areaAt(Number(own.split(" ")[1])));
  const whole = areas.reduce((sum, area) => sum + area);
  const scores = Array.from(found.values(), (count, i) => {
    const chance = (9 * areas[i]) / whole;
    return (count - seeds * chance) ** 2 / (seeds * chance * (1 - chance));
  });
  expect(scores).toHaveLength(18);
  // qchisq(0.999, 18) in R.
  expect(scores.reduce((sum, score) => sum + score)).toBeLessThan(42.3);
});

test("pixels that were certain keep their own weights in the estimate", async () => {
  const small = mapOf(1, 6, () => 1, { transform: [0, 10, 0, 70, 0, -10], epsg: 4326 });
  const design = await draw({ raster: small, n: 6, seed: 1 });
  const sample = design.rows.map((row) => ({ ...row, label: row.lat > 60 ? "2" : "1" }));
  expectClose(
    areaOf(await estimate({ sample, design }), "2").estimate,
    sample.find(({ lat }) => lat > 60).weight,
    1e-6,
  );
});

test("groups of classes are strata, to which labels and later rounds keep", async () => {
  const first = await draw({ raster, classes: "rare=2..3,other=*", n: "rare=30,other=10", seed: 1 });
  const design = await draw({ raster, design: first, add: "rare=10" });
  const { points, strata } = design.details.design;
  expect(strata.map(({ stratum, pixels }) => [stratum, pixels])).toEqual([
    ["rare", 1200],
    ["other", 1800],
  ]);
  const sample = points.map(({ id, mapClass }) => ({ point: id, label: mapClass }));
  expect(new Set(sample.map(({ label }) => label)).size).toBe(3);
  expectClose(areaOf(await estimate({ sample, design }), "rare").estimate, 1200 * 0.09);
});

test("a large draw, which takes two passes, has the points of a small one", async () => {
  const large = mapOf(200, 100, (i) => 1 + Number(i % 7 === 0), { transform: [0, 30, 0, 1_500_000, 0, -30] });
  const [few, many] = await Promise.all(
    [4000, 6000].map((n) => draw({ raster: large, n: `1=${n},2=5`, seed: 2 })),
  );
  const places = new Set(placesOf(many.rows));
  expect(places.size).toBe(6005);
  expect(placesOf(few.rows).filter((own) => !places.has(own))).toEqual([]);
});

describe("a top-up is refused", async () => {
  const areas = zonesOf([["a", box(0, 1_499_000, 900, 1_500_000)]]);
  const [design, within] = await Promise.all(
    [{}, { areas }].map((more) => draw({ raster, n: 30, seed: 1, ...more })),
  );

  test.for([
    [{ raster: mapOf(60, 50, (i) => [1, 1, 3, 2, 1][i % 5]) }, /not the map that .* was drawn from/],
    [{ seed: 2 }, /--seed is not that of/],
    [{ nodata: 3 }, /--nodata is not that of/],
    [{ n: 5 }, /--n has no use with --design/],
    [{ add: undefined }, /--add is needed/],
    [{ areas }, /drawn from the whole map/],
    [{ design: within }, /Give it as --areas/],
    [
      { design: within, areas: zonesOf([["a", box(0, 1_499_000, 600, 1_500_000)]]) },
      /pixels in stratum "1", but/,
    ],
  ])("in case %#", ([options, message]) =>
    expect(draw({ raster, design, add: 10, ...options })).rejects.toThrow(message),
  );
});
