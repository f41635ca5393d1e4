import { Random } from "@areaframe/core/statistics";
import { nodeHost } from "@areaframe/runner";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { tiff } from "../../../geo/src/raster/testing/tiff.ts";
import { box } from "../../../geo/src/zonal/testing/plain.ts";
import { codesOf, count, total, zonesOf } from "../count/testing/count.ts";
import { performJob } from "../framework/run-job.ts";
import { runPartsInline } from "../framework/task.ts";
import { frame as job } from "./jobs.ts";

const shapesOf = new Map();

async function frame(options, host = {}) {
  const { result, shapes } = await performJob(
    job,
    { areaId: "id", segmentSize: 100, classes: "corn=1", ...options },
    nodeHost({ runParts: runPartsInline, ...host }),
  );
  shapesOf.set(result, shapes);
  return result;
}

/** A map of hectare pixels in Albers, so that a square of 100 ha is 10 pixels a side. */
function mapOf(width, height, valueAt, more = {}, Type = Uint8Array) {
  const pixels = Type.from({ length: width * height }, (_, at) =>
    valueAt(at % width, Math.floor(at / width)),
  );
  const transform = [0, 100, 0, 2e6, 0, -100];
  return { name: "map.tif", bytes: tiff({ width, height, pixels, transform, ...more }) };
}

/** A rectangle by the map's columns and rows. */
const pixels = (left, top, right, bottom) =>
  box(100 * left, 2e6 - 100 * bottom, 100 * right, 2e6 - 100 * top);
const corn = mapOf(60, 40, () => 1);
const brief = ({ rows }) => rows.map(({ area, row, col, hectares }) => [area, row, col, hectares]);

async function layerOf(result) {
  const shapes = await shapesOf.get(result)();
  const features = result.rows.map((properties, i) => ({ type: "Feature", properties, geometry: shapes[i] }));
  return { type: "FeatureCollection", features };
}

test("a small grid, spelt out: the lesser part of a square joins its neighbour in the same area", async () => {
  const areas = zonesOf([
    ["A", pixels(0, 0, 13, 20)],
    ["B", pixels(13, 0, 30, 20)],
  ]);
  const raster = mapOf(30, 20, (column, row) => (column < 12 && row < 10 ? 1 : column === 29 ? 9 : 5));
  const result = await frame({ raster, areas, classes: { corn: 1, crops: [1, 5] }, nodata: 9 });
  expect(brief(result)).toEqual([
    ["A", 1, 1, 130],
    ["A", 2, 1, 130],
    ["B", 1, 2, 70],
    ["B", 1, 3, 100],
    ["B", 2, 2, 70],
    ["B", 2, 3, 100],
  ]);
  expect(result.rows.map((row) => row.mapped_corn)).toEqual([120, 0, 0, 0, 0, 0]);
  // The centre is (2500, 1999500) in EPSG:5070, by cs2cs.
  expect(result.rows[3]).toEqual({
    segment: "4",
    area: "B",
    stratum: null,
    row: 1,
    col: 3,
    lon: expect.closeTo(-95.9700378, 6),
    lat: expect.closeTo(41.0045429, 6),
    hectares: 100,
    unseenHectares: 10,
    mapped_corn: 0,
    mapped_crops: 90,
  });
  expect(codesOf(result)).toEqual(["partly-unseen"]);
});

/** Three areas that meet along ragged borders, with a lake and an island, in degrees about a place. */
function raggedAreas(longitude, latitude, seed) {
  const random = new Random(seed);
  const at = (x, y) => [((longitude + 0.2 * x + 540) % 360) - 180, latitude + 0.1 * y];
  const border = (x) => Array.from({ length: 41 }, (_, i) => at(x + 0.12 * random.uniform(), i / 20 - 1));
  const [west, first, second, east] = [-1, -0.4, 0.2, 0.7].map(border);
  const square = (x, y, side) => [at(x, y), at(x + side, y), at(x + side, y + side), at(x, y + side)];
  return zonesOf(
    [
      ["A", [...west, ...first.toReversed()], square(-0.8, 0, 0.3)],
      ["B", [...first, ...second.toReversed()]],
      ["C", [...second, ...east.toReversed()]],
      ["C", square(0.95, 0.5, 0.02)],
    ],
    "EPSG:4326",
  );
}

