import { memorySource } from "@areaframe/base";
import fc from "fast-check";
import { expect, test } from "vitest";
import { PolygonBuilder } from "../polygons/builder.ts";
import { openRaster, writeGeoTiff } from "../raster/index.ts";
import { tiff } from "../raster/testing/tiff.ts";
import { CellSums } from "./cell-sums.ts";
import { planCount, preparePartCounter, ZonalTotals } from "./index.ts";
import { box, clip, holds, signedArea } from "./testing/plain.ts";

const classAt = (x, y) => (x * 7 + y * 3 + ((x * y) % 5)) % 4;
const pixelsOf = (width, height) =>
  Uint8Array.from({ length: width * height }, (_, i) => classAt(i % width, Math.floor(i / width)));
const open = (bytes) => openRaster([memorySource({ name: "map.tif", bytes })], { warn() {} });

const [width, height] = [9, 7];
/** Here y is the row. */
const small = await open(
  tiff({ width, height, pixels: pixelsOf(width, height), transform: [0, 1, 0, 0, 0, 1] }),
);
const nameAt = (x, y) => (x < 0 || y < 0 || x >= width || y >= height ? "outside" : classAt(x, y));

function layerOf(polygons) {
  const builder = new PolygonBuilder("zones");
  for (const polygon of polygons) {
    for (const ring of polygon) builder.ring(ring.flat());
    builder.endPolygon();
    builder.endFeature();
  }
  return { name: "zones", polygons: builder.finish(), zoneOfFeature: Int32Array.from(polygons.keys()) };
}

/** The pixels of the crossing of all the layers, by "zone,zone,class". */
async function count(map, layers, rule) {
  const plan = planCount(map, layers.map(layerOf), [[...layers.keys()]], rule, 1, () => {});
  const totals = new ZonalTotals(plan, "map.tif", () => {});
  const countPart = await preparePartCounter(plan.setup, memorySource, Infinity);
  for (const part of plan.parts) totals.add(countPart(part));
  const { classes: names, crossings } = totals.finish();
  const [{ zones, starts, classes, pixels }] = crossings;
  const found = new Map();
  zones[0].forEach((_, cell) => {
    for (let i = starts[cell]; i < starts[cell + 1]; i++)
      found.set([...zones.map((zone) => zone[cell]), names[classes[i]]].join(), pixels[i]);
  });
  return found;
}

/** Adds up what `visit` says of each pixel on and around the small map. */
function overPixels(visit) {
  const sums = new Map();
  for (let y = -4; y < 12; y++) {
    for (let x = -4; x < 14; x++) {
      visit(x, y, (zones, pixels) => {
        const key = [...zones, nameAt(x, y)].join();
        sums.set(key, (sums.get(key) ?? 0) + pixels);
      });
    }
  }
  return sums;
}

function expectSameAreas(found, expected) {
  for (const key of new Set([...found.keys(), ...expected.keys()]))
    expect(Math.abs((found.get(key) ?? 0) - (expected.get(key) ?? 0)), key).toBeLessThan(1e-8);
}

const settings = { seed: 2, numRuns: 150 };
/** Points on a lattice of 1/n. A coarse one makes edges coincide, lie level and pass through corners and centres. */
const pointsOn = (n) =>
  fc
    .noBias(fc.tuple(fc.integer({ min: -3 * n, max: 12 * n }), fc.integer({ min: -3 * n, max: 10 * n })))
    .map(([x, y]) => [x / n, y / n]);
const polygonsOn = (n) =>
  fc.array(fc.array(pointsOn(n), { minLength: 3, maxLength: 9 }), { minLength: 1, maxLength: 2 });
