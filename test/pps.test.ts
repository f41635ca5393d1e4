import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findJob, runJob } from "@areaframe/jobs";
import { describe, expect, test } from "vitest";
import { casesOf, expectRows } from "./support/cases.ts";
import { expectClose } from "./support/close.ts";
import { areaframe, resultOf, root, scratch } from "./support/command.ts";

const example = (name) => ({ name, bytes: readFileSync(join(root, "examples/pps", name)) });
const csv = (text) => ({ name: "units.csv", bytes: new TextEncoder().encode(text.replaceAll(" ", "\n")) });
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const short = { stratum: "h", psu: "psu" };
const counties = { stratum: "district", psu: "county" };
const estimate = (sample, options = {}) =>
  runJob(findJob("estimate pps"), { sample, ...short, weight: "weight", y: "y", ...options });
const draw = (frame, options = {}) =>
  runJob(findJob("draw pps"), { frame, ...short, size: "size", seed: 1, ...options });
const evaluate = (frame, options = {}) =>
  runJob(findJob("evaluate pps"), { frame, ...short, size: "size", y: "y", replicates: 50, ...options });

test.each(casesOf("pps"))("$name matches its exact answer", ({ args, folder, rows }) => {
  expectRows(resultOf([...args, "--replicates", "50"], { cwd: folder }).rows, rows);
});

