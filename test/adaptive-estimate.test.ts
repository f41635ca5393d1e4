import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { findJob, runJob } from "../packages/jobs/src/index.ts";
import { casesOf, expectRows } from "./support/cases.ts";
import { expectClose } from "./support/close.ts";
import { refusalOf, resultOf, scratch } from "./support/command.ts";

const cases = casesOf("adaptive");
const [{ folder, args, rows: expected }] = cases;
const text = readFileSync(`${folder}/sample.csv`, "utf8");
const sample = text
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => {
    const [row, col, initial, count, cover] = line.split(",").map(Number);
    return { row, col, initial, count, cover };
  });
const options = { sample, grid: "5x6", y: "count", condition: ">=5", x: "cover", xTotal: 180 };
const estimate = (changes = {}, host = {}) =>
  runJob(findJob("estimate adaptive"), { ...options, ...changes }, host);
const without = (row, col) => sample.filter((unit) => unit.row !== row || unit.col !== col);
const noX = { x: undefined, xTotal: undefined };
const cells = Array.from({ length: 30 }, (_, i) => ({ row: Math.floor(i / 6) + 1, col: (i % 6) + 1 }));
const idOf = ({ row, col }) => `q${row}-${col}`;
const pairs = cells.flatMap((a) =>
  cells
    .filter((b) => b.row - a.row + b.col - a.col === 1 && b.row >= a.row && b.col >= a.col)
    .map((b) => ({ from: idOf(a), to: idOf(b) })),
);
const named = sample.map((unit) => ({ ...unit, id: idOf(unit) }));
const byPairs = { sample: named, neighbors: pairs, grid: undefined, populationSize: 30 };
const labelled = sample.map(({ row, col, ...unit }) => ({
  ...unit,
  patch: unit.count < 5 ? "" : row === 2 ? "north" : "__proto__",
  rim: unit.count < 5,
}));
const byLabels = { sample: labelled, network: "patch", edge: "rim", grid: undefined, populationSize: 30 };
const changed = (records, at, change) => records.map((unit, i) => (i === at ? { ...unit, ...change } : unit));

test.each(cases)("$name matches its exact fractions, through the command", (each) => {
  expectRows(resultOf(each.args, { cwd: each.folder }).rows, each.rows);
});

test.each([
  ["a list of neighbour pairs", byPairs],
  ["pairs beside other columns", { ...byPairs, neighbors: pairs.map((pair) => ({ weight: 1, ...pair })) }],
  ["network and edge columns", byLabels],
  ["a frame of the units", { grid: undefined, frame: cells }],
  ["rows in another order", { sample: sample.toReversed() }],
  ["a condition that names its column", { condition: "count > 4" }],
])("the same sample gives the same answers with %s", async (_, changes) => {
  const { rows, warnings } = await estimate(changes);
  expectRows(rows, expected);
  expect(warnings).toEqual([]);
});

test("details describe the grid, each unit and each network", async () => {
  const { details } = await estimate();
  expect(details).toMatchObject({
    recommended: "ratio-ht-rb",
    grid: { rows: 5, cols: 6 },
    initialSize: 5,
    finalSize: 13,
  });
  expect(details.summary[0]).toContain("237 (95% interval 119 to 379) by the ratio-ht-rb estimator");
  expect(details.summary[2]).toContain("Intervals from few networks can be too narrow");
  // 1 − C(28, 5) / C(30, 5) = 9 / 29.
  expect(details.networks).toEqual([
    { network: "1", size: 2, total: 43, initialUnits: 1, probability: expect.closeTo(9 / 29, 14) },
    { network: "2", size: 1, total: 28, initialUnits: 1, probability: 1 / 6 },
  ]);
  expect(details.units[7]).toEqual({
    row: 3,
    col: 3,
    id: null,
    value: 4,
    initial: true,
    network: null,
    edge: true,
  });
  expect(details.units[3]).toMatchObject({ initial: false, network: "1", edge: false });
  expect((await estimate(noX)).details.recommended).toBe("ht-rb");
});

