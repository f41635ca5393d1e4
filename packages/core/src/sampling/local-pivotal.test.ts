import { expect, test } from "vitest";
import { Random } from "../statistics/index.ts";
import { balanceCredit, neighborhoodsOf } from "./balance-credit.ts";
import { balancedSampler } from "./local-pivotal.ts";
import { PlaceTree, placesOnGlobe, placesOnPlane } from "./place-tree.ts";

const upTo = (count: number) => Int32Array.from({ length: count }, (_, i) => i);

function scatter(count: number, random: Random) {
  const [x, y] = [0, 1].map(() => Array.from({ length: count }, () => random.uniform()));
  return { x, y, places: placesOnPlane(x, y) };
}

test("the tree finds the nearest point that is left, as a search of all does", () => {
  const random = new Random(1);
  const { x, y, places } = scatter(300, random);
  const tree = new PlaceTree(places, upTo(300));
  const distance = (a: number, b: number) =>
    Math.hypot(x[tree.units[a]] - x[tree.units[b]], y[tree.units[a]] - y[tree.units[b]]);
  const left = [...upTo(300)];
  while (left.length > 1) {
    const [point] = left.splice(random.below(left.length), 1);
    expect(distance(point, tree.nearest(point))).toBe(
      Math.min(...left.map((other) => distance(point, other))),
    );
    tree.remove(point);
  }
  expect(tree.nearest(left[0])).toBe(-1);
});

test("places either side of the antimeridian are neighbours", () => {
  const tree = new PlaceTree(placesOnGlobe([179.9, 179, -179.9], [0, 0, 0]), upTo(3));
  expect(tree.units[tree.nearest(tree.units.indexOf(0))]).toBe(2);
});

test("every stratum gets its size, and every unit the chance n / N", () => {
  const random = new Random(2);
  const { places } = scatter(45, random);
  const members = [upTo(23), upTo(17).map((i) => i + 23), upTo(5).map((i) => i + 40)];
  const sizes = [4, 12, 5];
  const draw = balancedSampler(
    members.map((units) => new PlaceTree(places, units)),
    sizes,
    random,
  );
  const [times, replicates] = [new Float64Array(45), 20_000];
  for (let r = 0; r < replicates; r++) for (const unit of new Set(draw())) times[unit]++;
  members.forEach((units, h) => {
    const chance = sizes[h] / units.length;
    expect(units.reduce((total, unit) => total + times[unit], 0)).toBe(sizes[h] * replicates);
    for (const unit of units)
      expect(Math.abs(times[unit] / replicates - chance)).toBeLessThanOrEqual(
        4 * Math.sqrt((chance * (1 - chance)) / replicates),
      );
  });
});

test("of pairs that lie far apart, half the units are one from each", () => {
  const x = Array.from(upTo(40), (i) => 100 * (i >> 1) + (i & 1));
  const tree = new PlaceTree(placesOnPlane(x, x), upTo(40));
  const draw = balancedSampler([tree], [20], new Random(3));
  for (let r = 0; r < 50; r++) expect(new Set(draw().map((unit) => unit >> 1)).size).toBe(20);
});

test("a seed keeps its draw", () => {
  const { places } = scatter(100, new Random(4));
  const draw = balancedSampler([new PlaceTree(places, upTo(100))], [6], new Random(5));
  expect([...draw().sort()]).toMatchInlineSnapshot(`
    [
      26,
      27,
      34,
      38,
      50,
      72,
    ]
  `);
});

test("the credit is the local spread over the usual one, as worked by hand", () => {
  // On a line, the two nearest leave the gaps 3, 0, 0, 0 and 3: 18 / (2 × 3 × 5) against a variance of 2.5.
  const strata = neighborhoodsOf(placesOnPlane([0, 1, 2, 3, 4], [0, 0, 0, 0, 0]), [upTo(5)]);
  expect(balanceCredit(strata, [7], (unit) => unit).variance).toBeCloseTo(
    (0.6 + (1.9 * Math.log(5 / 4)) / 10) / 2.5,
    12,
  );
});

test("values with no pattern earn no credit, and lose the degrees of freedom that their noise shows", () => {
  const random = new Random(6);
  const tree = new PlaceTree(scatter(1000, random).places, upTo(1000));
  const draw = balancedSampler([tree], [40], random);
  const locals: number[] = [];
  let stated = 0;
  for (let layout = 0; layout < 20; layout++) {
    const strata = neighborhoodsOf(scatter(1000, new Random(6)).places, [draw()]);
    for (let r = 0; r < 200; r++) {
      const values = new Map(Array.from(strata[0].units, (unit) => [unit, random.normal()]));
      const credit = balanceCredit(strata, [1], (unit) => values.get(unit) as number);
      const mean = [...values.values()].reduce((a, b) => a + b) / 40;
      locals.push((credit.variance * [...values.values()].reduce((a, b) => a + (b - mean) ** 2, 0)) / 39);
      stated = 39 * credit.degreesOfFreedom;
    }
  }
  expect(locals.reduce((a, b) => a + b) / locals.length).toBeCloseTo(1, 1);
  // A variance on ν degrees of freedom has itself the variance 2 / ν.
  const found = 2 / (locals.reduce((a, b) => a + (b - 1) ** 2, 0) / locals.length);
  expect(Math.abs(stated / found - 1)).toBeLessThan(0.1);
});