describe("estimate", () => {
  const tobacco = (options) => estimate(example("sample.csv"), { ...counties, y: "tobacco", ...options });

  /* R survey 4.1-1.
     d <- read.csv("examples/pps/sample.csv"); d$pair <- (d$district + 1) %/% 2
     s <- svydesign(~county, strata = ~pair, weights = ~weight, data = d)
     y <- svytotal(~tobacco, s); confint(y, df = degf(s))
     predict(svyratio(~tobacco, ~tobacco_past, s), total = 64753)
     svymean(~tobacco, s)
     # The regression, as a line through the origin fitted to the pairs' differences:
     z <- rowsum(d$weight * d[c("tobacco", "tobacco_past")], d$district); g <- z[c(1, 3, 5, 7), ] - z[c(2, 4, 6, 8), ]
     p <- predict(lm(tobacco ~ 0 + tobacco_past, g), data.frame(tobacco_past = 64753 - sum(z$tobacco_past)), se.fit = TRUE)
     c(sum(z$tobacco) + p$fit, 4 * p$residual.scale^2 + p$se.fit^2) */
  test("equals R survey on pairs of strata, and is flagged as conservative", async () => {
    const { rows, details } = await tobacco({ x: "tobacco_past", xTotal: 64753 });
    expectRows(rows, [
      { estimator: "unbiased", estimate: 72520, variance: 127163400, lower: 41210.930777085756 },
      { estimator: "ratio", estimate: 71344.38711637801, variance: 2200402.3233424355 },
      { estimator: "regression", estimate: 71217.91417620447, variance: 1450230.160922704 },
    ]);
    expect(rows.map(({ flags }) => flags.join())).toEqual([
      "conservative-variance,skewed-sample",
      "conservative-variance,skewed-sample",
      "conservative-variance,skewed-sample",
    ]);
    expect(details.collapsedStrata.join(" ")).toBe("1,2 3,4 5,6 7,8");
    const mean = await tobacco({ statistic: "mean" });
    expectRows(mean.rows, [
      { estimator: "unbiased", estimate: 70.40776699029126, variance: 111.40557012610149 },
    ]);
    expectClose((await tobacco({ statistic: "mean", populationSize: 1000 })).rows[0].variance, 127.1634);
  });

  // Weighted totals 20, 90, 40, 100 and 70, out of order.
  const five = "h,psu,weight,y,group 10,e,2,35,b 1,a,2,4,a 1,a,2,6,a 3,c,4,10,a 2,b,3,30,b 4,d,5,20,b";

  test("strata pair up by name, the last three together, unless --collapse groups them", async () => {
    expectClose((await estimate(csv(five))).rows[0].variance, 70 ** 2 + 1.5 * 1800);
    expectClose(
      (await estimate(csv(five), { collapse: "group" })).rows[0].variance,
      20 ** 2 + 1.5 * (1400 / 3),
    );
  });

  test("a shift of 1e9 under equal weights leaves the variance alone", async () => {
    const sample = (shift) => [3, 8, 21, 30].map((y, h) => ({ h, psu: h, weight: 7, y: y + shift }));
    expect((await estimate(sample(1e9))).rows[0].variance).toBe(49 * (25 + 81));
  });

  test("a stratum taken whole adds its total and no error", async () => {
    const [without, whole] = await Promise.all(
      [five, `${five} 0,z,1,5000,c`].map((text) => estimate(csv(text))),
    );
    expect(whole.rows[0]).toMatchObject({ estimate: 5320, variance: without.rows[0].variance });
  });

  test("too few strata give null errors, with the reason", async () => {
    const [one] = (await estimate(csv("h,psu,weight,y 1,a,2,4 1,a,2,6"))).rows;
    expect(one).toMatchObject({ estimate: 20, se: null, flags: ["no-variance"] });
    const { rows } = await estimate(csv("h,psu,weight,y,x 1,a,2,4,1 2,b,3,6,2"), { x: "x", xTotal: 9 });
    expect(rows[2]).toMatchObject({
      estimator: "regression",
      se: null,
      flags: ["no-variance", "conservative-variance"],
    });
  });

  test("an auxiliary of zeros gives no ratio or slope", async () => {
    const { rows } = await estimate(csv("h,psu,weight,y,x 1,a,2,4,0 2,b,3,6,0"), { x: "x", xTotal: 9 });
    for (const row of rows.slice(1))
      expect(row).toMatchObject({
        estimate: null,
        flags: ["no-coefficient", "conservative-variance", "x-total-mismatch"],
      });
  });

  test("a row dropped for want of a weight is flagged", async () => {
    const { rows } = await estimate(csv(`${five} 1,a,,9,a`), { dropMissing: true });
    expect(rows[0]).toMatchObject({
      estimate: 320,
      flags: ["rows-left-out", "conservative-variance", "lower-limit-zero"],
    });
  });

  test("--drop-missing does not read a dropped segment as zero", async () => {
    const sample = csv(five.replace("2,6,a", "2,(D),a"));
    await expect(estimate(sample)).rejects.toThrow(/"\(D\)".*--drop-missing/);
    const result = await estimate(sample, { dropMissing: true });
    expect(result.rows[0]).toMatchObject({
      estimate: 316,
      flags: ["conservative-variance", "missing-values", "lower-limit-zero"],
    });
    expect(codesOf(result)).toEqual(["rows-dropped"]);
  });

  test.each([
    [`${five} 1,z,2,1,a`, {}, /"z" differs from \w+ 3, also in stratum "1"/],
    [`${five} 1,a,2,1,b`, { collapse: "group" }, /Put all of a stratum in one group/],
    [`${five} 5,f,2,1,c`, { collapse: "group" }, /leaves stratum "5" with no/],
    [`${five} 5,f,0.5,1,b`, {}, /"0.5" is below 1/],
    [`${five} 5,f,2,,b`, { dropMissing: true }, /no complete row in stratum "5"/],
    [five, { x: "y" }, /--x needs --x-total/],
    [five, { estimator: "ratio" }, /needs an auxiliary/],
    [five, { estimator: "substratified" }, /--substratum/],
  ])("a wrong design is refused: %s %j", async (text, options, message) => {
    await expect(estimate(csv(text), options)).rejects.toThrow(message);
  });
});

