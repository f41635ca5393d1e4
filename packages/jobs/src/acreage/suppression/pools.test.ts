import { Random } from "@areaframe/core/statistics";
import { expect, test } from "vitest";
import { poolAreas } from "./pools.ts";

/** Written as "name district estimate n", with a ! where the area fails. */
const areasOf = (text) =>
  text.split(", ").map((line) => {
    const [area, district, estimate, n, mark] = line.split(" ");
    return {
      area,
      district,
      estimate: Number(estimate),
      n: Number(n),
      reported: 1,
      reporting: Number(n),
      hasLand: true,
      fails: mark === "!",
    };
  });
const brief = (pools) => pools?.map(({ district, areas }) => `${district}: ${areas.join("")}`);

test.each([
  ["A w 9 5, B w 8 5", []],
  ["A w 9 2 !, B w 8 2 !, C w 7 5", ["w: AB"]],
  ["A w 9 1 !, B w 8 5, C w 7 5, D e 2 5", ["w: AC"]],
  ["A w 9 1 !, B w 8 1 !, C w 7 5, D w 9 5", ["w: ABC"]],
  ["A w 9 1 !, B e 8 5, C e 7 5", ["null: AC"]],
  ["A w 9 1 !, B e 8 2 !, C e 7 2 !, D e 1 5", ["null: ABC"]],
  ["A w 9 1 !, B e 8 1 !", undefined],
])("%s", (text, expected) => {
  expect(brief(poolAreas(areasOf(text), 3))).toEqual(expected);
});

/** Gaussian elimination. */
function rankOf(rows) {
  let rest = rows;
  let rank = 0;
  for (let column = 0; column < rows[0].length; column++) {
    const pivot = rest.find((row) => Math.abs(row[column]) > 1e-9);
    if (!pivot) continue;
    rank++;
    rest = rest.map((row) => row.map((value, i) => value - (pivot[i] * row[column]) / pivot[column]));
  }
  return rank;
}

/** For each published figure, 1 for the areas that it adds up. */
function publishedSums(areas, pools) {
  const wide = pools.find(({ district }) => district === null)?.areas ?? [];
  const open = areas.filter(({ area }) => wide.includes(area)).map(({ district }) => district);
  const sets = [
    () => true,
    ...pools.map((pool) => (own) => pool.areas.includes(own.area)),
    ...areas
      .filter(({ area }) => !pools.some((pool) => pool.areas.includes(area)))
      .map((one) => (own) => own.area === one.area),
    ...areas
      .filter(({ district }) => !open.includes(district))
      .map((one) => (own) => own.district === one.district),
  ];
  return sets.map((holds) => areas.map((own) => Number(holds(own))));
}

test("no pooled area follows from two years' tables and that of change, even if the districts were redrawn", () => {
  const random = new Random(1);
  let checked = 0;
  for (let trial = 0; trial < 150; trial++) {
    const usual = Array.from({ length: 3 + random.below(7) }, () => random.below(3));
    const years = [0, 1].map(() =>
      areasOf(
        usual
          .map((district, k) => {
            const n = random.below(12);
            return `a${k} ${random.below(10) ? district : random.below(3)} ${2 + random.below(99)} ${n} ${n < 3 ? "!" : ""}`;
          })
          .join(", "),
      ),
    );
    const pools = years.map((areas) => poolAreas(areas, 3));
    if (!pools.every(Boolean)) continue;
    const none = usual.map(() => 0);
    const known = [
      ...publishedSums(years[0], pools[0]).map((row) => [...row, ...none]),
      ...publishedSums(years[1], pools[1]).map((row) => [...none, ...row]),
      ...publishedSums(years[1], poolAreas(years[1], 3, pools.flat())).map((row) => [
        ...row.map((one) => -one),
        ...row,
      ]),
    ];
    for (const [i, { area, fails }] of years.flat().entries()) {
      const isPooled = pools[Math.floor(i / usual.length)].some(({ areas }) => areas.includes(area));
      expect(isPooled || !fails).toBe(true);
      if (!isPooled) continue;
      expect(rankOf([...known, known[0].map((_, j) => Number(i === j))])).toBe(rankOf(known) + 1);
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(400);
});
