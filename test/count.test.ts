import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { writeGeoTiff } from "../packages/geo/src/raster/index.ts";
import { tiff } from "../packages/geo/src/raster/testing/tiff.ts";
import { box } from "../packages/geo/src/zonal/testing/plain.ts";
import { byZone, codesOf, count, total, zonesOf } from "../packages/jobs/src/count/testing/count.ts";
import { JobContext } from "../packages/jobs/src/framework/context.ts";
import { countZones } from "../packages/jobs/src/land/count.ts";
import { openMap } from "../packages/jobs/src/land/map.ts";
import { readZones } from "../packages/jobs/src/shared/zones.ts";
import { openFile } from "../packages/runner/src/index.ts";
import { expectClose } from "./support/close.ts";
import { areaframe, refusalOf, resultOf, root, scratch } from "./support/command.ts";

/** 1 1 2 2
 *  1 1 2 2
 *  3 3 0 0
 *  3 3 0 4, with 0 for no data, from (0, 0) to (4, 4). */
const raster = tiff({
  width: 4,
  height: 4,
  pixels: Uint8Array.of(1, 1, 2, 2, 1, 1, 2, 2, 3, 3, 0, 0, 3, 3, 0, 4),
  transform: [0, 1, 0, 4, 0, -1],
  GdalNodata: "0",
});
const countIn = (entries, options = {}) => count({ raster, zones: zonesOf(entries), ...options });
const brief = ({ rows }) => rows.map((row) => [row.zone, row.stratum, row.class, row.pixels].join(" "));

describe("with no zones", () => {
  const whole = (options) => count({ raster, zoneId: undefined, ...options });

  test.each(["center", "coverage"])("the whole map is the zone all (%s)", async (rule) => {
    const result = await whole({ rule });
    expect(byZone(result)).toEqual({ all: { 1: 4, 2: 4, 3: 4, 4: 1, nodata: 3 } });
    expect(result.warnings).toEqual([]);
  });

  test("strata divide it, and classes may be named by the legend", async () => {
    const strata = zonesOf([["west", box(-5, -5, 1, 9)]]);
    const result = await whole({
      strata,
      stratumId: "id",
      classes: "corn",
      legend: [{ value: 1, name: "Corn" }],
    });
    expect(brief(result)).toEqual(["all west 1 2", "all  1 2", "all  nodata 3"]);
  });

  test("the gap between two tiles is no part of it", async () => {
    const tiles = [0, 5].map((west) => ({
      name: `${west}.tif`,
      bytes: tiff({ width: 2, height: 1, pixels: Uint8Array.of(1, 2), transform: [west, 1, 0, 0, 0, -1] }),
    }));
    expect(byZone(await whole({ raster: tiles }))).toEqual({ all: { 1: 2, 2: 2 } });
  });
});

