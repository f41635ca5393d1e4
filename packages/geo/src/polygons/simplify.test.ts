import fc from "fast-check";
import { expect, test } from "vitest";
import { simplifyRing } from "./simplify.ts";

test("a square keeps its corners, and loses what lies along its sides", () => {
  const ring = Float64Array.of(0, 0, 5, 0.1, 10, 0, 10, 10, 7, 9.9, 0, 10, 0, 4);
  expect(simplifyRing(ring, 0.2)).toEqual([0, 0, 10, 0, 10, 10, 0, 10]);
  expect(simplifyRing(ring, 0.05)).toEqual([0, 0, 5, 0.1, 10, 0, 10, 10, 7, 9.9, 0, 10]);
});

test("a sliver stays a ring", () => {
  expect(simplifyRing(Float64Array.of(0, 0, 10, 0, 5, 0.01), 1)).toEqual([0, 0, 10, 0, 5, 0.01]);
});

test("no vertex of a wavy ring lies farther than the tolerance from what is kept", () => {
  const radii = fc.array(fc.double({ min: 8, max: 10, noNaN: true }), { minLength: 8, maxLength: 60 });
  fc.assert(
    fc.property(radii, fc.double({ min: 0.01, max: 2, noNaN: true }), (lengths, tolerance) => {
      const points = lengths.map((r, i) =>
        [Math.cos, Math.sin].map((f) => r * f((2 * Math.PI * i) / lengths.length)),
      );
      const kept = simplifyRing(Float64Array.from(points.flat()), tolerance);
      // Walks the simplified ring in steps of at most 0.02.
      const walked = [];
      for (let at = 0; at < kept.length; at += 2)
        for (let share = 0; share < 1; share += 0.001)
          walked.push(
            [0, 1].map((i) => (1 - share) * kept[at + i] + share * kept[(at + 2 + i) % kept.length]),
          );
      for (const [x, y] of points)
        expect(walked.some(([u, v]) => Math.hypot(u - x, v - y) <= tolerance + 0.01)).toBe(true);
    }),
    { seed: 1, numRuns: 25 },
  );
});