describe("draw", () => {
  const design = { ...counties, size: "farms" };
  const segments = { segment: "segment", rate: 0.1 };

  test("filled in, it feeds estimate", () => {
    const flags = "--stratum district --psu county";
    const command = `draw pps examples/pps/segments.csv ${flags} --size farms --segment segment --rate 0.1 --format csv --seed 4`;
    const [header, ...lines] = areaframe(command.split(" ")).stdout.trim().split("\n");
    const cwd = scratch({ "filled.csv": [`${header},y`, ...lines.map((line) => `${line},3`)].join("\n") });
    const { rows } = resultOf(`estimate pps filled.csv ${flags} --weight weight --y y`.split(" "), { cwd });
    expectClose(rows[0].estimate, 30 * lines.length);
  });

  test.each([{}, { substratifyBy: "tenancy" }, { minSize: 900, stratifyBy: "tenancy", stratumCount: 12 }])(
    "with %j the weights of whole PSUs give back the frame's size, for any seed",
    async (options) => {
      const { truth } = (await evaluate(example("townships.csv"), { ...design, y: "farms" })).rows[0];
      for (let seed = 0; seed < 5; seed++) {
        const { rows, details } = await draw(example("townships.csv"), { ...design, ...options, seed });
        const columns = {
          stratum: details.stratumColumn,
          psu: details.psuColumn,
          weight: details.weightColumn,
        };
        const [row] = (await estimate(rows, { ...columns, y: "farms" })).rows;
        expectClose(row.estimate, truth);
        expect(row.estimator).toBe(options.substratifyBy ? "substratified" : "unbiased");
        expect(row.flags.includes("excludes-bias")).toBe("substratifyBy" in options);
      }
    },
  );

  test("segments are self-weighting, and the reported seed repeats them", async () => {
    const { rows, details } = await draw(example("segments.csv"), {
      ...design,
      ...segments,
      seed: undefined,
    });
    expect(new Set(rows.map(({ weight }) => weight))).toEqual(new Set([10]));
    expect(
      (await draw(example("segments.csv"), { ...design, ...segments, seed: details.seed })).rows,
    ).toEqual(rows);
  });

  const equal = ["a", "b"].flatMap((psu) =>
    [1, 2, 3, 4].map((segment) => ({ h: 1, psu, segment, size: 1, y: segment })),
  );

  test.each([
    [0.75, "rate-above-one", 4, 2],
    [0.01, "rate-below-one-segment", 1, 8],
  ])("a rate of %d meets a bound, with a warning and the right weight", async (rate, code, count, weight) => {
    const result = await draw(equal, { segment: "segment", rate });
    expect(result.rows.map((row) => row.weight)).toEqual(new Array(count).fill(weight));
    expect(codesOf(result)).toEqual([code]);
    // 4² × 2² × (1 − count / 4) × s² / count, with s² = 5/3.
    const [{ variance }] = (await evaluate(equal, { segment: "segment", rate })).rows;
    expectClose(variance, count === 4 ? 0 : 80);
  });

  test("each sub-stratum has its own rate, P_j / P_ij times the overall one", async () => {
    const frame = [..."00111111", ..."00000011"].map((item, i) => ({
      h: 1,
      psu: i < 8 ? "a" : "b",
      segment: i,
      size: 1,
      item,
    }));
    const { rows, details } = await draw(frame, { segment: "segment", rate: 0.25, substratifyBy: "item" });
    expect(rows.map((row) => `${row.areaSubstratum} ${row.weight}`)).toEqual(["1 4", "1 4", "2 4", "2 4"]);
    expect(details.strata[0].substrata.map(({ relativeRate }) => relativeRate).sort()).toEqual([2 / 3, 2]);
  });

  test("a column of the user's is never overwritten", async () => {
    const result = await draw(csv("h,psu,size,weight 1,a,5,heavy"));
    expect(result.rows[0]).toMatchObject({ weight: "heavy", weight2: 1 });
    expect(codesOf(result)).toEqual(["column-renamed"]);
  });
});

