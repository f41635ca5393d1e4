import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Random, sum } from "../packages/core/src/statistics/index.ts";
import { longitudeLatitude, parseCrs } from "../packages/geo/src/crs/index.ts";
import { pixelsAt } from "../packages/geo/src/points/index.ts";
import { writeGeoTiff } from "../packages/geo/src/raster/index.ts";
import { tiff } from "../packages/geo/src/raster/testing/tiff.ts";
import { box } from "../packages/geo/src/zonal/testing/plain.ts";
import { codesOf, zonesOf } from "../packages/jobs/src/count/testing/count.ts";
import { JobContext } from "../packages/jobs/src/framework/context.ts";
import { runPartsInline } from "../packages/jobs/src/framework/task.ts";
import { classesAtPoints } from "../packages/jobs/src/land/at-points.ts";
import { openMap } from "../packages/jobs/src/land/map.ts";
import { drawPoints } from "../packages/jobs/src/points/jobs.ts";
import { pixelNumber } from "../packages/kernel/src/points/testing/numbers.ts";
import { openFile, runJobOnNode } from "../packages/runner/src/index.ts";
import { expectClose } from "./support/close.ts";
import { areaframe, resultOf, scratch } from "./support/command.ts";
import { shared, testNeeding } from "./support/needs.ts";

const albers = await parseCrs("EPSG:5070", {});
const example = ["draw", "points", "examples/count/map.tif", "--seed", "1"];

function draw(raster, options, host = {}) {
  const files = [raster]
    .flat()
    .map((bytes, i) => (typeof bytes === "string" ? bytes : { name: `map${i}.tif`, bytes }));
  return runJobOnNode(
    drawPoints,
    { raster: files, seed: 1, ...options },
    { runParts: runPartsInline, ...host },
  );
}

/** One row of unit pixels, with so many of the classes 1, 2, … */
function mapOf(...sizes) {
  const pixels = Uint8Array.from(sizes.flatMap((size, i) => Array(size).fill(i + 1)));
  return tiff({ width: pixels.length, height: 1, pixels });
}

const sizesOf = ({ details }) => details.classes.map(({ n }) => n);
const pointsOf = (rows) => ({
  x: rows.map(({ lon }) => lon),
  y: rows.map(({ lat }) => lat),
  crs: longitudeLatitude,
});

/** "class column row" of each point on a map of unit pixels. */
async function placesOf({ rows }) {
  const grid = { width: 1, height: 1, transform: [0, 1, 0, 0, 0, -1], crs: albers };
  const pixels = await pixelsAt(grid, pointsOf(rows), () => {});
  return rows.map(({ stratum }, i) => `${stratum} ${pixels.columns[i]} ${pixels.rows[i]}`).sort();
}

