import { findJob, runJob } from "@areaframe/jobs";
import { describe, expect, test } from "vitest";
import { figuresOf } from "../packages/report/src/figures/index.ts";
import { resultToText } from "../packages/report/src/text/index.ts";
import { expectClose } from "./support/close.ts";
import { resultOf } from "./support/command.ts";

const assess = (options) =>
  runJob(findJob("estimate map-accuracy"), { map: "map", reference: "reference", ...options });
const areasOf = ({ rows }) => rows.filter(({ estimator }) => estimator === "stratified");
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const frameOf = (areas) => Object.entries(areas).map(([name, hectares]) => ({ class: name, hectares }));
/** From { map class: the first letters of its points' reference classes }. */
const pointsOf = (rows) =>
  Object.entries(rows).flatMap(([map, letters]) => [...letters].map((reference) => ({ map, reference })));

describe("the example of Olofsson et al. 2014", () => {
  const counts = [
    [66, 0, 5, 4],
    [0, 55, 8, 12],
    [1, 0, 153, 11],
    [2, 1, 9, 313],
  ];
  const sample = counts.flatMap((row, i) =>
    row.flatMap((count, j) => Array(count).fill({ map: i + 1, reference: j + 1 })),
  );
  const frame = frameOf({ 1: 18_000, 2: 13_500, 3: 288_000, 4: 580_500 });

  test("gives the published area and error", async () => {
    const { rows, details, warnings } = await assess({ sample, frame });
    expect([rows[0].estimate.toFixed(2), rows[0].se.toFixed(2)]).toEqual(["21157.76", "3141.65"]);
    expect(rows[1]).toMatchObject({ variable: "1", estimator: "pixel-count", estimate: 18_000, se: null });
    expect(details).toMatchObject({ unit: "hectares", regionArea: 900_000, errorMatrix: { counts } });
    expectClose(details.errorMatrix.proportions[0][0], (0.02 * 66) / 75);
    expect(warnings).toEqual([]);
  });

  /*
   * Recorded with R survey 4.1.1, m being the counts and A the areas, after:
   *   o <- data.frame(map = rep(row(m), m), ref = rep(col(m), m))
   *   d <- svydesign(~1, strata = ~map, weights = (A / rowSums(m))[o$map], data = o)
   */
  test("equals R survey in every area and accuracy", async () => {
    const result = await assess({ sample, frame });
    const { overallAccuracy, classAccuracy } = result.details;
    const expectFigures = (found, expected) => {
      expect(found).toHaveLength(expected.length);
      expected.forEach(([estimate, se], k) => {
        expectClose(found[k].estimate, estimate, 1e-12);
        expectClose(found[k].se, se, 1e-12);
      });
    };
    // svytotal(~factor(ref), d)
    expectFigures(areasOf(result), [
      [21157.7622377622, 3141.65019697305],
      [11686.1538461538, 1916.23776806319],
      [285769.93006993, 7913.18178479008],
      [581386.153846154, 8306.96752665545],
    ]);
    // svymean(~as.numeric(map == ref), d)
    expectFigures([overallAccuracy], [[0.946511888111888, 0.00943041721558889]]);
    // svyratio(~as.numeric(map == k & ref == k), ~as.numeric(map == k), d)
    expectFigures(
      classAccuracy.map(({ usersAccuracy }) => usersAccuracy),
      [
        [0.88, 0.0377760112641214],
        [0.733333333333333, 0.0514066400637373],
        [0.927272727272727, 0.020278249871705],
        [0.963076923076923, 0.0104762758605433],
      ],
    );
    // svyratio(~as.numeric(map == k & ref == k), ~as.numeric(ref == k), d)
    expectFigures(
      classAccuracy.map(({ producersAccuracy }) => producersAccuracy),
      [
        [0.748661404830841, 0.108831557645545],
        [0.847156398104265, 0.129800184040437],
        [0.934508908579693, 0.0175124605441894],
        [0.961608992831456, 0.00936813034777142],
      ],
    );
  });

  test("comes in acres, in shares, or in the unit of another column", async () => {
    const first = async (options) => {
      const { rows, details } = await assess({ sample, frame, ...options });
      return [rows[0].estimate, details.unit];
    };
    const pixels = frame.map((row) => ({ map: row.class, pixels: row.hectares / 0.09 }));
    expect(await first({ unit: "acres" })).toEqual([expect.closeTo(21157.7622 * 2.4710538, 2), "acres"]);
    expect(await first({ statistic: "mean" })).toEqual([
      expect.closeTo(0.0235086, 7),
      "shares of the region",
    ]);
    expect(await first({ frame: pixels, frameSize: "pixels" })).toEqual([
      expect.closeTo(235_086, 0),
      "pixels",
    ]);
  });
});

