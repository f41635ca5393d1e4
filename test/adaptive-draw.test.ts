import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findJob, runJob } from "../packages/jobs/src/index.ts";
import { areaframe, resultOf, root, scratch } from "./support/command.ts";

const path = join(root, "examples/adaptive/population.csv");
const frame = readFileSync(path, "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => {
    const [row, col, count] = line.split(",").map(Number);
    return { row, col, count };
  });
const countAt = ({ row, col }) => frame[(row - 1) * 30 + Number(col) - 1].count;
const survey = { y: "count", condition: ">=3" };
const draw = (options, host = {}) => runJob(findJob("draw adaptive"), options, host);
const estimate = (options) => runJob(findJob("estimate adaptive"), { ...survey, ...options });
const unitsOf = (rows) => rows.map(({ row, col, initial }) => `${row},${col},${initial}`).sort();

/** Fills in the sheet and asks for more, until nothing is left to visit. */
async function walk(first, options, observe = countAt) {
  let result = first;
  while (result.details.unitsToVisit > 0) {
    expect(result.rows.filter((row) => row.count === null)).toHaveLength(result.details.unitsToVisit);
    const sample = result.rows.map((row) => ({ ...row, count: row.count ?? observe(row) }));
    result = await draw({ sample, ...survey, ...options });
  }
  return result;
}

test.each(["rook", "queen"])(
  "the field loop ends with the sample grown on the known population (%s)",
  async (neighborhood) => {
    const grown = await draw({ frame: frame.toReversed(), n: 40, seed: 7, neighborhood, ...survey });
    const first = await draw({ grid: "30x30", n: 40, y: "count", seed: 7 });
    const walked = await walk(first, { grid: "30x30", neighborhood });
    expect(grown.rows.length).toBeGreaterThan(60);
    expect(unitsOf(walked.rows)).toEqual(unitsOf(grown.rows));
    expect(walked.details.summary[0]).toContain("The sample is complete");
    const { details } = await estimate({ sample: grown.rows, grid: "30x30", neighborhood });
    for (const key of ["grid", "units", "networks", "finalSize"])
      expect(grown.details[key]).toEqual(details[key]);
  },
);

test("a sample grows exactly as far as the design says", async () => {
  const line = [0, 9, 9, 1, 9, 0, 0].map((count, i) => ({ row: 1, col: i + 1, count }));
  const reach = { 1: [1], 2: [1, 2, 3, 4], 3: [1, 2, 3, 4], 4: [4], 5: [4, 5, 6], 6: [6], 7: [7] };
  const starts = new Set();
  for (let seed = 0; seed < 40; seed++) {
    const { rows } = await draw({ frame: line, n: 1, seed, ...survey });
    const start = rows.find((row) => row.initial).col;
    starts.add(start);
    expect(rows.map((row) => row.col)).toEqual(reach[start]);
  }
  expect(starts.size).toBe(7);
});

test("through the command, a sheet keeps its notes from round to round and goes to estimate as it is", () => {
  const cwd = scratch({ "sheet.csv": "Row;Col;Initial;Count;note\n1;1;yes;4;by the weir\n3;3;yes;0;\n" });
  const options = ["--grid", "3x3", "--y", "count", "--condition", ">=3"];
  expect(
    areaframe(["draw", "adaptive", "--sample", "sheet.csv", ...options, "--out", "next.csv"], { cwd }).status,
  ).toBe(0);
  const written = readFileSync(join(cwd, "next.csv"), "utf8");
  expect(written.trim().split("\n")).toEqual([
    "Row,Col,Initial,Count,note",
    "1,1,yes,4,by the weir",
    "3,3,yes,0,",
    "1,2,0,,",
    "2,1,0,,",
  ]);
  writeFileSync(join(cwd, "next.csv"), written.replaceAll(",0,,", ",0,1,"));
  expect(resultOf(["estimate", "adaptive", "next.csv", ...options], { cwd }).rows[0].estimate).toBe(18);
});

test("an irregular region is walked within its frame, whose other columns reach the new rows", async () => {
  const shore = frame
    .filter(({ row, col }) => row + col <= 40)
    .map(({ row, col }) => ({ row, col, depth: row / 10 }));
  const first = await draw({ frame: shore, n: 80, y: "count", seed: 2 });
  expect(first.warnings).toMatchObject([{ code: "irregular-region" }]);
  const { rows } = await walk(first, { frame: shore });
  expect(rows.length).toBeGreaterThan(80);
  expect(rows.filter(({ row, col, depth }) => row + col > 40 || depth !== row / 10)).toEqual([]);
  expect((await estimate({ sample: rows, frame: shore })).details.populationSize).toBe(shore.length);
});