describe("the draw", () => {
  const [width, height] = [1100, 600];
  const random = new Random(5);
  const classes = Uint8Array.from(
    { length: width * height },
    () => [200, 17, 0, 255][random.below(400)] ?? 1 + random.below(2),
  );

  test.each([
    ["bytes", 300, 200, (i) => classes[i], Uint8Array, 6],
    [
      "wide values, and more than 256 classes",
      200,
      100,
      (i) => (classes[i] === 1 ? 1000 : (i % 300) * 100),
      Uint16Array,
      2,
    ],
  ])(
    "takes the lowest random numbers of each class within the areas, as the plain twin does (%s)",
    async (_, across, down, valueAt, Type, minimum) => {
      const pixels = Type.from({ length: across * down }, (_, i) => valueAt(i));
      const byClass = new Map();
      pixels.forEach((value, i) => {
        const [column, row] = [i % across, Math.floor(i / across)];
        if (value === 0 || column < 7 || column >= 185 || row < 3) return;
        if (!byClass.has(value)) byClass.set(value, []);
        byClass.get(value).push([pixelNumber(4_000_000_000, column, row), `${value} ${column} ${row}`]);
      });
      const expected = [...byClass.values()].flatMap((own) =>
        own.sort(([a], [b]) => a - b).slice(0, minimum),
      );
      const areas = zonesOf([
        ["a", box(7, -down, 120, -3)],
        ["overlapping", box(100, -down, 185, -3)],
      ]);
      const map = tiff({ width: across, height: down, pixels, GdalNodata: "0" });
      const result = await draw(map, {
        n: { [pixels.find(Boolean)]: 1 },
        minimum,
        areas,
        seed: 4_000_000_000,
      });
      expect(await placesOf(result)).toEqual(expected.map(([, place]) => place).sort());
    },
  );

  test.each([
    [5070, 30, 0, 2_000_000],
    [4326, 1 / 16, -30, 70],
  ])(
    "is the same for any tiling, files, sample type and threads (EPSG:%i)",
    async (epsg, side, west, north) => {
      const piece = (left, top, right, bottom, Type = Uint8Array) => {
        const across = right - left;
        const pixels = Type.from(
          { length: across * (bottom - top) },
          (_, i) => classes[(top + Math.floor(i / across)) * width + left + (i % across)],
        );
        const transform = [west + left * side, side, 0, north - top * side, 0, -side];
        return tiff({ width: across, height: bottom - top, pixels, transform, epsg, GdalNodata: "0" });
      };
      const options = { n: 200, minimum: 20 };
      const { rows } = await draw(piece(0, 0, width, height), options);
      const pieces = [
        piece(333, 211, width, height, Float32Array),
        piece(0, 0, width, 211),
        piece(0, 211, 333, height, Int16Array),
      ];
      expect((await draw(pieces, options)).rows).toEqual(rows);
      // Parts in reverse, and each twice, as a queue might hand them out.
      const runParts = async ({ task, shared, parts, collect }, context) => {
        const runPart = await task.prepare(shared, context);
        parts.toReversed().forEach(runPart);
        for (const [index, part] of parts.entries()) collect(runPart(part), index);
      };
      expect((await draw(pieces, options, { runParts })).rows).toEqual(rows);
      if (epsg === 4326) return;
      const tiled = writeGeoTiff({
        width,
        height,
        pixels: classes,
        west,
        north,
        pixelSize: side,
        epsg,
        nodata: 0,
      });
      const cwd = scratch({ "map.tif": tiled });
      expect(
        resultOf("draw points map.tif --n 200 --minimum 20 --seed 1 --threads 3".split(" "), { cwd }).rows,
      ).toEqual(rows);
    },
  );

  test("of a seed never changes", async () => {
    const brief = ({ rows }) => rows.map(({ lon, lat, stratum }) => `${lon} ${lat} ${stratum}`);
    const pixels = classes.subarray(0, 3000).map((value) => Math.min(value, 3) || 3);
    const on = (epsg, transform) => tiff({ width: 50, height: 60, pixels, epsg, transform });
    expect(brief(await draw(on(5070, [0, 30, 0, 2e6, 0, -30]), { n: 6 }))).toMatchInlineSnapshot(`
      [
        "-95.999460681 41.004591026 1",
        "-95.993348247 41.006198378 3",
        "-95.9983823 40.993338399 2",
        "-95.996224681 41.006198496 3",
        "-95.999820231 41.002983503 1",
        "-95.985437779 41.007537327 2",
      ]
    `);
    expect(brief(await draw(on(4326, [0, 1, 0, 70, 0, -1]), { n: 6 }))).toMatchInlineSnapshot(`
      [
        "1.5 53.5 1",
        "10.5 32.5 3",
        "4.5 11.5 2",
        "32.5 41.5 3",
        "0.5 47.5 1",
        "40.5 64.5 2",
      ]
    `);
  });

  // From 80° N to the equator. On a sphere, which is within 1.4% of the ellipsoid, a row's area goes by the sines of its sides.
  test.each([
    ["each pixel of a small map", 2, 4, 3, 500],
    ["each band of a larger one", 400, 4, 300, 40],
  ])("gives %s its share of the ground", async (_, across, down, n, seeds) => {
    const map = tiff({
      width: across,
      height: down,
      pixels: new Uint8Array(across * down).fill(1),
      transform: [0, 0.25, 0, 80, 0, -20],
      epsg: 4326,
    });
    const hits = new Float64Array(2 * down);
    for (let seed = 0; seed < seeds; seed++) {
      const { rows } = await draw(map, { n, seed });
      expect(new Set(rows.map(({ weight }) => weight)).size).toBe(1);
      expect(new Set(rows.map(({ lon, lat }) => `${lon} ${lat}`)).size).toBe(n);
      for (const { lon, lat } of rows) hits[2 * Math.floor((80 - lat) / 20) + (Math.floor(lon * 4) % 2)]++;
    }
    const sine = (row) => Math.sin(((80 - 20 * row) * Math.PI) / 180);
    hits.forEach((found, cell) => {
      const expected = (seeds * n * (sine(cell >> 1) - sine((cell >> 1) + 1))) / sine(0) / 2;
      expect(Math.abs(found - expected)).toBeLessThan(3.5 * Math.sqrt(expected));
    });
  });

  testNeeding("../shared")(
    "puts each point of the Congo map in its class, and the weights add up to the count",
    async () => {
      const raster = shared("data/landcover/congo/aa_test_congo.tif");
      const { rows } = await draw(raster, { n: 300, allocation: "equal" });
      const context = new JobContext({ raster }, { open: openFile });
      expect(await classesAtPoints(context, await openMap(context, "raster", {}), pointsOf(rows))).toEqual(
        rows.map(({ stratum }) => stratum),
      );
      for (const counted of resultOf(["count", raster]).rows.filter((row) => row.class !== "nodata"))
        expectClose(
          sum(rows.filter(({ stratum }) => stratum === counted.class).map(({ weight }) => weight)),
          counted.hectares,
          1e-8,
        );
    },
  );
});

