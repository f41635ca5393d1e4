import { expect, test } from "vitest";
import { Random } from "./random.ts";
import { choose, subsets } from "./subsets.ts";

function chiSquare(draw, cells, draws) {
  const counts = new Map();
  for (let i = 0; i < draws; i++) {
    const key = String(draw(i));
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  expect(counts.size).toBe(cells);
  return [...counts.values()].reduce(
    (total, count) => total + (count - draws / cells) ** 2 / (draws / cells),
    0,
  );
}

// R: qchisq(0.999, 9) and qchisq(0.999, 19)
const [limitOfTen, limitOfTwenty] = [27.88, 43.82];

test("the generator is xoshiro128**", () => {
  // The first three outputs from the state 1, 2, 3, 4, worked from the algorithm's definition.
  const random = new Random(0);
  random.state.set([1, 2, 3, 4]);
  expect([random.uint32(), random.uint32(), random.uint32()]).toEqual([11520, 0, 5927040]);
});

test("every sample of 3 from 6 is as likely as any other, by either method", () => {
  const random = new Random(1);
  const items = Int32Array.of(0, 1, 2, 3, 4, 5);
  const shuffled = () => {
    random.shuffleFront(items, 3);
    return items.slice(0, 3).sort();
  };
  expect(chiSquare(() => random.sample(6, 3), 20, 20_000)).toBeLessThan(limitOfTwenty);
  expect(chiSquare(shuffled, 20, 20_000)).toBeLessThan(limitOfTwenty);
});

test("neighbouring seeds and streams start unrelated, and large bounds are even", () => {
  const random = new Random(2);
  expect(chiSquare((i) => new Random(i).below(10), 10, 20_000)).toBeLessThan(limitOfTen);
  expect(chiSquare((i) => new Random(1, i).below(10), 10, 20_000)).toBeLessThan(limitOfTen);
  expect(chiSquare(() => Math.floor(random.below(1e12) / 1e11), 10, 20_000)).toBeLessThan(limitOfTen);
});

test("subsets lists each set once, as many as choose counts", () => {
  expect(Array.from(subsets(4, 2), (set) => set.join(""))).toEqual(["01", "02", "03", "12", "13", "23"]);
  expect([choose(4, 2), choose(52, 5), choose(3, 4), choose(3, 0)]).toEqual([6, 2_598_960, 0, 1]);
});