describe("zones", () => {
  test("the box 0.6..2.4 holds 1 centre and covers 3.24 pixels", async () => {
    const zones = [["z", box(0.6, 0.6, 2.4, 2.4)]];
    expect((await countIn(zones)).rows).toEqual([
      { zone: "z", stratum: null, class: "3", pixels: 1, hectares: 1e-4 },
    ]);
    const covered = byZone(await countIn(zones, { rule: "coverage" })).z;
    for (const [name, pixels] of Object.entries({ 1: 0.56, 2: 0.16, 3: 1.96, nodata: 0.56 }))
      expectClose(covered[name], pixels);
  });

  test.each(["center", "coverage"])(
    "holes are left out, overlaps count for each, and one id is summed (%s)",
    async (rule) => {
      const entries = [
        ["holed", box(0, 0, 4, 4), box(1, 1, 3, 3)],
        ["twice", box(0, 3, 1, 4)],
        ["twice", box(2, 2, 4, 4)],
      ];
      const result = await countIn(entries, { rule });
      expect(byZone(result)).toEqual({ holed: { 1: 3, 2: 3, 3: 3, 4: 1, nodata: 2 }, twice: { 1: 1, 2: 4 } });
      expect(result.warnings).toEqual([
        { code: "zones-overlap", message: expect.stringMatching(/"holed" and "twice".* 0.0004 ha/) },
      ]);
    },
  );

  test("with only some classes listed, each row still gives its zone's whole size", async () => {
    const { rows } = await countIn(
      [
        ["half", box(2, -2, 6, 2)],
        ["top", box(0, 2, 4, 4)],
      ],
      { classes: 2 },
    );
    expect(rows.map((row) => [row.class, row.pixels, row.totalPixels].join(" "))).toEqual([
      "2 0 16",
      "nodata 3 16",
      "outside 12 16",
      "2 4 8",
    ]);
    expectClose(rows[3].totalHectares, 8e-4);
  });

  test("polygons of one zone that overlap count once, with a warning", async () => {
    const result = await countIn([
      ["z", box(0, 2, 3, 4)],
      ["z", box(1, 2, 4, 4)],
    ]);
    expect([byZone(result).z, codesOf(result)]).toEqual([{ 1: 4, 2: 4 }, ["parts-overlap"]]);
  });

  test("ground off the raster is outside, apart from nodata", async () => {
    const result = await countIn([
      ["half", box(2, -2, 6, 2)],
      ["far", box(100, 100, 110, 110)],
    ]);
    expect(byZone(result)).toEqual({ half: { 4: 1, nodata: 3, outside: 12 }, far: { outside: 100 } });
    expect(codesOf(result)).toEqual(["outside-raster"]);
  });

  test("a square that holds no centre is listed with 0, and the warning points to coverage", async () => {
    const result = await countIn([["plot", box(0.1, 0.1, 0.3, 0.3)]]);
    expect(brief(result)).toEqual(["plot  nodata 0"]);
    expect(result.warnings[0].message).toMatch(/"plot".*--rule coverage/);
  });

  test("zones that tile the raster count each pixel once, though borders pass through centres", async () => {
    // Thirds and tenths do not come out even in binary, and one side of the diagonal has a vertex that the other lacks.
    const world = ([x, y]) => [1234.7 + x / 3, 987.1 + y / 3];
    const rings = [
      [
        [0, 0],
        [30, 30],
        [10.5, 30],
        [10.5, 20.5],
        [0, 20.5],
      ],
      [
        [0, 20.5],
        [10.5, 20.5],
        [10.5, 30],
        [0, 30],
      ],
      [
        [0, 0],
        [30, 0],
        [30, 7.5],
        [7.5, 7.5],
      ],
      [
        [7.5, 7.5],
        [30, 7.5],
        [30, 30],
        [17.3, 17.3],
      ],
    ];
    const pixels = Uint16Array.from({ length: 900 }, (_, i) => i);
    const { rows } = await count({
      raster: tiff({ width: 30, height: 30, pixels, transform: [1234.7, 1 / 3, 0, 997.1, 0, -1 / 3] }),
      zones: zonesOf(rings.map((ring, i) => [i, ring.map(world)])),
    });
    expect(rows.map((row) => Number(row.class)).sort((a, b) => a - b)).toEqual([...pixels]);
    expect(total(rows, "pixels")).toBe(900);
  });

  test("--classes lists each class for every zone, and still shows what was not seen", async () => {
    const entries = [
      ["top", box(0, 2, 4, 4)],
      ["dot", box(0.1, 0.1, 0.2, 0.2)],
      ["low", box(1, 0, 4, 2)],
    ];
    const result = await countIn(entries, { classes: [9, 1] });
    expect(brief(result)).toEqual([
      "top  1 4",
      "top  9 0",
      "dot  1 0",
      "dot  9 0",
      "low  1 0",
      "low  9 0",
      "low  nodata 3",
    ]);
    expect(codesOf(result)).toContain("class-absent");
  });

  test("strata cut zones, and ground in none of them, or in two, is reported", async () => {
    const strata = zonesOf([
      ["a", box(-5, 0, 2, 9)],
      ["b", box(1, 0, 3, 9)],
    ]);
    const result = await countIn([["top", box(0, 2, 4, 4)]], { strata, stratumId: "id" });
    expect(brief(result)).toEqual(["top a 1 4", "top b 1 2", "top b 2 2", "top  2 2"]);
    expect(codesOf(result)).toEqual(["strata-overlap", "outside-strata"]);
  });

  test.each([
    [
      [["z", box(10, 10, 12, 13)]],
      /map spans x 0 to 4 and y 0 to 4, and the polygons x 10 to 12 and y 10 to 13/,
    ],
    [
      [
        [
          "z",
          [
            [-9, 3],
            [-9, 19],
            [7, 19],
          ],
        ],
      ],
      /No polygon of zones touches map.tif/,
    ],
    [[["z", box(0, 0, 1e9, 1)]], /feature 1 lies over 500 million pixels/],
  ])("zones that miss the raster are refused", async (entries, message) => {
    await expect(countIn(entries)).rejects.toThrow(message);
  });

  test.each([
    [{ stratumId: "id" }, "--stratum-id needs --strata"],
    [{ strata: zonesOf([]) }, "--strata needs --stratum-id"],
    [{ sheet: "Legend" }, "--sheet needs --legend"],
    [{ classes: 1, nodata: 1 }, "in both --classes and --nodata"],
  ])("options that make no sense together are refused", async (options, message) => {
    await expect(countIn([["z", box(0, 0, 4, 4)]], options)).rejects.toThrow(message);
  });

  test.each(["center", "coverage"])(
    "polygons that all cross each other stop at a host's limit (%s)",
    async (rule) => {
      const slivers = Array.from({ length: 400 }, (_, i) => [
        i,
        [
          [i / 100, 0],
          [4 - i / 99, 4],
          [900 + i, 3.9],
        ],
      ]);
      const options = { raster, zones: zonesOf(slivers), rule };
      await expect(count(options, { limits: { work: rule === "center" ? 2e4 : 4e5 } })).rejects.toThrow(
        "simpler or overlap less",
      );
    },
  );

  test("a class of more than 2³² pixels is exact", async () => {
    const [side, tileSide] = [65_539, 2048];
    const pixels = deflateSync(new Uint8Array(tileSide ** 2).fill(7));
    const tiles = Array.from({ length: 33 * 33 });
    const layout = {
      TileWidth: tileSide,
      TileLength: tileSide,
      TileOffsets: tiles.map(() => 16),
      TileByteCounts: tiles.map(() => pixels.length),
    };
    const huge = tiff({ width: side, height: side, pixels, Compression: 8, ...layout });
    expect(byZone(await countIn([["z", box(0, -side, side, 0)]], { raster: huge })).z).toEqual({
      7: 4_295_360_521,
    });
  });
});

