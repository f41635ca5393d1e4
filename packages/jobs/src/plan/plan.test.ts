import { spawnSync } from "node:child_process";
import { Random } from "@areaframe/core/statistics";
import { findJob, runJob } from "@areaframe/jobs";
import { expect, test } from "vitest";

const random = new Random(1);
const frame = Array.from({ length: 600 }, (_, i) => {
  const stratum = ["01", "dry, flat", "wet"][i % 3];
  const [corn, oats] = [30 * (1 + (i % 3)), i % 3 ? 1 : 20].map((most) => most * random.uniform());
  const mapped = (amount) => Math.max(0, 0.8 * amount + 4 * random.normal());
  return { segment: i + 1, stratum, corn, oats, mappedCorn: mapped(corn), mappedOats: mapped(oats) };
});
const given = {
  frame,
  stratum: "stratum",
  y: "corn,oats",
  targetCv: "0.03,0.2",
  cost: "1=80,dry, flat=120,wet=50",
};
const plan = (options) => runJob(findJob("plan"), { ...given, ...options });
const sizesOf = ({ rows }) => Object.fromEntries(rows.map(({ stratum, n }) => [stratum, n]));

test("one item in one stratum needs Cochran's n = n₀ / (1 + n₀ / N)", async () => {
  // The numbers 1 to 100 have S² = 841⅔ and a mean of 50.5, so n₀ = 33.003 and n = 24.8.
  const numbers = Array.from({ length: 100 }, (_, i) => ({ y: i + 1 }));
  const { rows, details } = await runJob(findJob("plan"), { frame: numbers, y: "y", targetCv: 0.1 });
  expect(rows).toEqual([{ stratum: null, size: 100, n: 25, cost: 25 }]);
  expect(details.expectedCv.y).toBeCloseTo(Math.sqrt((0.75 * 2525) / 3 / 25) / 50.5, 12);
});

test("the expected CVs are those that evaluate gives the combined regression", async () => {
  const result = await plan({ x: "mappedCorn,mappedOats", targetCv: { oats: 0.1, corn: 0.02 } });
  for (const [y, x, target] of [
    ["corn", "mappedCorn", 0.02],
    ["oats", "mappedOats", 0.1],
  ]) {
    const design = { population: frame, stratum: "stratum", n: sizesOf(result), replicates: 2 };
    const { rows, details } = await runJob(findJob("evaluate stratified"), {
      ...design,
      y,
      x,
      estimator: "regression",
    });
    const cv = Math.sqrt(details.comparisons[0].closedForm.variance) / rows[0].truth;
    expect(result.details.expectedCv[y]).toBeCloseTo(cv, 10);
    expect(cv).toBeLessThanOrEqual(target);
  }
});

test("a target binds if loosening it saves money", async () => {
  const [usual, looseCorn, looseOats] = await Promise.all(
    ["0.03,0.2", "0.04,0.2", "0.03,0.3"].map(async (targetCv) => (await plan({ targetCv })).details),
  );
  expect(usual.binding).toEqual(["corn"]);
  expect(looseCorn.cost).toBeLessThan(usual.cost);
  expect(looseOats.cost).toBe(usual.cost);
  expect((await plan({ targetCv: 0.9 })).details).toMatchObject({ binding: [], n: 6 });
});

test("a budget is kept to, and one that misses the targets says so", async () => {
  const { details, warnings } = await plan({ budget: 3000 });
  expect(details.cost).toBeGreaterThan(2900);
  expect(details.cost).toBeLessThanOrEqual(3000);
  expect(warnings.map(({ code }) => code)).toContain("target-missed");
  expect((await plan({ budget: 1e9, targetCv: undefined })).details).toMatchObject({
    n: 600,
    targetCv: null,
  });
});

test("its command draws the planned sample", async () => {
  const result = await plan({});
  const words = spawnSync("sh", ["-c", `printf '%s\\n' ${result.details.command}`], {
    encoding: "utf8",
  }).stdout.split("\n");
  const drawn = await runJob(findJob("draw stratified"), {
    frame,
    stratum: "stratum",
    n: words[words.indexOf("--n") + 1],
  });
  expect(sizesOf({ rows: drawn.details.strata })).toEqual(sizesOf(result));
});

test("a stratum with no spread, and a sample given as the frame, are warned of", async () => {
  const sample = frame.map((row) => ({ ...row, weight: 3, oats: row.stratum === "wet" ? 0 : row.oats }));
  const { warnings } = await plan({ frame: sample, cost: undefined });
  expect(warnings.map(({ code }) => code)).toEqual(["weights-ignored", "zero-variance"]);
});

test.each([
  [{ targetCv: undefined }, /--target-cv or --budget is needed/],
  [{ targetCv: "5" }, /write 5% as 0.05/],
  [{ targetCv: "0,05" }, /cannot be "0"/],
  [{ targetCv: [0.1, 0.1, 0.1] }, /gives 3 CVs/],
  [{ targetCv: "corn=0.1" }, /nothing for "oats"/],
  [{ cost: "1=80,wet=50" }, /nothing for "dry, flat"/],
  [{ cost: "1=80,wett=50" }, /names "wett"/],
  [{ cost: "80,50,20" }, /must name each stratum/],
  [{ budget: 499 }, /two units in each stratum cost 500/],
  [{ x: "corn,oats" }, /leave out --x/],
  [{ frame: frame.map((row) => ({ ...row, oats: 0 })) }, /"oats" adds up to 0/],
])("is refused: %#", async (options, message) => {
  await expect(plan(options)).rejects.toThrow(message);
});