const layersOf = (polygon) =>
  fc.array(fc.array(polygon, { minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 3 });

test.each([99_991, 2])("spans count what a point-in-polygon test does, with vertices at steps of 1/%i", (n) =>
  fc.assert(
    fc.asyncProperty(layersOf(polygonsOn(n)), async (layers) => {
      const expected = overPixels((x, y, add) => {
        // A centre on a border belongs to the zone on its west, or else its south.
        const inside = layers.map((layer) =>
          [...layer.keys()].filter((i) => holds(layer[i], x + 0.5 - 2e-6, y + 0.5 - 2.71e-7)),
        );
        const cells = inside.slice(1).reduce(
          (sofar, zones) =>
            sofar.flatMap((cell) => (zones.length ? zones : [-1]).map((zone) => [...cell, zone])),
          inside[0].map((zone) => [zone]),
        );
        for (const cell of cells) add(cell, 1);
      });
      expect(await count(small, layers, "center")).toEqual(expected);
    }),
    settings,
  ),
);

test("zones across many tiles and parts count what a point-in-polygon test does", async () => {
  const [across, down] = [560, 530];
  const raster = {
    width: across,
    height: down,
    pixels: pixelsOf(across, down),
    west: 0,
    north: 0,
    pixelSize: 1,
    epsg: 5070,
  };
  const rings = fc.sample(fc.array(pointsOn(99_991), { minLength: 5, maxLength: 7 }), {
    seed: 3,
    numRuns: 2,
  });
  const polygons = rings.map((ring) => [ring.map(([x, y]) => [(x + 3) * 37, (y + 3) * -40])]);
  const expected = new Map();
  for (let i = 0; i < across * down; i++) {
    const [x, y] = [i % across, Math.floor(i / across)];
    polygons.forEach((polygon, zone) => {
      const key = `${zone},${classAt(x, y)}`;
      if (holds(polygon, x + 0.5, -y - 0.5)) expected.set(key, (expected.get(key) ?? 0) + 1);
    });
  }
  expect(expected.size).toBe(8);
  expect(await count(await open(writeGeoTiff(raster)), [polygons], "center")).toEqual(expected);
});

test.each(["center", "coverage"])(
  "a long strip of any narrow width is counted exactly, by %s",
  async (rule) => {
    const [across, down] = [70, 250];
    const pixels = pixelsOf(across, down);
    const map = await open(tiff({ width: across, height: down, pixels, transform: [0, 1, 0, 0, 0, 1] }));
    for (let wide = 1; wide <= 66; wide++) {
      const expected = new Map();
      pixels.forEach((value, i) => {
        if (i % across >= 3 && i % across < 3 + wide)
          expected.set(`0,${value}`, (expected.get(`0,${value}`) ?? 0) + 1);
      });
      expect(await count(map, [[[box(3, 0, 3 + wide, down)]]], rule), `${wide} wide`).toEqual(expected);
    }
  },
);

const trianglesOn = (n) =>
  fc
    .tuple(pointsOn(n), pointsOn(n), pointsOn(n))
    .filter((ring) => signedArea(ring) !== 0)
    .map((ring) => (signedArea(ring) > 0 ? ring : ring.toReversed()));

test.each([99_991, 3, 1])("coverage of zones by strata is what clipping gives, at steps of 1/%i", (n) =>
  fc.assert(
    fc.asyncProperty(
      fc.array(trianglesOn(n), { minLength: 1, maxLength: 3 }),
      trianglesOn(n),
      async (zones, other) => {
        // The first zone is also a stratum, so that their borders coincide.
        const strata = [zones[0], other];
        const expected = overPixels((x, y, add) => {
          zones.forEach((zone, index) => {
            const piece = clip(box(x, y, x + 1, y + 1), zone);
            const [first, second] = strata.map((stratum) => clip(piece, stratum));
            add([index, 0], signedArea(first));
            add([index, 1], signedArea(second));
            add(
              [index, -1],
              signedArea(piece) - signedArea(first) - signedArea(second) + signedArea(clip(first, other)),
            );
          });
        });
        const layers = [zones, strata].map((rings) => rings.map((ring) => [ring]));
        expectSameAreas(await count(small, layers, "coverage"), expected);
      },
    ),
    { ...settings, numRuns: 80 },
  ),
);

test("coverage adds up to the polygon's area, however small it is and whatever crosses it", () => {
  const radii = fc.array(fc.integer({ min: 10, max: 100 }), { minLength: 3, maxLength: 80 });
  const scales = fc.constantFrom(1e-5, 1e-3, 0.01, 0.1, 4);
  return fc.assert(
    fc.asyncProperty(
      pointsOn(99_991),
      radii,
      scales,
      polygonsOn(99_991),
      async ([x, y], lengths, scale, stratum) => {
        const star = (size) =>
          lengths.map((length, i) => {
            const angle = (2 * Math.PI * i) / lengths.length;
            return [length * size * Math.cos(angle), length * size * Math.sin(angle)];
          });
        const rings = [star(scale), star(scale / 3)];
        const zone = rings.map((ring) => ring.map(([dx, dy]) => [x + dx, y + dy]));
        const found = await count(small, [[zone], [stratum]], "coverage");
        const total = [...found.values()].reduce((sum, pixels) => sum + pixels, 0);
        expect(total / (signedArea(rings[0]) - signedArea(rings[1]))).toBeCloseTo(1, 5);
      },
    ),
    settings,
  );
});

test("sums stay exact when they are merged on the way to save memory", () => {
  const sums = new CellSums();
  const times = 150_000;
  for (let part = 0; part < 30; part++) {
    const cell = part % 3;
    const tallies = new Float64Array(2 * times).map((_, at) => [0, 4 - ((at >> 2) % 5), 1, cell + 1][at % 4]);
    sums.add(cell, tallies, 0, tallies.length);
    sums.tidy(3, 5);
    expect(sums.length).toBeLessThan(2 ** 20);
  }
  const { starts, classes, pixels, areas } = sums.merged(
    Int32Array.of(2, 1, 0),
    Int32Array.of(0, 1, 2, 3, 4),
  );
  expect([...starts]).toEqual([0, 5, 10, 15]);
  expect([...classes.subarray(5, 10)]).toEqual([0, 1, 2, 3, 4]);
  expect(new Set(pixels)).toEqual(new Set([times]));
  expect([areas[0], areas[5], areas[14]]).toEqual([3 * times, 2 * times, times]);
});