describe("ground area", () => {
  /** Hectares between two parallels and meridians on WGS 84: Snyder's Map Projections (1987), equation 3-12. */
  function quadrangle(west, south, east, north) {
    const e = Math.sqrt(0.0066943799901413165);
    const q = (degrees) => {
      const sine = Math.sin((degrees * Math.PI) / 180);
      return (1 - e ** 2) * (sine / (1 - (e * sine) ** 2) + Math.atanh(e * sine) / e);
    };
    return (6378137 ** 2 * (((east - west) * Math.PI) / 180) * (q(north) - q(south))) / 2e4;
  }
  const ones = (width, height) => ({ width, height, pixels: new Uint8Array(width * height).fill(1) });
  const inDegrees = (bounds) => zonesOf([["z", box(...bounds)]], "EPSG:4326");

  test.each([
    ["degrees", { epsg: 4326, transform: [-103.1, 0.004, 0, 33.1, 0, -0.004] }],
    ["degrees from 0 to 360", { epsg: 4326, transform: [256.9, 0.004, 0, 33.1, 0, -0.004] }],
    ["Web Mercator", { epsg: 3857, transform: [-11_480_000, 400, 0, 3_900_000, 0, -400] }],
    [
      "Web Mercator, in 16 bits",
      {
        epsg: 3857,
        transform: [-11_480_000, 400, 0, 3_900_000, 0, -400],
        pixels: new Int16Array(200 * 200).fill(1),
      },
    ],
    ["UTM", { epsg: 32613, transform: [680_000, 300, 0, 3_660_000, 0, -300] }],
    ["rotated UTM", { epsg: 32613, transform: [660_000, 260, 150, 3_640_000, 150, -260] }],
    ["Albers", { epsg: 5070, transform: [-660_000, 300, 0, 1_130_000, 0, -300] }],
  ])("on a map in %s, hectares are on the ellipsoid, on the map and off it", async (_, placing) => {
    const bounds = [-103, 32, -102, 33];
    const { rows } = await count({
      raster: tiff({ ...ones(200, 200), ...placing }),
      zones: inDegrees(bounds),
      rule: "coverage",
    });
    expect(rows.map((row) => row.class)).toEqual(["1", "outside"]);
    expectClose(total(rows, "hectares"), quadrangle(...bounds), 1e-6);
  });

  test("each class has the area of its own pixels, up to the poles", async () => {
    const pixels = Uint8Array.from({ length: 180 * 90 }, (_, i) => (i < 180 * 15 ? 1 : 2));
    const world = tiff({ width: 180, height: 90, pixels, epsg: 4326, transform: [-180, 2, 0, 90, 0, -2] });
    const hectares = byZone(
      await count({ raster: world, zones: inDegrees([-80, -90, 80, 90]) }),
      "hectares",
    ).z;
    expectClose(hectares[1], quadrangle(-80, 60, 80, 90), 1e-8);
    expectClose(hectares[2], quadrangle(-80, -90, 80, 60), 1e-8);
  });
});