test("over every sample of points, the area and its variance estimate are unbiased", async () => {
  // Map class a is 2/3 truly a, and b is 1/4. Points have no area, so a sample is drawn with replacement.
  const draws = (land, count) =>
    count === 0 ? [""] : draws(land, count - 1).flatMap((rest) => [...land].map((point) => point + rest));
  const samples = draws("aab", 3).flatMap((a) => draws("abbb", 2).map((b) => pointsOf({ a, b })));
  const rows = await Promise.all(
    samples.map(async (sample) => (await assess({ sample, frame: frameOf({ a: 30, b: 80 }) })).rows[0]),
  );
  const meanOf = (figure) => rows.reduce((total, row) => total + figure(row), 0) / rows.length;
  expectClose(
    meanOf(({ estimate }) => estimate),
    40,
  );
  expectClose(
    meanOf(({ variance }) => variance),
    meanOf(({ estimate }) => (estimate - 40) ** 2),
  );
});

describe("the output of count", () => {
  test("is a frame with no further options: zones are summed, and nodata is left out with a warning", () => {
    const files = ["examples/map-accuracy/points.csv", "--frame", "examples/map-accuracy/counts.csv"];
    const result = resultOf([
      "estimate",
      "map-accuracy",
      ...files,
      "--map",
      "map",
      "--reference",
      "reference",
    ]);
    expectClose(result.rows[1].estimate, (412_300 + 265_900) * 0.09);
    expectClose(
      areasOf(result).reduce((total, { estimate }) => total + estimate, 0),
      result.details.regionArea,
    );
    expect(result.details.errorMatrix.classes).toEqual(["1", "5", "141", "176"]);
    expect(result.details.excludedAreas).toEqual([{ class: "nodata", area: 378 }]);
    expect(codesOf(result)).toEqual(["unmapped-area"]);
  });

  const counts = [
    ["1", "a", 60],
    ["2", "b", 30],
    ["nodata", null, 10],
    ["outside", null, 0],
  ].map(([code, className, hectares]) => ({
    zone: "z",
    stratum: null,
    class: code,
    className,
    pixels: hectares,
    hectares,
  }));

  test("has nodata as a stratum if points were drawn in it, and may be matched by its legend", async () => {
    const result = await assess({
      sample: pointsOf({ a: "aab", b: "bba", nodata: "ab" }),
      frame: counts,
      frameClass: "className",
    });
    expect(areasOf(result).map(({ variable, estimate }) => [variable, estimate])).toEqual([
      ["a", 55],
      ["b", 45],
    ]);
    expect(result.details.excludedAreas).toEqual([]);
    expect(result.warnings).toEqual([]);
  });

  test("is refused with a cell in it twice", async () => {
    const twice = assess({ sample: pointsOf({ 1: "12" }), frame: [...counts, counts[0]] });
    await expect(twice).rejects.toThrow(/the same cell of class "1"/);
  });
});

describe("a class on one side only stays in the matrix", () => {
  const sample = pointsOf({ a: "aaab", b: "bbba" });
  const frame = frameOf({ a: 40, b: 80 });

  test("one that only the reference has is estimated", async () => {
    const result = await assess({ sample: pointsOf({ a: "aabc", b: "bbba" }), frame });
    expect(result.details.errorMatrix.counts).toEqual([
      [2, 1, 1],
      [1, 3, 0],
      [0, 0, 0],
    ]);
    expect(areasOf(result)[2]).toMatchObject({ estimate: 10, flags: ["not-mapped", "may-be-hidden"] });
    const textbook = await assess({
      sample: pointsOf({ a: "aabc", b: "bbba" }),
      frame,
      interval: "textbook",
    });
    // 10 ± qt(0.975, 6) × 10, by R.
    expect(areasOf(textbook)[2]).toMatchObject({
      lower: expect.closeTo(-14.46912, 5),
      upper: expect.closeTo(34.46912, 5),
    });
    expect(areasOf(textbook)[2].flags).toContain("interval-below-zero");
    expect(result.details.classAccuracy[2]).toMatchObject({
      usersAccuracy: { estimate: null, flags: ["no-points"] },
      producersAccuracy: { estimate: 0 },
    });
    expect(codesOf(result)).toEqual(["not-mapped", "may-be-hidden"]);
  });

  test("a mapped one without points has no estimate, and every other row says what it leaves out", async () => {
    const result = await assess({ sample, frame: frameOf({ a: 40, b: 80, c: 30 }) });
    const [a, b, c] = areasOf(result);
    expect(c).toMatchObject({ estimate: null, flags: ["unsampled-class"] });
    for (const row of [a, b]) expect(row.flags).toContain("excludes-unsampled-classes");
    expect(result.details.errorMatrix.proportions[2]).toEqual([null, null, null]);
    expect(result.warnings[0].message).toMatch(/class "c" \(30 hectares, 20% of the frame\)/);
    expect(result.details.summary.at(-1)).toMatch(/leave out 20%/);
  });

  test("points in one that the frame lacks have no weight, and are counted in a warning", async () => {
    const result = await assess({ sample: [...sample, ...pointsOf({ z: "aa" })], frame });
    expect(areasOf(result)[0]).toMatchObject({ estimate: 50, n: 8 });
    expect(result.details.errorMatrix.counts[2]).toEqual([2, 0, 0]);
    expect(result.warnings[0]).toEqual({
      code: "points-without-area",
      message: expect.stringContaining("2 points"),
    });
  });

  test("if all are, the labels are shown side by side", async () => {
    await expect(assess({ sample, frame: frameOf({ 1: 40, 2: 80 }) })).rejects.toThrow(
      /"a" and "b".*"1" and "2"/,
    );
  });
});

