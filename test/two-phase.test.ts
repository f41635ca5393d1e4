import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findJob, runJob } from "@areaframe/jobs";
import { describe, expect, test } from "vitest";
import { casesOf, expectRows } from "./support/cases.ts";
import { expectClose } from "./support/close.ts";
import { areaframe, resultOf, root, scratch } from "./support/command.ts";

const example = (name) => ({ name, bytes: readFileSync(join(root, "examples/two-phase", name)) });
const csv = (text) => ({ name: "tracts.csv", bytes: new TextEncoder().encode(text.replaceAll(" ", "\n")) });
const columns = { segment: "segment", stratum: "stratum" };
const survey = { ...columns, y: "december", populationSegments: 300, sampledSegments: 60 };
const estimate = (sample, options = {}) =>
  runJob(findJob("estimate two-phase"), {
    sample,
    ...columns,
    y: "y",
    populationSegments: 40,
    sampledSegments: 4,
    ...options,
  });
const draw = (options) =>
  runJob(findJob("draw two-phase"), { frame: example("june.csv"), stratum: "stratum", ...options });
const evaluate = (options) =>
  runJob(findJob("evaluate two-phase"), {
    population: example("population.csv"),
    ...survey,
    replicates: 300,
    ...options,
  });
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

test.each(casesOf("two-phase"))("$name matches its exact answer", ({ args, folder, rows }) => {
  expectRows(resultOf(args, { cwd: folder }).rows, rows);
});