describe("several crossings in one pass", () => {
  const folder = join(root, "test/fixtures/rasters");
  /** Recorded by record.py in that folder. */
  const shapely = JSON.parse(readFileSync(join(folder, "shapely-coverage.json"), "utf8"));
  const toWorld = (ring) => ring.slice(1).map(([x, y]) => [500_000 + 30 * x, 1_800_000 - 30 * y]);
  const names = ["areas", "strata", "segments"];

  async function cross(host = {}) {
    const given = names.map((name) => [
      name,
      zonesOf(Object.entries(shapely.layers[name]).map(([id, rings]) => [id, ...rings.map(toWorld)])),
    ]);
    const context = new JobContext(
      { raster: join(folder, "tiles-lzw.tif"), ...Object.fromEntries(given) },
      { open: openFile, ...host },
    );
    const layers = await Promise.all(names.map((name) => readZones(context, name, "id")));
    return {
      layers,
      counts: await countZones(context, await openMap(context, "raster", {}), {
        rule: "coverage",
        layers: Object.fromEntries(names.map((name, i) => [name, layers[i]])),
        tables: {
          "areas,strata": ["areas", "strata"],
          "segments,areas,strata": ["segments", "areas", "strata"],
        },
      }),
    };
  }

  test("coverage is shapely's where borders coincide and cross within pixels", async () => {
    const { layers, counts } = await cross();
    ["areas,strata", "segments,areas,strata"].forEach((title) => {
      const { zones, starts, classes, pixels, hectares } = counts.tables[title];
      const ids = title.split(",").map((name) => layers[names.indexOf(name)].ids.names);
      expect(pixels).toHaveLength(Object.keys(shapely[title]).length);
      zones[0].forEach((_, cell) => {
        for (let i = starts[cell]; i < starts[cell + 1]; i++) {
          const key = [
            ...zones.map((zone, depth) => ids[depth][zone[cell]]),
            counts.classes[classes[i]],
          ].join();
          expectClose(pixels[i], shapely[title][key], 1e-8, key);
          expectClose(hectares[i], 0.09 * shapely[title][key], 1e-8, key);
        }
      });
    });
    expect(Object.values(counts.overlaps).map((pairs) => pairs.length)).toEqual([0, 2, 1]);
    expectClose(total(counts.overlaps.strata, "pixels"), shapely.strataOverlap);
  });

  test("jobs on one raster and set of zones share counts, unless the counting differs", async () => {
    const known = new Map();
    const cache = async (key, compute) => {
      const text = JSON.stringify(key);
      if (!known.has(text)) known.set(text, structuredClone(await compute()));
      return known.get(text);
    };
    const zones = zonesOf([["z", box(0, 0, 4, 4)]]);
    for (const options of [{ classes: 1 }, { classes: 2 }, {}])
      await count({ raster, zones, ...options }, { cache });
    expect(known.size).toBe(1);
    for (const options of [{ nodata: 1 }, { rule: "coverage" }])
      await count({ raster, zones, ...options }, { cache });
    expect(known.size).toBe(3);
  });
});