test("a standard error of zero gets a warning", async () => {
  const result = await assess({
    sample: pointsOf({ a: "aaa", b: "bbbbbbb" }),
    frame: frameOf({ a: 0.1, b: 0.7 }),
  });
  expect(areasOf(result)[0]).toMatchObject({ se: 0, flags: ["may-be-hidden", "zero-variance"] });
  expect(areasOf(result)[0].upper).toBeGreaterThan(0.3);
  expect(result.details.overallAccuracy).toMatchObject({ estimate: 1, se: 0, flags: ["zero-variance"] });
  expect(codesOf(result)).toEqual(["may-be-hidden", "zero-variance", "zero-variance"]);
});

test("a map class with one point is named, and may be collapsed", async () => {
  const options = {
    sample: pointsOf({ a: "aab", b: "bba", c: "c" }),
    frame: frameOf({ a: 30, b: 30, c: 10 }),
  };
  await expect(assess(options)).rejects.toThrow(/"c" has one sampled unit.*--collapse-strata/);
  const result = await assess({ ...options, collapseStrata: true });
  // As one stratum of 40 ha with one point in four: 40² × ¼ × ¾ / 3.
  expect(areasOf(result)[2]).toMatchObject({ estimate: 10, variance: expect.closeTo(100, 9) });
  expect(result.details.classAccuracy[2].usersAccuracy).toMatchObject({
    estimate: 1,
    se: null,
    flags: ["no-variance"],
  });
});

describe("a map of 49 named classes, of which 10 have points", () => {
  const frame = Array.from({ length: 49 }, (_, k) => ({
    class: k + 1,
    hectares: 100,
    className: k === 1 ? null : `Crop ${k + 1}`,
  }));
  const sample = frame
    .slice(0, 10)
    .flatMap(({ class: map }) => [map, map, 1].map((reference) => ({ map, reference })));

  test("keeps every class in the rows, with its code and name", async () => {
    const result = await assess({ sample, frame });
    expect(result.rows).toHaveLength(98);
    expect(areasOf(result).slice(0, 2)).toMatchObject([
      { variable: "1", className: "Crop 1" },
      { variable: "2", className: null },
    ]);
    expect(result.details.summary[0]).toContain("Crop 1 (1)");
    const merged = await assess({ sample, frame: [...frame, { class: 1, hectares: 5, className: "Other" }] });
    expect(merged.rows[0].className).toBeNull();
  });

  test("shows the ten and their matrix, and the others in one line", async () => {
    const result = await assess({ sample, frame });
    const text = resultToText(result);
    expect(text).toContain("Not shown: 39 mapped classes with no points (3,900 hectares)");
    expect(text).toMatch(/^10 Crop 10 +1( +0){8} +2$/m);
    expect(text).not.toMatch(/^11 +Crop/m);
    const pictures = figuresOf(result).map(({ source }) => source);
    expect(pictures[1]).toContain("Error matrix");
    for (const picture of pictures) {
      expect(picture).toContain("Crop 10 (10)");
      expect(picture).not.toContain("Crop 11");
    }
  });

  test("numbers the matrix's columns where names would not fit", async () => {
    const named = sample.map(({ map, reference }) => ({
      map: `Long crop ${map}`,
      reference: `Long crop ${reference}`,
    }));
    const result = await assess({
      sample: named,
      frame: frame.map((row) => ({ class: `Long crop ${row.class}`, hectares: 1 })),
    });
    expect(resultToText(result)).toMatch(/^mapped +1 +2 +3 .* 10$/m);
  });
});
