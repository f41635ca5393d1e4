import { expect, test } from "vitest";
import { Random } from "../statistics/index.ts";
import { unsampledSquares } from "./gaps.ts";

const across = 64;

/** Whether even land, with points at these places in the unit square, is found to have a gap. */
function hasGap(places) {
  const found = Array(across ** 2).fill(0);
  for (const [x, y] of places) found[Math.floor(y * across) * across + Math.floor(x * across)]++;
  return unsampledSquares(Array(across ** 2).fill(places.length / across ** 2), found).length > 0;
}

test("random and systematic points leave no gap, and a margin of a fifth of the land is one", () => {
  const random = new Random(1);
  const scattered = (n) => Array.from({ length: n }, () => [random.uniform(), random.uniform()]);
  for (let replicate = 0; replicate < 15; replicate++) {
    for (const n of [30, 600, 5000]) expect(hasGap(scattered(n))).toBe(false);
    const [[east, south]] = scattered(1);
    const grid = Array.from({ length: 625 }, (_, i) => [
      ((i % 25) + east) / 25,
      (Math.floor(i / 25) + south) / 25,
    ]);
    expect(hasGap(grid)).toBe(false);
    expect(hasGap(scattered(600).map((place) => place.map((own) => 0.053 + 0.894 * own)))).toBe(true);
  }
});