describe("the sizes", () => {
  const olofsson = mapOf(2000, 1500, 32_000, 64_500);
  const planned = { targetSe: 0.01, expectedAccuracy: "1=0.7,2=0.6,3=0.9,4=0.95" };

  test("are Olofsson's 641 for his map, and a minimum that misses the target says so", async () => {
    const result = await draw(olofsson, planned);
    expect(result.rows).toHaveLength(641);
    expect(codesOf(result)).not.toContain("target-missed");
    expect(codesOf(await draw(olofsson, { ...planned, minimum: 100 }))).toEqual(["target-missed"]);
  });

  test("pass what a small class cannot take to the others, and never repeat a pixel", async () => {
    const result = await draw(mapOf(5, 500, 500), { n: 105, allocation: "equal" });
    expect(sizesOf(result)).toEqual([5, 50, 50]);
    expect(new Set(await placesOf(result)).size).toBe(105);
    expect(codesOf(result)).toEqual(["class-taken-whole"]);
    expect((await draw(mapOf(5, 7), { n: 50 })).warnings[0].message).toContain("12 points in place of 50");
  });

  test("may name classes by the legend, and warn of those left without points", async () => {
    const options = { n: "Beaches, dunes=30,2=25", legend: [{ value: 1, name: "Beaches, dunes" }] };
    const result = await draw(mapOf(100, 100, 200), options);
    expect(sizesOf(result)).toEqual([30, 25, 0]);
    expect(result.warnings).toEqual([
      { code: "unsampled-class", message: expect.stringContaining('class "3", 50.0%') },
    ]);
    expect(result.details).toMatchObject({ overallSe: null, classes: [{ areaSe: null }, {}, {}] });
    expect(sizesOf(await draw(mapOf(100, 100, 200), { ...options, minimum: 20 }))).toEqual([30, 25, 20]);
  });

  test("warn where pixels that were certain make weights unequal", async () => {
    const map = tiff({
      width: 1,
      height: 4,
      pixels: Uint8Array.of(1, 1, 1, 1),
      transform: [0, 1, 0, 80, 0, -20],
      epsg: 4326,
    });
    expect(codesOf(await draw(map, { n: 4 }))).toEqual(["class-taken-whole", "unequal-weights"]);
  });

  test.each([
    [{}, "--n is needed"],
    [{ n: "1,000" }, '--n cannot be "1,000"'],
    [{ n: 2 }, "3 classes with 1 point each need 3"],
    [{ n: 50, minimum: 20 }, "need 60. Ask for more, or lower --minimum"],
    [{ n: "7=10" }, "names no class that the map has"],
    [{ n: "1=10,1=5" }, "twice"],
    [{ n: "1=10", allocation: "equal" }, "--allocation has no use"],
    [{ n: 10, ...planned }, "--target-se has no use"],
    [{ targetSe: 0.01, expectedAccuracy: 80 }, "between 0 and 1"],
    [{ targetSe: 0.0001, expectedAccuracy: 0.8 }, "the limit is 100,000 points"],
    [{ n: 10, nodata: [1, 2, 3] }, "nothing to draw"],
  ])("refuse %j", (options, message) => expect(draw(mapOf(50, 50, 50), options)).rejects.toThrow(message));

  test("refuse a continuous raster", () =>
    expect(
      draw(tiff({ width: 1001, height: 1, pixels: Uint16Array.from({ length: 1001 }, (_, i) => i) }), {
        n: 5000,
      }),
    ).rejects.toThrow("more than 1,000 distinct values"));
});