describe("evaluate", () => {
  const townships = (options) =>
    evaluate(example("townships.csv"), { ...counties, size: "farms", y: "tobacco", ...options });

  test("one call compares PSUs, stratifying items and items, each as a call of its own would", async () => {
    const compared = { psu: "county,township", stratifyBy: "tenancy,miles_to_road", stratumCount: "10,16" };
    const { rows, details } = await townships({
      ...compared,
      y: "tobacco,tobacco_past",
      substratifyBy: "tenancy",
    });
    const keyOf = (row) =>
      [row.variable, row.psu, row.stratifiedBy, row.stratumCount, row.substratifiedBy].join();
    expect(new Set(rows.map(keyOf)).size).toBe(32);
    expect(details.designs).toHaveLength(8);
    const [alone] = (await townships({ psu: "township", stratifyBy: "miles_to_road", stratumCount: 16 }))
      .rows;
    const same = rows.find((row) => keyOf(row) === keyOf(alone));
    expect(same.variance).toBe(alone.variance);
    expectClose(same.efficiency, rows[0].mse / alone.mse);
    const least = rows.filter((row) => row.variable === "tobacco").sort((a, b) => a.mse - b.mse)[0];
    expect(details.best[0]).toMatchObject({
      psu: least.psu,
      stratifiedBy: least.stratifiedBy,
      stratumCount: least.stratumCount,
    });
  });

  test("the summary names the winner, and the regression's estimated slope is exposed", async () => {
    const { rows, details } = await townships({ x: "tobacco_past", replicates: 1000 });
    expect(details.recommended).toBe("ratio");
    expect(details.summary[0]).toMatch(/best choice is the ratio estimator: a between-PSU CV of 2.1%/);
    expect(rows.map(({ flags }) => flags.includes("simulation-differs"))).toEqual([false, false, true]);
    expect(rows[0]).toMatchObject({
      psu: "county",
      stratifiedBy: null,
      stratumCount: 8,
      substratifiedBy: null,
    });
    expect(rows[0].meanVarianceEstimate).toBeGreaterThan(rows[0].variance);
  });

  const frame = "h,psu,town,size,y 1,a,1,10,31 1,a,2,30,80 1,b,1,20,75 1,b,2,40,100";

  test("townships numbered within counties are not fused", async () => {
    const result = await evaluate(csv(frame), { psu: "psu,town" });
    // Σ y² / p − Y²
    expectClose(
      result.rows[1].variance,
      31 ** 2 / 0.1 + 80 ** 2 / 0.3 + 75 ** 2 / 0.2 + 100 ** 2 / 0.4 - 286 ** 2,
    );
    expect(codesOf(result)).toEqual(["psu-names-repeat"]);
  });

  test("a billion for each unit of size leaves the variance alone, and a change of unit scales it", async () => {
    const varianceOf = async (change) => {
      const changed = frame.replace(
        /(\d+),(\d+)(?= |$)/g,
        (_, size, y) => `${size},${change(Number(y), size)}`,
      );
      return (await evaluate(csv(changed))).rows[0].variance;
    };
    const variance = 111 ** 2 / 0.4 + 175 ** 2 / 0.6 - 286 ** 2;
    expectClose(await varianceOf((y) => y * 1e4), 1e8 * variance);
    // Totals near 1e11 are held to about 1e-5, and their deviations are near 7.
    expectClose(await varianceOf((y, size) => y + 1e9 * size), variance, 1e-5);
  });

  test("a PSU that lacks a sub-stratum is named and weighted as a whole", async () => {
    const result = await evaluate(csv(`${frame} 1,c,1,25,60`), { substratifyBy: "town" });
    expect(result.warnings).toMatchObject([
      { code: "substratum-lacking", message: expect.stringContaining('"c"') },
    ]);
    const expected = 0.32 * (5.5 * 31 + (7 / 3) * 80) + 0.48 * (2.75 * 75 + 1.75 * 100) + 60;
    expectClose(result.rows[1].bias, expected - 346);
  });

  test("a PSU of no size can be merged", async () => {
    const result = await evaluate(csv(`${frame} 1,c,1,0,5`), { minSize: 1 });
    expectClose(result.rows[0].variance, 111 ** 2 / 0.4 + 180 ** 2 / 0.6 - 291 ** 2);
    expect(codesOf(result)).toEqual(["psus-merged"]);
  });

  test.each([
    [`${frame} 1,c,1,0,5`, {}, /PSU "c" no chance.*--min-size/],
    [`${frame} 1,c,1,-99,5`, {}, /"-99" is negative/],
    [`${frame} 1,a,2,5,5`, { segment: "town", rate: 0.5 }, /6, column "town".*segment of \w+ 3 in PSU "a"/],
    [frame, { rate: 0.5 }, /--rate needs --segment/],
    [frame, { stratifyBy: "y" }, /needs --stratum-count/],
    [`${frame} 2,c,1,5,5`, { stratifyBy: "y", stratumCount: 1 }, /has 2 major strata/],
  ])("a wrong frame is refused: %s %j", async (text, options, message) => {
    await expect(evaluate(csv(text), options)).rejects.toThrow(message);
  });
});