test("textbook intervals use t with n − 1 degrees of freedom, and one that starts below the count is flagged", async () => {
  const { rows } = await estimate({ estimator: "hh,ratio-hh", statistic: "mean", interval: "textbook" });
  // R: qt(0.975, 4) = 2.776445105.
  expectClose(rows[0].upper, (357 + 2.776445105 * Math.sqrt(21457.5)) / 30);
  expect(rows.map((row) => row.flags)).toEqual([["few-networks", "below-observed"], ["few-networks"]]);
});

test("other variables are totalled over the networks of the first", async () => {
  const { rows } = await estimate({ y: "count,cover", estimator: "hh", ...noX });
  expect(rows.map((row) => row.estimate)).toEqual([357, 6 * (13 + 5 + 4 + 19 + 4)]);
});

test("queen neighbours join units that touch at a corner", async () => {
  const block = cells.filter(({ row, col }) => row <= 3 && col <= 3);
  const corner = block.map((at) => ({
    ...at,
    initial: at.row + at.col === 2,
    count: at.row === at.col && at.row < 3 ? 8 : 0,
  }));
  const { details } = await estimate({ sample: corner, neighborhood: "queen", ...noX });
  expect(details.networks).toMatchObject([{ size: 2, total: 16 }]);
  await expect(estimate({ sample: corner, ...noX })).rejects.toThrow("nothing brought it in");
});

test("y shifted by 1e9, with the condition, leaves the hh variances as they were", async () => {
  const shifted = sample.map((unit) => ({ ...unit, count: unit.count + 1e9 }));
  const { rows } = await estimate({ sample: shifted, condition: ">=1000000005", ...noX });
  for (const i of [0, 1, 2]) expectClose(rows[i].variance, expected[i].variance, 1e-12);
});

test("a zero denominator gives null with a flag, and a warning that names ht-rb", async () => {
  const patchy = sample.map((unit, i) => ({ ...unit, cover: i === 7 ? 3 : 0 }));
  const { rows, details, warnings } = await estimate({ sample: patchy });
  expect(rows.at(-1)).toMatchObject({
    estimate: null,
    se: null,
    flags: ["no-coefficient", "x-total-mismatch"],
  });
  expect(details.recommended).toBe("ratio-ht-rb");
  expect(warnings).toContainEqual({ code: "no-coefficient", message: expect.stringContaining("with ht-rb") });
});

test("a negative variance stays in the row, and the error comes from a conservative one", async () => {
  const line = [6, 7, 3, 9, 7, 5, 9, 5].map((count, i) => ({
    row: 1,
    col: i + 1,
    count,
    initial: [1, 5, 7].includes(i),
  }));
  const [row] = (await estimate({ sample: line, grid: "1x8", estimator: "hh-rb", ...noX })).rows;
  expectClose(row.variance, -166 / 49);
  expect(row.se).toBeGreaterThan(0);
  expect(row.flags).toContain("negative-variance");
});

test("denominators of both signs, in too many samples to list, are simulated with a stated error", async () => {
  // One network, and 20 of its 60 edge units drawn. With j of the 30 negative ones, x adds up to 19 − 2j + 20.
  const rim = Array.from({ length: 60 }, (_, i) => ({
    count: 0,
    cover: i % 2 ? 1 : -1,
    initial: i < 20,
    patch: "",
    rim: true,
  }));
  const core = { count: 50, cover: 19, initial: true, patch: "a", rim: false };
  const changes = { ...byLabels, sample: [core, ...rim], populationSize: 500, estimator: "ratio-hh-plus" };
  const { rows, details } = await estimate(changes);
  expect(rows[0].flags).toEqual(expect.arrayContaining(["denominator-changes-sign", "simulated-average"]));
  // R: sum(dhyper(0:20, 30, 30, 20) * 180 * 50 / (39 - 2 * 0:20)).
  const [{ monteCarloError }] = details.simulatedAverages;
  expect(Math.abs(rows[0].estimate - 493.944336)).toBeLessThan(3 * monteCarloError);
  expect(monteCarloError).toBeLessThan(5);
  await expect(estimate(changes, { limits: { work: 1e5 } })).rejects.toMatchObject({ code: "limit" });
});