describe("estimate", () => {
  /* R survey 4.1-1. A zero tract in a stratum of its own stands for each of the two segments that have none.
     d <- read.csv("examples/two-phase/tracts.csv")
     d <- rbind(d, data.frame(segment = -(1:2), tract = 1, stratum = "empty", june = 0, subsampled = 1, december = 0))
     d$id <- seq_len(nrow(d)); d$M <- 300
     one <- function(d) svydesign(~segment, fpc = ~M, data = d)
     two <- function(d) twophase(id = list(~segment, ~id), strata = list(NULL, ~stratum), fpc = list(~M, NULL),
                                 subset = ~I(subsampled == 1), data = d)
     y2 <- svytotal(~december, two(d))   # expansion
     x1 <- svytotal(~june, one(d))       # first-phase
     x2 <- coef(svytotal(~june, two(d))); R <- coef(y2) / x2
     d$e <- coef(x1) / x2 * (d$december - R * d$june)
     d$we <- ifelse(d$subsampled == 1, d$e / ave(d$subsampled, d$stratum), 0)
     v <- vcov(svytotal(~we + june, one(d)))
     c(R * coef(x1), vcov(svytotal(~e, two(d))) + 2 * R * v[1, 2] + R^2 * v[2, 2])   # ratio */
  test("equals R survey", async () => {
    const { rows, details } = await estimate(example("tracts.csv"), {
      ...survey,
      x: "june",
      interval: "textbook",
    });
    expectRows(rows, [
      { estimator: "expansion", estimate: 37911.666666666664, variance: 14163021.403534237 },
      { estimator: "first-phase", estimate: 32300, variance: 11010413.559322031 },
      { estimator: "ratio", estimate: 37063.4903019144, variance: 15505591.688943066 },
    ]);
    // qt(0.975, 59)
    expectClose((rows[0].upper - rows[0].estimate) / rows[0].se, 2.000995378088267);
    expect(rows.map(({ variable }) => variable)).toEqual(["december", "december", "june"]);
    expect(details).toMatchObject({ emptySegments: 2, recommended: "ratio" });
  });

  const tracts = "1,A,3 1,A, 2,A,8 2,B,50 3,A, 3,B,70 3,B, 1,A,5";
  const clean = `segment,stratum,y ${tracts}`;

  test("an empty y is a tract not subsampled, with or without --drop-missing", async () => {
    for (const dropMissing of [false, true]) {
      const result = await estimate(csv(clean), { dropMissing });
      expectClose(result.rows[0].estimate, 10 * ((5 / 3) * 16 + (3 / 2) * 120));
      expect(result.warnings).toEqual([]);
    }
  });

  test("a tract dropped from the first phase is flagged", async () => {
    const { rows } = await estimate(csv(`${clean} 2,,`), { dropMissing: true });
    expect(rows[0].flags).toEqual(["rows-left-out"]);
  });

  test("a mean is for one segment of the population", async () => {
    const [total, mean] = await Promise.all(
      ["total", "mean"].map((statistic) => estimate(csv(clean), { statistic })),
    );
    expectClose(mean.rows[0].se, total.rows[0].se / 40);
  });

  test.each(["(D)", "NA", "#DIV/0!"])(
    "%s among empty cells is named, or leaves only the subsample",
    async (mark) => {
      const sample = csv(clean.replace("3,A,", `3,A,${mark}`));
      await expect(estimate(sample, { y: "Y" })).rejects.toThrow(
        /tracts.csv, \w+ 6, column "y".*--drop-missing/,
      );
      const result = await estimate(sample, { dropMissing: true });
      expect(result.rows[0]).toMatchObject({
        estimate: (await estimate(csv(clean))).rows[0].estimate,
        flags: ["missing-values"],
      });
      expect(codesOf(result)).toContain("rows-dropped");
    },
  );

  test("R's NA for every empty cell is read as empty, with a warning", async () => {
    const result = await estimate(csv(clean.replaceAll(", ", ",NA ")));
    expect(result.rows).toEqual((await estimate(csv(clean))).rows);
    expect(codesOf(result)).toEqual(["missing-read-as-empty"]);
  });

  test("a marked tract left blank is named, and an unmarked one with a value is not used", async () => {
    const marked = "segment,stratum,subsampled,y 1,A,1,3 1,A,0,900 2,A,1,8 3,A,1,";
    await expect(estimate(csv(marked))).rejects.toThrow(/5, column "y".*"subsampled" marks this tract/);
    const result = await estimate(csv(`${marked}4`));
    expectClose(result.rows[0].estimate, 10 * (4 / 3) * 15);
    expect(codesOf(result)).toEqual(["unmarked-values"]);
  });

  test("columns that disagree on which tracts were subsampled are refused", async () => {
    const sample = csv("segment,stratum,y,z 1,A,3,1 1,A,, 2,A,8,2 3,A,4,");
    await expect(estimate(sample, { y: "y,z" })).rejects.toThrow(/5, column "z".*has one in "y"/);
  });

  test("strata of 3, 3 and 1 name the last, which can be collapsed, and one taken whole is no error", async () => {
    const whole = `${clean} 2,B,60 2,C,400`;
    expect((await estimate(csv(whole))).rows[0].flags).toEqual(["lower-limit-zero", "skewed-sample"]);
    await expect(estimate(csv(`${whole} 3,C,`))).rejects.toThrow(/stratum "C" has one.*--collapse-strata/);
    const { rows } = await estimate(csv(`${whole} 3,C,`), { collapseStrata: true });
    expectClose(rows[0].estimate, 10 * ((5 / 3) * 16 + (4 / 3) * 180 + 2 * 400));
    expect(rows[0].flags).toContain("collapsed-strata");
    expect(rows[0].se).toBeGreaterThan(0);
  });

  test("a negative variance stays, and the error comes from the between and within components", async () => {
    const sample = csv("segment,stratum,y 1,A,10 2,A,10 1,A, 2,A, 1,A, 2,A,");
    const [row] = (await estimate(sample, { sampledSegments: 2 })).rows;
    expect(row.variance).toBeLessThan(0);
    expect(row.flags).toEqual(["negative-variance", "lower-limit-zero"]);
    expectClose(row.se ** 2, row.components.between + row.components.within);
  });

  test("a change of unit scales the variance, and after a census of segments a shift leaves it alone", async () => {
    const varianceOf = async (change, options) => {
      const changed = clean.replace(/(?<=[AB],)\d+/g, (y) => String(change(Number(y))));
      return (await estimate(csv(changed), options)).rows[0].variance;
    };
    expectClose(await varianceOf((y) => y * 1e4), 1e8 * (await varianceOf(Number)), 1e-13);
    const census = { populationSegments: 4 };
    // Σ n (n − v) s² / v, with s² of 19/3 and 200.
    expectClose(await varianceOf((y) => y + 1e9, census), (10 / 3) * (19 / 3) + 1.5 * 200, 1e-12);
  });

  test("a ratio whose denominator is zero is null, with the reason", async () => {
    const { rows, details } = await estimate(csv("segment,stratum,y,x 1,A,3,0 2,A,4,0 3,A,,7"), { x: "x" });
    expect(rows[1]).toMatchObject({
      estimator: "ratio",
      estimate: null,
      se: null,
      flags: ["no-coefficient"],
    });
    expect(details.recommended).toBe("ratio");
  });

  test.each([
    [`${clean} 2,C,`, {}, /no observed tract in stratum "C"/],
    [clean, { sampledSegments: 2 }, /3 segments, but --sampled-segments is 2/],
    [clean, { sampledSegments: 41 }, /41, but the population has only 40/],
    [clean, { estimator: "ratio" }, /ratio needs a first-phase value/],
    [`${clean} ,A,4`, {}, /column "segment"/],
  ])("a wrong design is refused: %s %j", async (text, options, message) => {
    await expect(estimate(csv(text), options)).rejects.toThrow(message);
  });
});