describe.each([
  ["an equal-area map", 5070, [-20_000, 200, 0, 2_015_000, 0, -200], -96, 41],
  ["a map in degrees", 4326, [9.75, 0.0025, 0, 60.12, 0, -0.0016], 10, 60],
  ["a map across the antimeridian", 4326, [179.75, 0.0025, 0, -16.88, 0, -0.0016], 180, -17],
  ["Web Mercator", 3857, [1_085_000, 280, 0, 8_426_000, 0, -360], 10, 60],
  ["UTM", 32632, [480_000, 200, 0, 5_553_000, 0, -200], 9, 50],
])("on %s", (_, epsg, transform, longitude, latitude) => {
  const random = new Random(1);
  const raster = mapOf(200, 150, () => random.below(4), { epsg, transform });
  const areas = raggedAreas(longitude, latitude, 2);
  const options = { raster, nodata: 0 };

  test.each(["center", "coverage"])(
    "by %s, each area's sums are those of count, and no segment is a sliver",
    async (rule) => {
      const { rows } = await frame({ ...options, areas, rule, segmentSize: 400 });
      const counted = (await count({ ...options, zones: areas, rule })).rows;
      for (const area of "ABC") {
        const [own, cells] = [
          rows.filter((row) => row.area === area),
          counted.filter((row) => row.zone === area),
        ];
        expectClose(total(own, "hectares"), total(cells, "hectares"));
        expectClose(
          total(own, "mapped_corn"),
          total(
            cells.filter((row) => row.class === "1"),
            "hectares",
          ),
        );
        expectClose(
          total(own, "unseenHectares"),
          total(
            cells.filter((row) => /nodata|outside/.test(row.class)),
            "hectares",
          ),
        );
      }
      expect(rows.filter(({ hectares }) => hectares <= 200 || hectares > 1000)).toEqual([]);
      expect(new Set(rows.map(({ row, col }) => `${row} ${col}`)).size).toBe(rows.length);
    },
  );

  test("the polygons hold just the segments' land, and whole squares have the size asked for", async () => {
    const result = await frame({ ...options, areas, rule: "coverage", segmentSize: 400 });
    const again = await count({
      ...options,
      zones: await layerOf(result),
      zoneId: "segment",
      rule: "coverage",
    });
    for (const { segment, hectares } of result.rows)
      expectClose(
        total(
          again.rows.filter(({ zone }) => zone === segment),
          "hectares",
        ),
        hectares,
        2e-4,
      );
    expect(codesOf(again).filter((code) => /cross|null|hole/.test(code))).toEqual([]);
    const whole = result.rows.filter(({ hectares }) => Math.abs(hectares / 400 - 1) < 1e-3);
    expect(whole.length).toBeGreaterThan(result.rows.length / 4);
  });
});

test("breaks cut the share of the land that was seen, and a share at a break goes up", async () => {
  const cornRows = [0, 1, 5, 4, 0];
  const raster = mapOf(50, 10, (column, row) =>
    column >= 40 || (column >= 30 && row > 4) ? 9 : row < cornRows[Math.floor(column / 10)] ? 1 : 2,
  );
  const options = {
    raster,
    areas: zonesOf([["A", pixels(0, 0, 50, 10)]]),
    nodata: 9,
    breaks: [0.1, 0.6, 0.7],
  };
  const result = await frame({ ...options, stratifyBy: "corn" });
  expect(result.rows.map(({ stratum }) => stratum)).toEqual(["1", "2", "2", "4", "unseen"]);
  expect(result.details.stratumMeanings[1]).toEqual({ stratum: "2", meaning: "10% to 60%" });
  expect(codesOf(result)).toContain("empty-strata");
});

test("polygons of strata cut the segments; a sliver of one changes stratum, and land in none is kept", async () => {
  const areas = zonesOf([
    ["A", pixels(0, 0, 21, 10)],
    ["B", pixels(21, 0, 60, 10)],
  ]);
  const strata = zonesOf([
    ["crop", pixels(0, 0, 20, 10)],
    ["range", pixels(20, 0, 43, 10)],
  ]);
  const result = await frame({ raster: corn, areas, strata, stratumId: "id" });
  expect(result.rows.map(({ area, stratum, hectares }) => [area, stratum, hectares])).toEqual([
    ["A", "crop", 100],
    ["A", "crop", 110],
    ["B", "range", 90],
    ["B", "range", 130],
    ["B", "unstratified", 70],
    ["B", "unstratified", 100],
  ]);
  expect(codesOf(result)).toEqual(["slivers-joined", "outside-strata"]);
  const again = await count({ raster: corn, zones: await layerOf(result), zoneId: "segment" });
  expect(again.rows.map(({ hectares }) => hectares)).toEqual([100, 110, 90, 130, 70, 100]);
});