test("without the grid's size, a neighbour past the last sampled row is named in a warning", async () => {
  const lower = sample.filter(({ row }) => row < 5);
  const { warnings } = await estimate({ sample: lower, grid: undefined, populationSize: 24 });
  expect(warnings).toMatchObject([
    { code: "neighbors-unchecked", message: expect.stringContaining("(row 5, col 2)") },
  ]);
});

describe("a sample that the design could not give", () => {
  test("is refused by the command, which names the missing neighbour", () => {
    const cwd = scratch({ "sample.csv": text.replace("3,4,0,0,1\n", "") });
    expect(refusalOf(args, { cwd })).toMatch(/lacks\s+the\s+unit\s+\(row\s+3,\s+col\s+4\)/);
  });

  test.each([
    [
      { sample: without(1, 3), grid: undefined, populationSize: 30 },
      "lacks the unit (row 1, col 3), a neighbour of (row 2, col 3)",
    ],
    [{ ...byPairs, sample: named.slice(1) }, 'lacks the unit "q1-3"'],
    [
      { sample: [...sample, { ...sample[0], row: 5, col: 6 }] },
      "(row 5, col 6) was not drawn, and nothing brought it in",
    ],
    [{ condition: ">=30" }, "nothing brought it in"],
    [{ sample: [...sample, sample[2]] }, "repeats the unit (row 2, col 2) of record 3"],
    [{ grid: "4x6" }, "outside the grid of 4 rows"],
    [{ sample: changed(sample, 0, { col: 0 }) }, "not a position in a grid"],
    [{ sample: changed(sample, 0, { count: null }) }, "Visit the unit and fill it in"],
    [{ sample: sample.map((unit) => ({ ...unit, initial: 0 })) }, "marks no unit as initial"],
    [{ grid: undefined, frame: cells.filter(({ row }) => row < 5) }, "(row 5, col 2), which frame lacks"],
    [{ ...byPairs, populationSize: 20 }, "name 30 units, but the region has only 20"],
    [{ ...byPairs, neighbors: pairs.map(({ from, to }) => ({ "q1-1": from, "q1-2": to })) }, "not a header"],
    [{ ...byLabels, sample: changed(labelled, 3, { patch: "" }) }, "Name its network"],
    [
      { ...byLabels, sample: changed(labelled, 3, { patch: "south" }) },
      'no unit of its network "south" was drawn',
    ],
    [
      { ...byLabels, sample: changed(labelled, 3, { rim: true }) },
      "marks an edge unit, but this one has count >= 5",
    ],
    [{ ...byLabels, sample: changed(labelled, 0, { rim: false }) }, "neither in a network nor an edge unit"],
    [{ ...byLabels, sample: changed(labelled, 7, { rim: false, patch: "north" }) }, "which this unit fails"],
  ])("is refused (%#)", async (changes, message) => {
    await expect(estimate(changes)).rejects.toMatchObject({
      code: "input",
      message: expect.stringContaining(message),
    });
  });
});

test.each([
  [{ condition: "5" }, "such as '>=5'"],
  [{ grid: "30" }, "such as 20x30"],
  [{ grid: undefined }, "size of the region in one way"],
  [{ populationSize: 30 }, "size of the region in one way"],
  [{ xTotal: undefined }, "--x needs --x-total"],
  [{ xTotal: 6 }, "not its mean"],
  [{ ...noX, estimator: "ratio-ht" }, "--x is needed"],
  [{ estimator: "ht" }, "--x has no use"],
  [{ ...byLabels, edge: undefined }, "--network needs --edge"],
  [{ ...byPairs, neighborhood: "queen" }, "--neighborhood has no use with --neighbors"],
  [
    { ...byPairs, neighbors: pairs.map(({ from, to }) => ({ weight: 1, a: from, b: to })) },
    "--neighbor-columns",
  ],
])("options that do not fit are refused (%#)", async (changes, message) => {
  await expect(estimate(changes)).rejects.toMatchObject({
    code: "usage",
    message: expect.stringContaining(message),
  });
});
