import fc from "fast-check";
import { expect, test } from "vitest";
import { CrossingFinder } from "./crossing.ts";
import { nestRings } from "./nest-rings.ts";
import { box, collection, polygon, readObject } from "./testing/layers.ts";

const finder = new CrossingFinder();
const crossing = (values) => finder.within(Float64Array.from(values), 0, values.length);

test.each([
  ["a bow tie", [0, 0, 2, 2, 2, 0, 0, 2], [1, 1]],
  ["a bow tie with a vertex on the other edge", [0, 0, 1, 1, 2, 2, 2, 0, 0, 2], [1, 1]],
  ["a bow tie with its knot as a vertex twice", [0, 0, 1, 1, 2, 2, 2, 0, 1, 1, 0, 2], [1, 1]],
  ["a five-pointed star", [0, 3, 8, 3, 1, -1, 3, 7, 7, -1], [2, 3]],
  ["two lobes that touch", [0, 0, 1, 1, 2, 0, 2, 2, 1, 1, 0, 2], undefined],
  ["an inverted hole", [0, 0, 2, 0, 1, 2, 3, 2, 2, 0, 4, 0, 4, 4, 0, 4], undefined],
  ["a U with edges in line", [0, 0, 3, 0, 3, 3, 2, 3, 2, 1, 1, 1, 1, 3, 0, 3], undefined],
])("%s", (_, ring, expected) => expect(crossing(ring)).toEqual(expected));

test("agrees with a comparison of every pair of edges", () => {
  const side = (a, b, c) => Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
  const outcomes = new Set();
  const agrees = (count, seed, noise) => {
    // A thin horseshoe, shaken so that its two sides sometimes meet.
    const points = Array.from({ length: 2 * count }, (_, i) => {
      const angle = (5 * (i < count ? i : 2 * count - 1 - i)) / count;
      const radius = (i < count ? 10 : 9) + noise * Math.sin(seed + 7.3 * i * i);
      return [radius * Math.cos(angle + i * 1e-5), radius * Math.sin(angle + i * 1e-5)];
    });
    const edges = points.map((point, i) => [point, points[(i + 1) % points.length]]);
    const crosses = edges.some(([a, b]) =>
      edges.some(([c, d]) => side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0),
    );
    outcomes.add(crosses);
    expect(Array.isArray(crossing(points.flat()))).toBe(crosses);
  };
  fc.assert(
    fc.property(fc.integer({ min: 3, max: 60 }), fc.nat(1000), fc.constantFrom(0.3, 0.51, 0.55), agrees),
    { seed: 1, numRuns: 200 },
  );
  expect(outcomes.size).toBe(2);
});

test("checks a winding border of 100,000 vertices, and gives up on a contrived one", () => {
  const wavy = Array.from({ length: 100_000 }, (_, i) => [
    i + 1,
    50 + 40 * Math.sin(i) + 5000 * Math.sin(i / 9000) ** 2,
  ]);
  expect(crossing([0, 0, ...wavy.flat(), 100_001, 0])).toBeUndefined();
  const slantedComb = Array.from({ length: 20_000 }, (_, i) => (i % 2 ? [i + 1e6, 1e6] : [i, 0]));
  expect(crossing([...slantedComb.flat(), 3e6, -1])).toBe("unknown");
});

test("warns of a hole outside its outline, and names no more than five features", async () => {
  const astray = polygon(box(0, 0, 1, 1), box(2, 2, 3, 3));
  const { warnings } = await readObject(collection(...Array(7).fill(astray)));
  expect(warnings).toMatchObject([
    { code: "hole-outside", message: expect.stringContaining("feature 5 and 2 others have") },
  ]);
});

const parts = (...rings) => ({ type: "MultiPolygon", coordinates: rings.map((ring) => [ring]) });
const ell = [
  [0, 0],
  [6, 0],
  [6, 2],
  [2, 2],
  [2, 6],
  [0, 6],
];
const islands = Array.from({ length: 30 }, (_, i) => box(2 * i, 10, 2 * i + 1, 11));

test.each([
  ["overlapping parts", parts(box(0, 0, 2, 2), box(1, 1, 3, 3)), "(2, 1)"],
  ["a hole across a border, within its bounds", polygon(ell, box(1, 1, 3, 3)), "(3, 2)"],
  ["overlapping holes", polygon(box(0, 0, 9, 9), box(1, 1, 3, 3), box(2, 2, 4, 4)), "(3, 2)"],
  [
    "parts that cross at vertices",
    parts(box(0, 0, 2, 2), [
      [1, 1],
      [2, 0.5],
      [3, 1],
      [2, 1.5],
    ]),
    "(2, 0.5)",
  ],
  ["one overlap among many parts", parts(...islands, box(40.5, 10.5, 41.5, 12)), "(41, 10.5)"],
  ["parts that share a corner or an edge", parts(box(0, 0, 1, 1), box(1, 1, 2, 2), box(1, 0, 2, 1))],
  [
    "a hole that touches its outline",
    polygon(box(0, 0, 4, 4), [
      [0, 2],
      [2, 1],
      [2, 3],
    ]),
  ],
  ["many parts that lie apart", parts(...islands)],
])("rings of one feature: %s", async (_, geometry, point) => {
  const message = expect.stringContaining(`feature 1 at ${point} has rings that cross each other`);
  expect((await readObject(geometry)).warnings).toEqual(point ? [{ code: "rings-crossing", message }] : []);
});

test("checks 20,000 holes in a long border, and gives up on 1,000 rings within rings", () => {
  const ring = (points) => Float64Array.from(points.flat());
  const border = Array.from({ length: 40_000 }, (_, i) => [i, 2 + (i % 2)]);
  const holes = Array.from({ length: 20_000 }, (_, i) => ring(box(i + 0.1, 0, i + 0.9, 1).slice(1)));
  expect(finder.between([ring([...border, [40_000, -1], [0, -1]]), ...holes])).toBeUndefined();
  expect(
    finder.between(holes.slice(0, 1000).map((_, i) => ring(box(-i - 1, -i - 1, i + 1, i + 1).slice(1)))),
  ).toBe("unknown");
});

test("gives up on a feature of over 7,000,000 vertices", () => {
  expect(finder.between([new Float64Array(14_000_000), new Float64Array(6)])).toBe("unknown");
});

test("a shapefile's ring that runs as a hole but lies in no outline is an outline", () => {
  const corner = Float64Array.of(0, 0, 0, 9, 1, 9, 1, 1, 9, 1, 9, 0);
  const island = Float64Array.from(box(4, 4, 5, 5).flat());
  const hole = Float64Array.of(0, 0, 0.5, 0.2, 0.2, 0.5);
  expect(nestRings([island, hole, corner], () => {})).toEqual([[corner, hole], [island]]);
});