describe("draw", () => {
  test("filled in, it feeds estimate", () => {
    const args = [
      "draw",
      "two-phase",
      "examples/two-phase/june.csv",
      "--stratum",
      "stratum",
      "--rate",
      "0.25",
    ];
    const [header, ...lines] = areaframe([...args, "--seed", "5", "--format", "csv"])
      .stdout.trim()
      .split("\n");
    expect(header).toBe("segment,tract,stratum,june,subsampled");
    // With a 1 observed on each marked tract, the estimate is 300 / 60 times the number of tracts.
    const filled = [`${header},y`, ...lines.map((line) => (line.endsWith(",1") ? `${line},1` : `${line},`))];
    const flags = "--segment segment --stratum stratum --y y --population-segments 300 --sampled-segments 60";
    const cwd = scratch({ "filled.csv": filled.join("\n") });
    const result = resultOf(["estimate", "two-phase", "filled.csv", ...flags.split(" ")], { cwd });
    expectClose(result.rows[0].estimate, 5 * 284);
    expect(result.warnings).toEqual([]);
  });

  test("it marks as many as were asked for, and its seed repeats it", async () => {
    const n = { none: 5, small: 6, medium: 7, large: 8 };
    const { rows, details } = await draw({ n });
    for (const [stratum, count] of Object.entries(n)) {
      expect(rows.filter((row) => row.stratum === stratum && row.subsampled)).toHaveLength(count);
    }
    expect((await draw({ n, seed: details.seed })).rows).toEqual(rows);
  });

  test("Neyman's allocation favours the stratum that varies most", async () => {
    const { details } = await draw({ n: 40, allocation: "neyman", x: "june", seed: 1 });
    const rates = Object.fromEntries(details.strata.map(({ stratum, n, size }) => [stratum, n / size]));
    expect(rates.large).toBeGreaterThan(3 * rates.small);
  });

  test("a rate above 1 takes all, with a warning", async () => {
    const result = await draw({ rate: 1.5 });
    expect(result.rows.every((row) => row.subsampled === 1)).toBe(true);
    expect(codesOf(result)).toEqual(["rate-above-one"]);
  });

  test("a column of the user's is never overwritten", async () => {
    const result = await draw({ frame: csv("stratum,Subsampled A,x A,y"), rate: 1 });
    expect(result.rows[0]).toEqual({ stratum: "A", Subsampled: "x", subsampled2: 1 });
    expect(result.details.summary.join()).toContain("--subsampled subsampled2");
  });

  test.each([
    [{}, /--n or --rate/],
    [{ n: 20, rate: 0.5 }, /Leave out one/],
    [{ rate: 0.5, allocation: "proportional" }, /--allocation shares out a total/],
    [{ n: 20, x: "june" }, /--x is for --allocation neyman/],
    [{ n: 20, allocation: "neyman" }, /needs --x/],
  ])("%j is refused", async (options, message) => {
    await expect(draw(options)).rejects.toThrow(message);
  });
});

describe("evaluate", () => {
  test("where first phases are too many to list it simulates, and the estimator's own variance agrees", async () => {
    const { rows, details } = await evaluate({ n: "none=12,small=12,medium=24,large=32", replicates: 1000 });
    expect(rows.map(({ estimator, method }) => `${estimator} ${method}`)).toEqual([
      "expansion simulated",
      "first-phase exact",
      "two-stage simulated",
    ]);
    expect(rows[0].monteCarloError.variance).toBeLessThan(0.005 * rows[0].variance);
    expectClose(rows[0].meanVarianceEstimate, rows[0].variance, 0.05);
    expect(rows[0].coverage).toBeGreaterThan(0.9);
    expect(details.summary[0]).toMatch(/claim holds/);
  });

  // Neighbouring tracts are alike, and the strata say nothing.
  const clustered = Array.from({ length: 240 }, (_, i) => {
    const segment = Math.floor(i / 8);
    return { segment, stratum: "AB"[i % 2], december: 10 * (segment % 7) + (i % 3) };
  });
  const onClustered = { population: clustered, populationSegments: 30, sampledSegments: 10 };

  test("the claim can fail", async () => {
    const { details } = await evaluate({ ...onClustered, n: 20 });
    expect(details).toMatchObject({ recommended: "two-stage", claims: [{ holds: false }] });
    expect(details.summary[0]).toMatch(/does not hold/);
  });

  test("two-stage sampling is not said to win on more tracts", async () => {
    const { rows, details } = await evaluate({ ...onClustered, n: 6 });
    expect(rows.at(-1).flags).toContain("more-tracts");
    expect(details.claims[0].holds).toBeNull();
  });

  test("the work is declared before it starts", async () => {
    const options = { population: example("population.csv"), ...survey, rate: 0.2 };
    await expect(runJob(findJob("evaluate two-phase"), options, { limits: { work: 1e4 } })).rejects.toThrow(
      /limit/,
    );
  });
});