describe("the command", () => {
  const example = [
    "count",
    "examples/count/map.tif",
    "--zones",
    "examples/count/counties.geojson",
    "--zone-id",
    "name",
  ];

  test("gives the same result to the last bit on any number of threads, and in memory", async () => {
    const [width, height] = [600, 4000];
    const pixels = Uint8Array.from({ length: width * height }, (_, i) => (i % 1201) % 7);
    const map = writeGeoTiff({ width, height, pixels, west: 7e5, north: 4e6, pixelSize: 30, epsg: 32613 });
    const teeth = Array.from({ length: 6000 }, (_, i) => [
      7e5 + 9000 * (1 + (i % 2)) + i / 7,
      4e6 - i * 20.01,
    ]);
    const zones = zonesOf([["saw", [[699_000, 4e6], ...teeth, [700_900, 3_870_000]]]], "EPSG:32613");
    const cwd = scratch({ "map.tif": map, "zones.geojson": JSON.stringify(zones) });
    const args = ["count", "map.tif", "--zones", "zones.geojson", "--zone-id", "id", "--rule", "coverage"];
    const done = [];
    const { rows } = await count(
      { raster: map, zones, rule: "coverage" },
      { onProgress: (now) => done.push(now.done / now.total) },
    );
    expect(done.length).toBeGreaterThan(10);
    expect(done.at(-1)).toBe(1);
    for (const threads of ["1", "3"])
      expect(resultOf([...args, "--threads", threads], { cwd }).rows).toEqual(rows);
  });

  test("writes a frame that estimate reads", () => {
    const points = "map,truth\n1,1\n1,24\n24,24\n24,24\n61,61\n61,61\n111,111\n111,111\n176,176\n176,176\n";
    const folder = scratch({ "points.csv": points });
    const frame = join(folder, "frame.csv");
    expect(areaframe([...example, "--out", frame]).status).toBe(0);
    const sample = [
      join(folder, "points.csv"),
      "--map",
      "map",
      "--reference",
      "truth",
      "--frame",
      frame,
      "--frame-size",
      "hectares",
    ];
    const { rows } = resultOf(["estimate", "map-accuracy", ...sample]);
    const corn = rows.find((row) => row.variable === "1" && row.estimator === "stratified");
    expectClose(
      corn.estimate,
      total(
        resultOf(example).rows.filter((row) => row.class === "1"),
        "hectares",
      ) / 2,
    );
  });

  test("refuses a bad raster with one message", () => {
    expect(refusalOf(example.with(1, "examples/count/legend.csv"))).toContain("legend.csv is not a GeoTIFF");
  });
});