test.each([1, 2, 3])(
  "with blocks of strata that fit no square, the polygons still hold the segments' land (%i)",
  async (seed) => {
    const random = new Random(seed);
    const blocks = Array.from({ length: 35 }, (_, i) => [
      9 * (i % 7),
      9 * Math.floor(i / 7),
      random.below(3),
    ]);
    const steps = [
      [0, 0],
      [61, 0],
      [61, 43],
      [50, 43],
      [50, 7],
      [47, 7],
      [47, 43],
      [23, 43],
      [23, 14],
      [20, 14],
      [20, 43],
      [0, 43],
    ];
    const comb = steps.map(([x, y]) => [100 * x, 2e6 - 100 * y]);
    const areas = zonesOf([
      ["A", comb],
      ["B", pixels(47, 7, 50, 43)],
      ["B", pixels(20, 14, 23, 43)],
    ]);
    const strata = zonesOf(blocks.map(([x, y, stratum]) => [stratum, pixels(x, y, x + 9, y + 9)]));
    const options = { raster: corn, rule: "coverage" };
    const result = await frame({ ...options, areas, strata, stratumId: "id", segmentSize: 40 + 25 * seed });
    const again = await count({ ...options, zones: await layerOf(result), zoneId: "segment" });
    for (const { segment, hectares } of result.rows)
      expectClose(
        total(
          again.rows.filter(({ zone }) => zone === segment),
          "hectares",
        ),
        hectares,
        2e-4,
      );
  },
);

test("scattered towns are gathered into segments of their own stratum", async () => {
  const towns = Array.from({ length: 12 }, (_, i) =>
    pixels(10 * (i % 6) + 2, 20 * Math.floor(i / 6) + 2, 10 * (i % 6) + 6, 20 * Math.floor(i / 6) + 7),
  );
  const strata = zonesOf([["farm", pixels(0, 0, 60, 40), ...towns], ...towns.map((ring) => ["town", ring])]);
  const result = await frame({
    raster: corn,
    areas: zonesOf([["A", pixels(0, 0, 60, 40)]]),
    strata,
    stratumId: "id",
  });
  const own = result.rows.filter(({ stratum }) => stratum === "town");
  expect(total(own, "hectares")).toBe(240);
  expect(own.filter(({ hectares }) => hectares <= 50 || hectares > 200)).toEqual([]);
  expect(codesOf(result)).toEqual(["shared-squares"]);
});

test("an area smaller than a segment keeps its land, with a warning", async () => {
  const areas = zonesOf([
    ["A", pixels(0, 0, 20, 10), pixels(2, 2, 4, 4)],
    ["City", pixels(2, 2, 4, 4)],
  ]);
  const result = await frame({ raster: corn, areas });
  expect(brief(result)).toEqual([
    ["A", 1, 1, 96],
    ["A", 1, 2, 100],
    ["City", 1, 1, 4],
  ]);
  expect(codesOf(result)).toEqual(["undersized-segments", "shared-squares"]);
});

test("ground in two areas is counted once, and much of it is refused", async () => {
  const overlapping = (rows) =>
    zonesOf([
      ["A", pixels(0, 0, 30, 40)],
      ["B", pixels(30, 0, 60, 40)],
      ["B", pixels(29, 0, 30, rows)],
    ]);
  const result = await frame({ raster: corn, areas: overlapping(5) });
  expect(result.rows.map(({ hectares }) => hectares)).toEqual(new Array(24).fill(100));
  expect(codesOf(result)).toEqual(["zones-overlap"]);
  await expect(frame({ raster: corn, areas: overlapping(40) })).rejects.toThrow(
    /1.6% of the land lies in two areas/,
  );
});

