import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { memorySource, wholeFile } from "@areaframe/base";
import { Candidates } from "@areaframe/geo/points";
import { openRaster } from "@areaframe/geo/raster";
import { describe, expect, test } from "vitest";
import { shared, testNeeding } from "../../../../test/support/needs.ts";
import { tiff } from "../../../geo/src/raster/testing/tiff.ts";
import { readDirectories } from "../../../geo/src/raster/tiff-directory.ts";
import { classFields, tiffHead } from "../../../geo/src/raster/tiff-head.ts";
import { count } from "../count/jobs.ts";
import { JobContext } from "../framework/context.ts";
import { performJob, runJob } from "../framework/run-job.ts";
import { deriveMap } from "../land/derived.ts";
import { openMap } from "../land/map.ts";
import { passOver } from "../land/pass.ts";
import { filesOf, plainClasses, plainValues, randomCase } from "../land/testing/plain-rules.ts";
import { task as pointsTask } from "../points/task.ts";
import { overlay } from "./jobs.ts";

const opened = (bytes) => openRaster([memorySource({ name: "out.tif", bytes })], { warn() {} });
const layersOf = (layers) => Object.fromEntries(layers.map((layer) => [layer.name, filesOf(layer)]));
const row = (name, values, more) => ({
  name,
  width: values.length,
  height: 1,
  pixels: Uint8Array.from(values),
  nodata: 0,
  ...more,
});
const pixelsByName = ({ rows }) =>
  Object.fromEntries(rows.map((own) => [own.className ?? own.class, own.pixels]));
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

/** A file's pixels, unpacked by zlib, which also checks each tile's sum. */
async function pixelsOf(bytes) {
  const { width, height, tiles } = await opened(bytes);
  const { offsets, sizes, bits } = tiles[0].band;
  const blocks = Array.from(
    offsets,
    (at, i) => new Uint8Array(inflateSync(bytes.subarray(at, at + sizes[i]))),
  );
  const samples = blocks.map((block) => (bits === 8 ? block : new Uint16Array(block.buffer)));
  return new Uint16Array(width * height).map((_, at) => {
    const [x, y] = [at % width, Math.floor(at / width)];
    return samples[(y >> 9) * Math.ceil(width / 512) + (x >> 9)][(y % 512) * 512 + (x % 512)];
  });
}

async function made(options, host = { formats: ["tif"] }) {
  const { result, files } = await performJob(overlay, options, host);
  return { result, bytes: wholeFile(await files.tif()) };
}

function firstDifference(found, expected) {
  const at = found.findIndex((value, i) => value !== expected[i]);
  return at < 0 ? undefined : { at, found: found[at], expected: expected[at] };
}

describe("random rules give a plain twin's pixels", () => {
  test.each([
    ["windows", 11, 1030, 40],
    ["windows", 12, 530, 140],
    ["parts", 13, 30, 2100],
    ["parts", 14, 30, 2100],
    ["parts", 15, 30, 2100],
    ["wide strips", 16, 4200, 20],
    ["wide strips", 17, 4200, 20],
  ])("across %s: seed %i", async (_, seed, width, height) => {
    const { layers, rules } = randomCase(seed, width, height);
    if (width > 4096) Object.assign(layers[0], { block: undefined, split: 0 });
    const { bytes } = await made({ layers: layersOf(layers), class: rules.map(({ text }) => text) });
    expect(firstDifference(await pixelsOf(bytes), plainClasses(layers, rules))).toBeUndefined();
  });
});

test("a buffer of any reach is a square, cut at the map's edges", async () => {
  const [width, height, x, y] = [700, 300, 500, 40];
  const pixels = new Uint8Array(width * height).fill(1).fill(2, y * width + x, y * width + x + 1);
  for (const reach of [1, 63, 64, 130, 250]) {
    const result = await runJob(overlay, {
      layers: layersOf([{ name: "a", width, height, pixels }]),
      class: `x: near(a = 2, ${reach})`,
    });
    const side = (at, size) => Math.min(at + reach, size - 1) - Math.max(at - reach, 0) + 1;
    expect(pixelsByName(result).x).toBe(side(x, width) * side(y, height));
  }
});

