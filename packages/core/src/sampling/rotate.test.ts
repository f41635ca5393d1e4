import { expect, test } from "vitest";
import { Random } from "../statistics/index.ts";
import { placesOnPlane, rotate } from "./index.ts";

/** The samples of some years from one stratum, the first being a simple random one. */
function years(size, sampleSizes, keep, random, places) {
  const members = [Int32Array.from({ length: size }, (_, unit) => unit)];
  let since = new Int32Array(size);
  return sampleSizes.map((n, year) => {
    const round = year + 1;
    const units = year
      ? [...rotate({ members, sampleSizes: [n], since, round, keep, places }, random)]
      : random.sample(size, n);
    since = since.map((first, unit) => (units.includes(unit) ? first || round : 0));
    return units;
  });
}

const overlaps = (samples) =>
  samples.slice(1).map((units, year) => units.filter((unit) => samples[year].includes(unit)).length);

test("in a later year, each of the 35 samples of 3 from 7 is as likely as any other", () => {
  const random = new Random(1);
  const counts = new Map();
  for (let i = 0; i < 14_000; i++) {
    const key = years(7, [3, 4, 2, 3], 0.6, random)[3].join();
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  expect(counts.size).toBe(35);
  // R: qchisq(0.999, 34)
  expect([...counts.values()].reduce((total, count) => total + (count - 400) ** 2 / 400, 0)).toBeLessThan(
    65.2,
  );
});

test("a balanced rotation gives each unit the same chance", () => {
  const random = new Random(2);
  const places = placesOnPlane([0, 1, 2, 3, 10, 11, 30, 70], [0, 0, 5, 0, 0, 1, 0, 9]);
  const counts = new Array(8).fill(0);
  for (let i = 0; i < 4000; i++)
    for (const unit of years(8, [3, 3, 3], 0.6, random, places)[2]) counts[unit]++;
  for (const count of counts) expect(Math.abs(count - 1500)).toBeLessThan(4 * Math.sqrt(1500 * (5 / 8)));
});

test("the oldest leave first, so that keeping 80% renews the sample in five years", () => {
  const samples = years(100_000, new Array(6).fill(10), 0.8, new Random(3));
  expect(samples.map((units) => units.filter((unit) => samples[0].includes(unit)).length)).toEqual([
    10, 8, 6, 4, 2, 0,
  ]);
});

test("a stratum of two rotates too, and one that is nearly all sampled keeps what it must", () => {
  expect(overlaps(years(50, new Array(6).fill(2), 0.8, new Random(4)))).toEqual([2, 1, 2, 1, 2]);
  expect(overlaps(years(5, [4, 4, 5, 1], 0, new Random(5)))).toEqual([3, 4, 1]);
});