test("the truth may have other pixels than the map, and loses no land to that", async () => {
  const areas = raggedAreas(-96, 41, 3);
  const raster = mapOf(100, 75, () => 1, { transform: [-20_000, 400, 0, 2_015_000, 0, -400] });
  const truth = mapOf(500, 300, (column) => 1 + (column % 3), {
    epsg: 4326,
    transform: [-96.25, 0.001, 0, 41.15, 0, -0.001],
  });
  const { rows } = await frame({ raster, truth, areas, segmentSize: 400 });
  for (const { zone, hectares } of (await count({ raster: truth, zones: areas, classes: 1 })).rows)
    expectClose(
      total(
        rows.filter(({ area }) => area === zone),
        "true_corn",
      ),
      hectares,
    );
});

test("a continuous map gives its values times their hectares, and breaks cut its means", async () => {
  const raster = mapOf(
    20,
    10,
    (column, row) => (row === 0 ? Number.NaN : column < 10 ? 0.25 : 0.75),
    {},
    Float32Array,
  );
  const options = { raster, areas: zonesOf([["A", pixels(0, 0, 20, 10)]]), continuous: true, breaks: 0.5 };
  expect((await frame({ ...options, truth: corn })).rows).toMatchObject([
    { stratum: "1", hectares: 100, unseenHectares: 10, mapped_value: 22.5, true_corn: 100 },
    { stratum: "2", mapped_value: 67.5, true_corn: 100 },
  ]);
  expect((await frame({ ...options, classes: undefined, truth: raster })).rows[0].true_value).toBe(22.5);
});

test.each([
  [{ classes: undefined }, /--classes is needed/],
  [{ classes: ["corn=1", 26] }, /names no group for 26/],
  [{ classes: "corn=maize" }, /"maize", but the classes have no names/],
  [{ stratifyBy: 1, breaks: [15, 50] }, /Write 15% as 0.15/],
  [{ stratifyBy: 1, breaks: [0.5, 0.2] }, /must rise/],
  [{ breaks: 0.5 }, /needs --stratify-by/],
  [{ continuous: true }, /no use with --continuous/],
  [{ segmentSize: 0.5 }, /less than a pixel of map.tif, 1 ha/],
  [{ areas: zonesOf([["A", pixels(900, 0, 910, 10)]]) }, /No polygon of areas touches map.tif/],
])("refuses %j", async (options, message) => {
  await expect(
    frame({ raster: corn, areas: zonesOf([["A", pixels(0, 0, 60, 40)]]), ...options }),
  ).rejects.toThrow(message);
});

test("a host's limit on rows is checked before the count", async () => {
  const options = { raster: corn, areas: zonesOf([["A", pixels(0, 0, 60, 40)]]) };
  await expect(frame(options, { limits: { rows: 20 } })).rejects.toThrow(/24 rows, and the limit here is 20/);
});

describe("rare crops and acres", () => {
  // Of four squares, the first is 4% oats, the second 5%, and the third 10% oats and half rye.
  const raster = mapOf(40, 10, (x, y) =>
    y === 0 && x % 10 < [4, 5, 10, 0][Math.floor(x / 10)] ? 2 : x >= 20 && x < 30 && y >= 5 ? 3 : 1,
  );
  const land = { raster, areas: zonesOf([["A", pixels(0, 0, 40, 10)]]), classes: "corn=1,oats=2,rye=3" };
  const strataOf = async (options) =>
    (await frame({ ...land, ...options })).rows.map(({ stratum }) => stratum);

  test("a segment goes to the first crop whose share it reaches", async () => {
    expect(await strataOf({ ownStratum: "oats=0.05" })).toEqual(["rest", "oats", "oats", "rest"]);
    expect(
      await strataOf({ ownStratum: { rye: 0.2, oats: 0.05 }, stratifyBy: "corn", breaks: 0.99 }),
    ).toEqual(["1", "oats", "rye", "2"]);
    expect(codesOf(await frame({ ...land, ownStratum: "oats=0.5" }))).toEqual(["empty-strata"]);
    await expect(strataOf({ ownStratum: "oat=0.05" })).rejects.toThrow(/not in --classes/);
    await expect(strataOf({ ownStratum: "oats=5" })).rejects.toThrow(/shares up to 1/);
  });

  test("a square kilometre is 247.105381467 acres", async () => {
    const { rows, details } = await frame({ ...land, unit: "acres", segmentSize: 247.105381467 });
    expect(rows).toHaveLength(4);
    expectClose(rows[2].hectares, 100);
    expectClose(rows[2].acres, 247.105381467);
    expectClose(rows[2].mapped_oats, 24.7105381467);
    expect(details.summary[0]).toContain("988 acres");
  });
});