describe("with no rules", () => {
  test.each([21, 22, 23])("the rows and the map have each combination of values: seed %i", async (seed) => {
    const { layers } = randomCase(seed, 40, 1100);
    const values = layers.map((layer) => plainValues(layers, layer));
    const keys = Array.from(values[0], (_, at) => values.map((own) => own[at]).join()).map((key) =>
      key.includes("NaN") ? "" : key,
    );
    const { result, bytes } = await made({ layers: layersOf(layers) });
    const expected = {};
    for (const key of keys) expected[key] = (expected[key] ?? 0) + 1;
    const keyOf = (own) => Object.values(own.values ?? {}).join();
    expect(Object.fromEntries(result.rows.map((own) => [keyOf(own), own.pixels]))).toEqual(expected);
    const classes = new Map(result.rows.map((own) => [keyOf(own), Number(own.class) || 0]));
    expect(
      firstDifference(
        await pixelsOf(bytes),
        keys.map((key) => classes.get(key)),
      ),
    ).toBeUndefined();
  });

  test.each([254, 255, 600])("%i combinations are numbered in order, and saved", async (length) => {
    const numbers = Array.from({ length }, (_, i) => length - i);
    const layers = [
      row(
        "a",
        numbers.map((n) => 1 + (n >> 4)),
      ),
      row(
        "b",
        numbers.map((n) => 1 + (n % 16)),
      ),
    ];
    expect([...(await pixelsOf((await made({ layers: layersOf(layers) })).bytes))]).toEqual(numbers);
  });

  test("a layer of amounts is refused", async () => {
    const layers = layersOf([row("a", [1]), row("cover", [0], { pixels: Float32Array.of(0.5) })]);
    await expect(runJob(overlay, { layers })).rejects.toThrow(
      '"cover" holds the value 0.5, so it is a map of amounts',
    );
  });
});

describe("the saved map", () => {
  const { layers, rules } = randomCase(31, 600, 60);
  const ring = [
    [100.2, -10],
    [580, -20.4],
    [530, -55],
    [100.2, -10],
  ];
  const areas = {
    type: "FeatureCollection",
    crs: { type: "name", properties: { name: "EPSG:5070" } },
    features: [
      { type: "Feature", properties: { name: "A" }, geometry: { type: "Polygon", coordinates: [ring] } },
    ],
  };
  const options = { layers: layersOf(layers), class: rules.map(({ text }) => text), areas, areaId: "name" };

  test("is cut to the areas, where count finds the same rows and names with no sidecar", async () => {
    const { result, bytes } = await made(options);
    const raster = { name: "strata.tif", bytes };
    expect((await runJob(count, { raster, areas, areaId: "name" })).rows).toEqual(result.rows);
    const whole = pixelsByName(await runJob(count, { raster }));
    expect({ ...whole, nodata: 0 }).toEqual({ ...pixelsByName(result), nodata: 0 });
  });

  test("gives the same draw as the map that was never saved", async () => {
    const { bytes } = await made({ ...options, areas: undefined, areaId: undefined });
    const context = new JobContext({ ...options.layers, saved: { name: "strata.tif", bytes } }, {});
    const open = async (name) => ({ name, map: await openMap(context, name, {}) });
    const derived = await deriveMap(
      context,
      await Promise.all(layers.map(({ name }) => open(name))),
      options.class,
    );
    const drawn = [];
    for (const map of [derived, (await open("saved")).map]) {
      const candidates = new Candidates(() => 20);
      const pass = {
        task: pointsTask,
        extra: { seed: 5, mostInClass: 20, mostByClass: [] },
        label: "",
        collect: (part) => candidates.add(part.candidates),
      };
      await passOver(context, map, { layers: [undefined], crossings: [[0]], rule: "center" }, pass, () => {});
      drawn.push(rules.flatMap((_, place) => candidates.lowest([place + 1], 20)));
    }
    expect(drawn[0].length).toBeGreaterThan(20);
    expect(drawn[0]).toEqual(drawn[1]);
  });

  test("is the same when it is asked for afterwards", async () => {
    expect(Buffer.compare((await made(options, {})).bytes, (await made(options)).bytes)).toBe(0);
  });

  test.each(["EPSG:32633", "EPSG:4326", "+proj=laea +lat_0=12 +lon_0=34 +ellps=GRS80"])(
    "keeps a system that was given: %s",
    async (rasterCrs) => {
      const layers = layersOf([row("a", [1, 2])]);
      const { crs } = await opened((await made({ layers, rasterCrs })).bytes);
      expect(crs.definition).toBe(
        (await openRaster([memorySource(layers.a[0])], { warn() {}, crs: rasterCrs })).crs.definition,
      );
    },
  );

  test("takes its place from a VRT", async () => {
    const source = '<SimpleSource><SourceFilename relativeToVRT="1">a0.tif</SourceFilename></SimpleSource>';
    const text = `<VRTDataset rasterXSize="2" rasterYSize="1"><SRS>EPSG:32633</SRS><GeoTransform>5e5,10,0,4e6,0,-10</GeoTransform><VRTRasterBand band="1">${source}</VRTRasterBand></VRTDataset>`;
    const { bytes } = await made({
      layers: { a: [{ name: "a.vrt", bytes: Buffer.from(text) }, ...filesOf(row("a", [7, 3]))] },
    });
    expect(await opened(bytes)).toMatchObject({
      crs: { name: "EPSG:32633" },
      transform: [5e5, 10, 0, 4e6, 0, -10],
    });
    expect([...(await pixelsOf(bytes))]).toEqual([2, 1]);
  });

  test("is a BigTIFF once a tile ends past 4 GB", () => {
    const fields = classFields({ width: 1024, height: 512, bits: 8, tileSide: 512 });
    for (const [start, version] of [
      [2 ** 32 - 1000, 42],
      [2 ** 32 - 100, 43],
    ]) {
      const head = tiffHead(fields, [0, start], Uint32Array.of(10, 10));
      expect(head[2]).toBe(version);
      const [image] = readDirectories(memorySource({ name: "head", bytes: head }));
      expect([...image.numbers("TileOffsets")]).toEqual([head.length, head.length + start]);
    }
  });
});

