import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "@areaframe/core/statistics";
import { findJob, runJob } from "@areaframe/jobs";
import { expect, test } from "vitest";
import { expectClose } from "./support/close.ts";
import { areaframe, resultOf, scratch } from "./support/command.ts";

const draw = (options) => runJob(findJob("draw stratified"), options);
const units = (count, more = (_) => ({})) => Array.from({ length: count }, (_, id) => ({ id, ...more(id) }));

test("what draw writes, with a column of observations added, is a sample for estimate", () => {
  const file = join(scratch(), "drawn.csv");
  const design = ["examples/stratified/population.csv", "--stratum", "stratum", "--n", "11=7,12=9,20=3"];
  expect(areaframe(["draw", "stratified", ...design, "--out", file]).status).toBe(0);
  const [header, ...lines] = readFileSync(file, "utf8").trim().split(/\r?\n/);
  expect(header).toBe("segment,stratum,corn,soybeans,corn_pixels,weight");
  writeFileSync(file, [`${header},seen`, ...lines.map((line) => `${line},${line.split(",")[1]}`)].join("\n"));
  const result = resultOf([
    "estimate",
    "stratified",
    file,
    "--stratum",
    "stratum",
    "--weight",
    "weight",
    "--y",
    "seen",
  ]);
  expectClose(result.rows[0].estimate, 11 * 520 + 12 * 330 + 20 * 350);
  expect(result.details.strata.map(({ size }) => size)).toEqual([520, 330, 350]);
});

test("a simulation gives the same on one thread and on two", () => {
  const design = [
    "examples/stratified/population.csv",
    "--stratum",
    "stratum",
    "--n",
    "30",
    "--y",
    "corn,soybeans",
    "--x",
    "corn_pixels",
  ];
  const [one, two] = ["1", "2"].map((threads) =>
    resultOf(["evaluate", "stratified", ...design, "--replicates", "50000", "--threads", threads]),
  );
  expect(two).toEqual(one);
});

test.each([77, 154])(
  "a systematic draw of 10 from %i has 10 evenly spaced units for every seed",
  async (size) => {
    const seen = new Set();
    for (let seed = 0; seed < 300; seed++) {
      const ids = (await draw({ frame: units(size), n: 10, selection: "systematic", seed })).rows.map(
        ({ id }) => id,
      );
      expect(ids).toHaveLength(10);
      expect(ids.slice(1).every((id, i) => Math.abs(id - ids[i] - size / 10) < 1)).toBe(true);
      for (const id of ids) seen.add(id);
    }
    expect(seen.size).toBe(size);
  },
);

test("a seed is reported, and draws the same sample again", async () => {
  const options = { frame: units(500), n: 20 };
  const [first, other] = [await draw(options), await draw(options)];
  expect((await draw({ ...options, seed: first.details.seed })).rows).toEqual(first.rows);
  expect(other.rows).not.toEqual(first.rows);
});

test("Neyman allocation follows the spread of --x", async () => {
  // Two strata of one size, the second with three times the standard deviation.
  const frame = units(200, (id) => ({ h: id % 2, x: (id >> 1) * (id % 2 ? 3 : 1) }));
  const { rows, details } = await draw({ frame, stratum: "h", n: 40, allocation: "neyman", x: "x" });
  expect(details.strata.map(({ n }) => n)).toEqual([10, 30]);
  expect(rows.filter(({ h, weight }) => h === 0 && weight === 10)).toHaveLength(10);
});

test("a column named weight is kept, and the sampling weights go elsewhere", async () => {
  const { rows, details, warnings } = await draw({ frame: units(10, () => ({ Weight: "heavy" })), n: 2 });
  expect(rows[0]).toMatchObject({ Weight: "heavy", weight2: 5 });
  expect(details.weightColumn).toBe("weight2");
  expect(warnings.map(({ code }) => code)).toEqual(["column-renamed"]);
});

test("a stratum left with one unit gets a warning", async () => {
  const { warnings } = await draw({
    frame: units(10, (id) => ({ h: id < 5 ? "__proto__" : "b" })),
    stratum: "h",
    n: "__proto__=1,b=2",
  });
  expect(warnings).toEqual([{ code: "lone-strata", message: expect.stringContaining('"__proto__"') }]);
});

test.each([
  [{ n: 11 }, /only 10 units/],
  [{ n: 4, stratum: "h", allocation: "neyman" }, /neyman needs --x/],
  [{ n: 4, stratum: "h", x: "id" }, /--allocation neyman only/],
  [{ n: "0=2,1=2", stratum: "h", allocation: "proportional" }, /--n gives each stratum's size/],
  [{ n: 4, orderBy: "id" }, /needs --selection systematic/],
])("%o is refused", async (options, message) => {
  await expect(draw({ frame: units(10, (id) => ({ h: id % 2 })), ...options })).rejects.toThrow(message);
});

test("a balanced draw finds its coordinates by name, and marks its rows with them", async () => {
  const frame = units(100, (id) => ({ E: id % 10, N: Math.floor(id / 10) }));
  const options = { frame, n: 10, selection: "balanced", seed: 1 };
  await expect(draw(options)).rejects.toThrow(/Name its coordinates with --lon and --lat/);
  const { rows } = await draw({ ...options, lon: "E", lat: "N" });
  expect(rows).toHaveLength(10);
  expect(rows[0]).toMatchObject({ weight: 10, selection: "balanced on E and N" });
  await expect(draw({ frame, n: 10, lon: "E", lat: "N" })).rejects.toThrow(/needs --selection balanced/);
});

test("evaluate shows that balance gains on a trend and not on noise, and that its intervals hold", async () => {
  const random = new Random(1);
  const noise = () => 2 * random.uniform() - 1;
  const population = units(900, (id) => ({
    row: Math.floor(id / 30),
    col: id % 30,
    trend: (id % 30) + noise(),
    noise: 2 + noise(),
  }));
  const options = { population, y: ["trend", "noise"], n: 50, selection: "balanced", replicates: 1000 };
  const { rows } = await runJob(findJob("evaluate stratified"), options);
  expect(rows[0].gainFromBalance).toBeGreaterThan(10);
  expectClose(rows[1].gainFromBalance, 1, 0.15);
  for (const { coverage, meanVarianceEstimate, variance } of rows) {
    expect(coverage).toBeGreaterThan(0.93);
    expect(meanVarianceEstimate / variance).toBeLessThan(1.6);
  }
});
