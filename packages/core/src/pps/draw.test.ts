import { expect, test } from "vitest";
import { Random } from "../statistics/index.ts";
import { planStrata, weightOf } from "./design.ts";
import { drawPsu, drawSegments, psuAt } from "./draw.ts";

// Boyd's primary stratum IXB: county, farms in 1940, days worked off the farm. His 269 is 289, as its running total shows.
const townships =
  `1 212 1.5, 1 265 7.3, 1 117 9.4, 1 347 10.6, 2 225 15.4, 1 227 16.8, 1 384 19.4, 3 203 21.4, 3 101 29.2,
  3 94 29.7, 2 341 43.0, 2 289 53.9, 3 150 54.1, 2 170 55.4, 1 138 56.8, 3 472 62.6, 3 288 63.4, 3 171 65.0, 2 170 67.5,
  2 176 87.7, 2 213 114.5, 3 102 116.6, 3 286 126.8`
    .split(/,\s+/)
    .map((row) => row.split(" ").map(Number));
const column = (i) => Float64Array.from(townships, (row) => row[i]);
const counties = [1690, 1584, 1867].map((size, i) => ({
  name: String(i + 1),
  size,
  rows: townships.flatMap(([county], row) => (county === i + 1 ? row : [])),
}));
const [ixb] = planStrata([{ name: "IXB", psus: counties }], column(1), { item: column(2) });

test("Boyd's stratum IXB splits, selects and subsamples as he prints", () => {
  expect(ixb.split).toEqual({ cut: 43, sizes: [2516, 2625] });
  const { name, parts, probability } = psuAt(ixb, 1807);
  expect(name).toBe("2");
  expect(parts.map(({ size }) => size)).toEqual([566, 1018]);
  // He rounds these to 25/18 and 25/32.
  expect(parts.map(({ expansion }) => (expansion * probability).toFixed(4))).toEqual(["1.3696", "0.7945"]);
  expect([1, 1690, 1691, 3274, 3275, 5141].map((number) => psuAt(ixb, number).name).join("")).toBe("112233");
});

test("PSUs are drawn in proportion to their size", () => {
  const random = new Random(1);
  const counts = [0, 0, 0];
  for (let i = 0; i < 51_410; i++) counts[Number(drawPsu(ixb, random).name) - 1]++;
  // 13.8 is the 99.9% point of chi-squared with 2 degrees of freedom.
  expect(
    counties.reduce((sum, { size }, i) => sum + (counts[i] - 10 * size) ** 2 / (10 * size), 0),
  ).toBeLessThan(13.8);
});

function partOf(segments, rate) {
  const psus = [{ name: "a", size: segments, rows: Array.from({ length: segments }, (_, row) => row) }];
  return planStrata([{ name: "1", psus }], new Float64Array(segments).fill(1), { rate })[0].psus[0].parts[0];
}

test.each([77, 154])("a systematic draw of 10 from %i has 10 units for every seed", (segments) => {
  const part = partOf(segments, 10 / segments);
  for (let seed = 0; seed < 2000; seed++) expect(new Set(drawSegments(part, new Random(seed))).size).toBe(10);
});

test("a take that is not whole still gives every segment the rate", () => {
  const part = partOf(7, 0.35);
  const counts = new Array(7).fill(0);
  // The starts are evenly spread, so these are exact chances.
  for (let i = 0; i < 1400; i++) {
    for (const row of drawSegments(part, { uniform: () => (i + 0.5) / 1400 })) counts[row]++;
  }
  expect(counts).toEqual(new Array(7).fill(490));
  expect(weightOf(part)).toBeCloseTo(1 / 0.35, 12);
});