describe("layers", () => {
  const pair = layersOf([row("a", [1, 1, 2, 2]), row("b", [1, 0, 2, 3])]);

  test("gaps and empty rules are warned of, and are no data", async () => {
    const result = await runJob(overlay, { layers: pair, class: ["same: a = b", "none: a = 9"] });
    expect(pixelsByName(result)).toEqual({ same: 2, nodata: 2 });
    expect(codesOf(result)).toEqual(["class-absent", "land-unclassed", "land-unclassed"]);
    expect(result.details.picture.rows).toEqual(["1 0 1 0"]);
  });

  test("a finer one is warned of, and a coarser one is not", async () => {
    const fine = { name: "fine", width: 4, height: 2, pixels: new Uint8Array(8), size: 0.5 };
    expect(codesOf(await runJob(overlay, { layers: layersOf([row("a", [1, 2]), fine]) }))).toEqual([
      "finer-layer",
    ]);
    expect(codesOf(await runJob(overlay, { layers: layersOf([fine, row("a", [1, 2])]) }))).toEqual([]);
  });

  test("--nodata is for one layer, or for all that can hold it", async () => {
    const layers = { ...pair, c: filesOf(row("c", [0, 0, 0, 0], { pixels: Int16Array.of(5, 5, 5, -9999) })) };
    const result = await runJob(overlay, { layers, nodata: "-9999,b=none,a=2" });
    expect(pixelsByName(result)).toEqual({ "1 → 0 → 5": 1, "1 → 1 → 5": 1, nodata: 2 });
    await expect(runJob(overlay, { layers, nodata: "d=1" })).rejects.toThrow('names the layer "d"');
  });

  test("a band, a scale and a legend's names are read", async () => {
    const GdalMetadata = '<GDALMetadata><Item name="SCALE" sample="1" role="scale">0.1</Item></GDALMetadata>';
    const bytes = tiff({
      width: 3,
      height: 1,
      pixels: Uint8Array.of(1, 3, 1, 4, 2, 9),
      SamplesPerPixel: 2,
      GdalMetadata,
    });
    const layers = { kind: { name: "stack.tif#1", bytes }, green: { name: "stack.tif#2", bytes } };
    const legend = [{ value: 1, name: "Forest" }];
    const result = await runJob(overlay, {
      layers,
      legend,
      class: ['dense: kind = "forest" and green > 0.3', "rest"],
    });
    expect(result.details.picture.rows).toEqual(["2 1 2"]);
    expect(result.details.options.layers).toEqual(["kind=stack.tif#1", "green=stack.tif#2"]);
    await expect(runJob(overlay, { layers, legend, class: 'x: kind = "Forrest"' })).rejects.toThrow(
      'Did you mean "Forest"?',
    );
  });
});

describe("real maps", () => {
  const file = (path) => ({ name: path, bytes: readFileSync(shared(`data/landcover/${path}`)) });

  testNeeding("../shared")("New Guinea's loss and its buffer are numpy's", async () => {
    const layers = {
      before: file("new-guinea/landcover2001.tif"),
      after: file("new-guinea/landcover2015.tif"),
    };
    const rules = [
      "loss: before = 2 and after != 2",
      "buffer: before = 2 and near(loss, 2)",
      "forest: before = 2",
      "other",
    ];
    const result = await runJob(overlay, { layers, class: rules });
    expect(pixelsByName(result)).toMatchObject({
      loss: 83_252,
      buffer: 189_840,
      forest: 7_798_386,
      other: 1_286_768,
    });
  });

  testNeeding("../shared")(
    "PRODES on the Sentinel-2 map's grid is that of gdalwarp -r near -et 0",
    async () => {
      const layers = {
        map: file("rondonia/sits_s2_class_2021.tif"),
        prodes: file("rondonia/prodes_2021_wide.tif"),
      };
      const { rows } = await runJob(overlay, { layers });
      const inForest = rows
        .filter(({ values }) => values.map === "4")
        .map(({ values, pixels }) => [values.prodes, pixels]);
      expect(Object.fromEntries(inForest)).toEqual({
        1: 594_911,
        3: 1849,
        8: 102,
        11: 276,
        16: 675,
        17: 1139,
        27: 6553,
        29: 2105,
        32: 11_910,
        33: 9957,
      });
    },
  );
});