test("units with a list of neighbours are walked by their identifiers", async () => {
  const neighbors = ["ab", "cb", "cd", "de"].map(([from, to]) => ({ from, to }));
  const sample = [{ id: "b", initial: 1, count: 5 }];
  const first = await draw({ sample, neighbors, ...survey });
  expect(first.details).toMatchObject({
    grid: null,
    populationSize: null,
    networks: [{ probability: null }],
  });
  const { rows } = await walk(first, { neighbors }, ({ id }) => (id === "c" ? 3 : 0));
  expect(rows.map(({ id }) => id)).toEqual(["b", "a", "c", "d"]);
});

test("a unit visited ahead of its turn is kept with a warning, and refused if nothing can bring it in", async () => {
  const sheet = (middle) =>
    [4, middle, 7].map((count, i) => ({ row: 1, col: i + 1, initial: i === 0, count }));
  const early = await draw({ sample: sheet(null), grid: "1x3", ...survey });
  expect(early).toMatchObject({ rows: { length: 3 }, warnings: [{ code: "stray-unit" }] });
  await expect(draw({ sample: sheet(0), grid: "1x3", ...survey })).rejects.toThrow(
    "(row 1, col 3) was not drawn",
  );
});

test("a draw with no seed reports the one that repeats it, even on a grid of a billion units", async () => {
  const first = await draw({ grid: "50000x20000", n: 5 });
  expect((await draw({ grid: "50000x20000", n: 5, seed: first.details.seed })).rows).toEqual(first.rows);
});

test.each([
  [{ grid: "3x3" }, "--n is needed"],
  [{ n: 2 }, "--grid ROWSxCOLS is needed"],
  [{ grid: "3x3", n: 10 }, "only 9 units"],
  [{ grid: "3x3", n: 2, ...survey }, "--condition has no use until"],
  [{ grid: "31x30", n: 2, frame }, "lacks 30 units of the grid, such as (row 31, col 1)"],
  [{ frame, n: 2, initial: "Count" }, "would be overwritten"],
  [{ sample: frame, grid: "30x30", n: 2, ...survey }, "--n has no use with --sample"],
  [{ sample: frame, grid: "30x30" }, "--sample needs --y"],
  [{ grid: "30x30", n: 101 }, "limit here is 100 rows"],
])("a draw that cannot be made is refused (%#)", async (options, message) => {
  const host = message.includes("limit") ? { limits: { rows: 100 } } : {};
  await expect(draw(options, host)).rejects.toThrow(message);
});

test("coordinates are refused as rows and columns, with the way to convert them", async () => {
  const metres = frame.map(({ row, col, count }) => ({
    row: 4_199_990 + 10 * row,
    col: 490 + 10 * col,
    count,
  }));
  const remedy = "(row − 4200000) / 10 + 1 and (col − 500) / 10 + 1";
  const evaluate = (population) => runJob(findJob("evaluate adaptive"), { population, n: 40, ...survey });
  const sample = metres.map((unit) => ({ ...unit, initial: 1 }));
  await expect(evaluate(metres)).rejects.toThrow(remedy);
  await expect(draw({ frame: metres, n: 40 })).rejects.toThrow(remedy);
  await expect(estimate({ sample, frame: metres })).rejects.toThrow(remedy);
  await expect(estimate({ sample, populationSize: 5000 })).rejects.toThrow(remedy);
  await expect(evaluate(frame.map((unit) => ({ ...unit, row: 5 * unit.row })))).rejects.toThrow("steps of 5");
  const scattered = frame.map((unit) => ({
    ...unit,
    row: unit.row ** 2 + 9 * unit.row + (unit.row % 2),
    col: unit.col ** 2,
  }));
  await expect(evaluate(scattered)).rejects.toThrow("no two units are neighbours");
  const twoStrips = frame.filter(({ row }) => row === 1 || row === 5);
  expect((await draw({ frame: twoStrips, n: 4, y: "found" })).rows).toHaveLength(4);
});

test("a pilot's counts in the frame never pass for visits", async () => {
  const first = await draw({ frame, n: 40, y: "COUNT", seed: 7 });
  expect(first.rows.map(({ count }) => count)).toEqual(Array(40).fill(null));
  expect(first.warnings).toMatchObject([{ code: "frame-values-left-out" }]);
  expect((await draw({ frame, sample: first.rows, ...survey })).details.unitsToVisit).toBe(40);
  expect((await draw({ frame, n: 40 })).warnings).toMatchObject([{ code: "frame-values-repeated" }]);
});