describe("the output", () => {
  test("is shuffled, so that no class leans to the start or the end", async () => {
    const { rows } = await draw(mapOf(3000, 3000, 3000), { n: 900 });
    expect(rows.map(({ point }) => point)).toEqual(rows.map((_, i) => String(i + 1)));
    // In a random order, a class's mean place has a standard deviation of 12.3, and 300 ± 14 neighbours share a class.
    for (const name of ["1", "2", "3"])
      expect(
        Math.abs(sum(rows.map(({ stratum }, i) => (stratum === name ? i : 0))) / 300 - 449.5),
      ).toBeLessThan(40);
    expect(
      Math.abs(rows.filter(({ stratum }, i) => stratum === rows[i + 1]?.stratum).length - 300),
    ).toBeLessThan(45);
  });

  test("with --blind has the same points and nothing else, as CSV, GeoJSON and KML", () => {
    const { rows } = resultOf([...example, "--n", "30"]);
    const folder = scratch();
    const [csv, geoJson, kml] = ["csv", "geojson", "kml"].map((ending) => {
      const file = join(folder, `points.${ending}`);
      expect(areaframe([...example, "--n", "30", "--blind", "--out", file]).status).toBe(0);
      return readFileSync(file, "utf8");
    });
    expect(csv.trim().split(/\r?\n/)).toEqual([
      "PLOTID,LAT,LON",
      ...rows.map(({ point, lat, lon }) => [point, lat, lon].join()),
    ]);
    expect(
      JSON.parse(geoJson).features.map(({ properties, geometry }) => [properties, geometry.coordinates]),
    ).toEqual(rows.map(({ point, lon, lat }) => [{ PLOTID: Number(point), LAT: lat, LON: lon }, [lon, lat]]));
    expect(kml.match(/<Point>/g)).toHaveLength(30);
    expect(kml).not.toMatch(/stratum|weight/);
  });

  test("as a report has the plan, and no point's place", () => {
    const file = join(scratch(), "report.html");
    expect(areaframe([...example, "--n", "30", "--out", file]).status).toBe(0);
    const page = readFileSync(file, "utf8");
    expect(page).toContain("area SE");
    expect(page).not.toMatch(/99\.[34]\d{3}|38\.[34]\d{3}/);
  });
});
