/** Wide samples and means, each against a plain loop over the pixels. */
import { memorySource } from "@areaframe/base";
import fc from "fast-check";
import { expect, test } from "vitest";
import { PolygonBuilder } from "../polygons/builder.ts";
import { openRaster } from "../raster/index.ts";
import { tiff } from "../raster/testing/tiff.ts";
import { planCount, preparePartCounter, ZonalTotals } from "./index.ts";
import { box, clip, signedArea } from "./testing/plain.ts";

const settings = { seed: 6, numRuns: Number(process.env.FUZZ_RUNS ?? 120) };
const height = 3;

function layerOf(ring) {
  const builder = new PolygonBuilder("zones");
  builder.ring(ring.flat());
  builder.endPolygon();
  builder.endFeature();
  return { name: "zones", polygons: builder.finish(), zoneOfFeature: Int32Array.of(0) };
}

/** Each ring is a layer and a crossing of its own. Here y is the row. */
async function read({ pixels, nodata, rings, scale, reading }) {
  const bytes = tiff({ width: pixels.length / height, height, pixels, transform: [0, 1, 0, 0, 0, 1] });
  const map = await openRaster([memorySource({ name: "map.tif", bytes })], { warn() {}, nodata });
  const crossings = rings.map((_, layer) => [layer]);
  const plan = planCount(map, rings.map(layerOf), crossings, "coverage", scale, () => {}, reading);
  const totals = new ZonalTotals(plan, "map.tif", () => {});
  const countPart = await preparePartCounter(plan.setup, memorySource, Infinity);
  for (const part of plan.parts) totals.add(countPart(part));
  return totals.finish();
}

/** The pixels that a ring covers, each with its value (NaN for no data), its share and its ground area. */
function covered({ pixels, nodata, scale }, ring) {
  const width = pixels.length / height;
  return Array.from(pixels, (value, i) => {
    const [x, y] = [i % width, Math.floor(i / width)];
    const share = signedArea(clip(box(x, y, x + 1, y + 1), ring));
    const area = share * (scale === 1 ? 1 : scale(x + 0.5, y + 0.5));
    return { value: nodata.includes(value) ? Number.NaN : value, share, area };
  }).filter(({ share }) => share > 1e-9);
}

function expectTallies(counts, layer, cover, rename = (name) => name) {
  const differences = new Map();
  const add = (name, pixels, area) => {
    const [pixelsSoFar, areaSoFar] = differences.get(rename(name)) ?? [0, 0];
    differences.set(rename(name), [pixelsSoFar + pixels, areaSoFar + area]);
  };
  for (const { value, share, area } of cover)
    add(Number.isNaN(value) ? "nodata" : String(value), share, area);
  const { classes, pixels, hectares } = counts.crossings[layer];
  for (const [entry, place] of classes.entries())
    add(counts.classes[place], -pixels[entry], -1e4 * hectares[entry]);
  expect([...differences].filter(([, pair]) => !pair.every((gap) => Math.abs(gap) < 1e-8))).toEqual([]);
}

const types = [
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
];
/** Values at the borders between the kernel's paths. An array's type wraps those that it cannot hold. */
const awkward = [
  0,
  -0,
  1,
  254,
  255,
  256,
  -1,
  -9999,
  65_533,
  65_534,
  65_535,
  65_536,
  2 ** 23,
  2 ** 24,
  Number.NaN,
];
const scales = [1, (_, y) => 1 + y / 10, (x, y) => 1 + x / 700 + y / 10];

const scenes = fc
  .record({
    Type: fc.constantFrom(...types),
    width: fc.constantFrom(1, 7, 16, 33, 130, 521, 2100),
    palette: fc.array(fc.constantFrom(...awkward), { minLength: 1, maxLength: 4 }),
    spread: fc.constantFrom(1, 5, 253, 256, 400),
    marks: fc.nat(2),
    seed: fc.noBias(fc.integer({ min: 1, max: 2 ** 30 })),
    scale: fc.constantFrom(...scales),
  })
  .map(({ Type, width, palette, spread, marks, seed, scale }) => {
    let state = seed;
    const below = (count) => {
      state = (state * 48271) % 2147483647;
      return state % count;
    };
    const draw = () => (below(3) ? below(spread) : palette[below(palette.length)]);
    let last = draw();
    // Long runs of one value take a path of their own.
    const pixels = Type.from({ length: width * height }, () => {
      if (seed % 4 || below(40) === 0) last = draw();
      return last;
    });
    const nodata = [...Type.from(palette.slice(0, marks))].filter((value) => !Number.isNaN(value));
    const slanted = [
      [0.25, 0],
      [width, 0.5],
      [width - 0.25, height],
      [0, height],
    ];
    return { pixels, nodata, scale, rings: [slanted, box(0, 1, Math.ceil(width / 3), 2)] };
  });

test("samples of every type are counted as a plain loop counts them", () =>
  fc.assert(
    fc.asyncProperty(scenes, async (scene) =>
      expectTallies(await read(scene), 0, covered(scene, scene.rings[0])),
    ),
    settings,
  ));

test("means, extremes and the ground with data are those of a plain loop", () =>
  fc.assert(
    fc.asyncProperty(scenes, async (scene) => {
      const counts = await read({ ...scene, reading: "means" });
      for (const [layer, ring] of scene.rings.entries()) {
        const cover = covered(scene, ring);
        expectTallies(counts, layer, cover, (name) => (name === "nodata" ? name : "1"));
        const seen = cover.filter(({ value }) => !Number.isNaN(value));
        const [[mean], [least], [greatest]] = Object.values(counts.crossings[layer].values);
        if (seen.length === 0) {
          expect(mean).toBeNaN();
          continue;
        }
        const values = seen.map(({ value }) => value + 0);
        const total = (term) => seen.reduce((sum, pixel) => sum + term(pixel), 0);
        const expected = total(({ value, area }) => value * area) / total(({ area }) => area);
        expect([least, greatest]).toEqual([Math.min(...values), Math.max(...values)]);
        expect(Math.abs(mean - expected)).toBeLessThanOrEqual(1e-10 * Math.max(greatest, -least));
      }
    }),
    settings,
  ));
