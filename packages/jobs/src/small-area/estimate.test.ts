import { mean } from "@areaframe/core/statistics";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import recorded from "./fixtures/expected.json" with { type: "json" };
import { counted, counts, estimate, frame, sample } from "./testing/estimate.ts";

const withY = (value) => sample.map((row, i) => ({ ...row, wheat: value(row, i) }));
const plain = await estimate();

describe("on the example", () => {
  test("direct, regression and the three models match R, in each area and in the region", () => {
    // Recorded by fixtures/record.R, with survey, lm, nlme and the formulas on whole matrices.
    expect(recorded).toHaveLength(64);
    for (const { area, estimator, estimate, variance } of recorded) {
      expectClose(plain.at(area, estimator).estimate, estimate, 1e-9, `${area} ${estimator}`);
      expectClose(plain.at(area, estimator).variance, variance, 1e-8, `${area} ${estimator}`);
    }
  });

  test("the details hold R's fit, line and r²", () => {
    // lme(wheat ~ 0 + stratum + wheat_pixels, random = ~ 1 | county), and lm(wheat ~ wheat_pixels).
    const { fit, scatter, rSquared, gain } = plain.map;
    const found = [...fit.intercepts, ...fit.slopes].flatMap(({ estimate, se }) => [estimate, se]);
    [
      1.091273689, 4.595796, 8.332743815, 4.1350115, 3.912015464, 3.9368347, 0.077832824, 0.0036386285,
      43.346674, 98.307957,
    ].forEach((expected, i) => {
      expectClose([...found, fit.areaVariance, fit.segmentVariance][i], expected, 1e-4);
    });
    [6.06627894703, 0.074950121689, 0.923913528461].forEach((expected, i) => {
      expectClose([scatter.line.intercept, scatter.line.slope, rSquared][i], expected);
    });
    expectClose(gain, plain.at(null, "direct").variance / plain.at(null, "hierarchical").variance);
    expect(plain.details.recommended).toBe("hierarchical");
    expect(plain.warnings).toEqual([]);
  });

  test("an area with no sample is estimated and flagged, and has no direct estimate", () => {
    expect(plain.at("Birch", "direct")).toMatchObject({ estimate: null, n: 0, flags: ["unsampled"] });
    expect(plain.at("Birch", "ratio").flags).toEqual(["unsampled", "excludes-bias"]);
    expect(plain.at(null, "ratio").flags).toEqual([]);
  });

  test("the scatter tells nothing of a point but its values, whatever the order of the rows", async () => {
    const { points } = (await estimate({ sample: sample.toReversed() })).map.scatter;
    expect(points).toEqual(plain.map.scatter.points);
    expect(Object.keys(points[0])).toEqual(["x", "y", "outlier"]);
  });

  test("a large sample's scatter is thinned, but keeps its outlier", async () => {
    const large = Array.from({ length: 100 }, () => sample)
      .flat()
      .with(4321, { ...sample[1], wheat: 999 });
    const wide = frame.map((cell) => ({ ...cell, segments: cell.segments * 1000 }));
    const { map, warnings } = await estimate({ sample: large, frame: wide, estimator: "eblup" });
    expect(map.scatter.n).toBe(6000);
    expect(map.scatter.points.length).toBeLessThan(2010);
    expect(map.scatter.points.filter(({ outlier }) => outlier).map(({ y }) => y)).toEqual([999]);
    expect(warnings.find(({ code }) => code === "outliers").message).toContain("record 4322");
  });

  test("y in m² scales every figure exactly", async () => {
    const { rows } = await estimate({ sample: withY(({ wheat }) => wheat * 1e4) });
    plain.rows.forEach((row, i) => {
      if (row.estimate === null) return;
      expectClose(rows[i].estimate, row.estimate * 1e4);
      expectClose(rows[i].variance, row.variance * 1e8);
    });
  });

  test.each(["design", "1978"])("y shifted by 1e9 leaves the %s variances as they were", async (variance) => {
    // In an area, direct, separate and combined weigh y unevenly, and a shift truly changes their variance.
    const before = await estimate({ variance });
    const { rows } = await estimate({ variance, sample: withY(({ wheat }) => wheat + 1e9) });
    before.rows.forEach(({ area, estimator, variance: expected }, i) => {
      if (area !== null && ["direct", "separate", "combined"].includes(estimator)) return;
      expectClose(rows[i].variance, expected, 1e-7, `${area} ${estimator}`);
    });
  });

  test("means are totals over the area's segments, and a frame of totals is a frame of means", async () => {
    const totals = frame.map((cell) => ({ ...cell, pixels: cell.segments * cell.mean_wheat_pixels }));
    const { at } = await estimate({
      statistic: "mean",
      frame: totals,
      frameMean: undefined,
      frameTotal: "pixels",
    });
    const size = frame.reduce((total, cell) => total + (cell.county === "Oak" ? cell.segments : 0), 0);
    expectClose(at("Oak", "eblup").estimate * size, plain.at("Oak", "eblup").estimate);
    expectClose(at("Oak", "eblup").se * size, plain.at("Oak", "eblup").se);
  });

  test("each of several variables is estimated as if alone", async () => {
    const both = sample.map((row, i) => ({ ...row, oats: (i * 37) % 11 }));
    const { rows } = await estimate({ sample: both, y: "oats,wheat" });
    expect(rows.filter(({ variable }) => variable === "wheat")).toEqual(plain.rows);
  });

  test("a benchmark scales each estimator's areas to the total and keeps their CVs", async () => {
    const { rows, at, map, codes } = await estimate({ benchmark: 65000 });
    for (const { estimator, factor } of map.benchmark) {
      const areas = rows.filter((row) => row.estimator === estimator && row.area !== null);
      expectClose(
        areas.reduce((total, row) => total + row.estimate, 0),
        65000,
      );
      expectClose(factor, 65000 / plain.at(null, estimator).estimate);
      expectClose(at("Oak", estimator).cv, plain.at("Oak", estimator).cv);
      expect(at(null, estimator)).toMatchObject({ estimate: 65000, se: null, flags: ["official-total"] });
    }
    expect(codes).toEqual(["benchmark-taken-as-exact"]);
    expect((await estimate({ benchmark: 160000, benchmarkSe: 0 })).codes).toEqual(["benchmark-far"]);
  });

  test("boundaries become outlines named as in the rows", async () => {
    const ring = [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 0],
    ];
    const features = ["Oak", "Elsewhere"].map((county) => ({
      type: "Feature",
      properties: { county },
      geometry: { type: "Polygon", coordinates: [ring] },
    }));
    const { details, codes } = await estimate({ areas: { type: "FeatureCollection", features } });
    expect(details.outlines.map(({ area }) => area)).toEqual(["Oak"]);
    expect(codes).toEqual(["no-outline"]);
  });
});

describe("a frame that count wrote", () => {
  test("gives what its cells give, with cloud counted at the stratum's mapped share", async () => {
    const pixels = (test) => counts.reduce((total, row) => total + (test(row) ? row.pixels : 0), 0);
    const cells = frame.map((cell) => {
      const inStratum = (kind) => pixels((row) => row.stratum === cell.stratum && row.class === kind);
      const own = (kind) =>
        pixels((row) => row.zone === cell.county && row.stratum === cell.stratum && row.class === kind);
      const share = inStratum(24) / (inStratum(24) + inStratum(176) + inStratum(111));
      return { ...cell, mean_wheat_pixels: (own(24) + share * own("nodata")) / cell.segments };
    });
    const [expected, found] = [await estimate({ frame: cells }), await estimate(counted)];
    expected.rows.forEach((row, i) => {
      if (row.estimate !== null) expectClose(found.rows[i].estimate, row.estimate);
    });
    expect(found.at("Pine", "eblup").flags).toEqual(["partly-unseen"]);
    expectClose(found.details.unseen.find(({ area }) => area === "Pine").share, 0.15);
  });

  test("may give the auxiliary in hectares, and warns if the units differ", async () => {
    const inHectares = sample.map((row) => ({ ...row, wheat_pixels: row.wheat_pixels * 0.09 }));
    const { at } = await estimate({ ...counted, sample: inHectares, frameTotal: "hectares" });
    expectClose(at("Oak", "eblup").estimate, (await estimate(counted)).at("Oak", "eblup").estimate);
    expect((await estimate({ ...counted, sample: inHectares })).codes).toContain("x-total-mismatch");
  });

  test("warns that the sample's x must treat cloud alike, and names an area that is mostly unseen", async () => {
    expect((await estimate(counted)).codes).toEqual(["partly-unseen"]);
    const clouded = counts.map((row) =>
      row.zone === "Pine" && row.class === "nodata" ? { ...row, pixels: 10 * row.pixels } : row,
    );
    const { warnings, details } = await estimate({ ...counted, frame: clouded });
    expect(warnings.find(({ code }) => code === "mostly-unseen").message).toContain('half of "Pine" is');
    expect(details.flags["partly-unseen"]).toContain("allows for that roughly");
  });

  test("leaves out land in no stratum, and still lists its zone", async () => {
    const lake = { zone: "Lake", stratum: null, class: 111, pixels: 1000, hectares: 90 };
    const { at, codes } = await estimate({ ...counted, frame: [...counts, lake] });
    expect(at("Lake", "eblup")).toMatchObject({ estimate: 0, flags: expect.arrayContaining(["empty-area"]) });
    expect(codes).toEqual(["outside-strata", "partly-unseen"]);
  });
});

describe("degenerate data", () => {
  const lone = sample.slice(0, 51);

  test("a stratum of one segment keeps its own mean and borrows only its spread", async () => {
    const { at, codes } = await estimate({ sample: lone, collapseStrata: true });
    // R: sum(M * tapply(wheat, stratum, mean)), and sum(M^2 * (1 - n / M) * s2 / n) with var(wheat[31:51]) last.
    expectClose(at(null, "synthetic").estimate, 66360.176);
    expectClose(at(null, "synthetic").variance, 283335773.8551);
    expect(at("Oak", "regression").se).toBeGreaterThan(0);
    expect(at("Oak", "eblup").flags).toContain("collapsed-strata");
    expect(codes).toContain("collapsed-strata");
  });

  test("a stratum with no sample borrows a line, and the design-based estimators give nothing", async () => {
    const { at, codes, map } = await estimate({ sample: sample.slice(0, 50), collapseStrata: true });
    expect(at(null, "ratio")).toMatchObject({ estimate: null, flags: ["stratum-unsampled"] });
    expectClose(at(null, "eblup").estimate, plain.at(null, "eblup").estimate, 0.1);
    expect(codes).toContain("stratum-unsampled");
    expect(map.gain).toBeNull();
  });

  test("a stratum of one segment that is taken whole is no error, and an area sampled whole is exact", async () => {
    const island = {
      county: "Isle",
      stratum: 99,
      wheat: 40,
      wheat_pixels: 500,
      segments: 1,
      mean_wheat_pixels: 500,
    };
    const { at } = await estimate({ sample: [...sample, island], frame: [...frame, island] });
    for (const estimator of ["direct", "ratio", "regression", "eblup"]) {
      expect(at("Isle", estimator)).toMatchObject({ estimate: 40, variance: 0 });
      expectClose(at(null, estimator).variance, plain.at(null, estimator).variance, 0.01);
    }
  });

  test("a crop that is nowhere gives flagged zeros and a warning", async () => {
    const { at, codes, map } = await estimate({ sample: withY(() => 0) });
    expect(at("Oak", "eblup")).toMatchObject({
      estimate: 0,
      flags: ["perfect-fit", "zero-variance", "no-cv"],
    });
    expect(codes).toEqual(["never-observed"]);
    expect(map).toMatchObject({ rSquared: null, gain: null });
  });

  test("a crop absent from one stratum, on the ground and the map, takes the synthetic weight there", async () => {
    const { at, codes } = await estimate({
      sample: sample.map((row) => (row.stratum === 20 ? { ...row, wheat: 0, wheat_pixels: 0 } : row)),
      frame: frame.map((cell) => (cell.stratum === 20 ? { ...cell, mean_wheat_pixels: 0 } : cell)),
    });
    for (const estimator of ["ratio", "separate"])
      expect(at("Oak", estimator).flags).toContain("synthetic-stratum");
    expect(at("Oak", "regression").flags).toContain("auxiliary-dropped");
    expect(codes).toContain("never-observed");
  });

  test("a perfect map gives the mapped totals, flagged", async () => {
    const { at } = await estimate({ sample: withY((row) => 0.09 * row.wheat_pixels) });
    const mapped = frame.reduce((total, cell) => total + cell.segments * cell.mean_wheat_pixels * 0.09, 0);
    for (const estimator of ["regression", "eblup", "eblup-scaled"])
      expectClose(at(null, estimator).estimate, mapped);
    expect(at(null, "eblup").flags).toEqual(["perfect-fit", "zero-variance"]);
  });

  test("a collinear auxiliary is left out by name", async () => {
    const { at, warnings } = await estimate({
      sample: sample.map((row) => ({ ...row, twin: 0.09 * row.wheat_pixels + 1 })),
      frame: frame.map((cell) => ({ ...cell, twin: 0.09 * cell.mean_wheat_pixels + 1 })),
      x: "wheat_pixels,twin",
      frameMean: "mean_wheat_pixels,twin",
    });
    for (const estimator of ["regression", "eblup"])
      expectClose(at("Oak", estimator).se, plain.at("Oak", estimator).se);
    expect(warnings).toEqual([{ code: "auxiliary-dropped", message: expect.stringContaining('"twin"') }]);
  });

  test.each([
    ["one area", () => "all"],
    ["an area for each segment", (_, i) => `area ${i}`],
    ["an area for each stratum", (row) => `area ${row.stratum}`],
  ])("with %s, eblup gives way to regression", async (_, countyOf) => {
    const own = sample.map((row, i) => ({
      ...row,
      county: countyOf(row, i),
      segments: 100,
      mean_wheat_pixels: mean(
        sample.flatMap((other) => (other.stratum === row.stratum ? other.wheat_pixels : [])),
      ),
    }));
    const cells = [...new Map(own.map((row) => [`${row.county} ${row.stratum}`, row])).values()];
    const { at, details, codes, map } = await estimate({
      sample: own,
      frame: cells,
      variance: "1978",
      estimator: "ratio,regression,eblup",
    });
    expect(at(null, "eblup")).toMatchObject({ estimate: null, flags: ["not-fitted"] });
    expect([details.recommended, map.fit]).toEqual(["regression", null]);
    expect(codes).toContain("not-fitted");
  });

  test("where areas do not differ eblup says so, and eblup-adjusted still allows that they may", async () => {
    const { at } = await estimate({ sample: withY((row, i) => 0.08 * row.wheat_pixels + 5 * Math.sin(i)) });
    expect(at("Birch", "eblup")).toMatchObject({
      flags: ["unsampled", "no-area-effect"],
      components: { areaEffect: 0 },
    });
    expect(at("Birch", "eblup-adjusted").se).toBeGreaterThan(at("Birch", "eblup").se);
  });

  test("a fractional cell just below its sample is flagged, as are extrapolation and a negative estimate", async () => {
    const sliver = {
      county: "Sliver",
      stratum: 11,
      wheat: 70,
      wheat_pixels: 900,
      segments: 0.6,
      mean_wheat_pixels: 900,
    };
    const bare = { county: "Bare", stratum: 11, segments: 50, mean_wheat_pixels: -500 };
    const { at } = await estimate({ sample: [...sample, sliver], frame: [...frame, sliver, bare] });
    expect(at("Sliver", "eblup").flags).toEqual(["oversampled"]);
    expectClose(at("Sliver", "eblup").estimate, 0.6 * 70, 0.1);
    expect(at("Bare", "ratio").flags).toEqual([
      "unsampled",
      "extrapolated",
      "excludes-bias",
      "negative-estimate",
      "no-cv",
    ]);
  });

  test("a signed first auxiliary leaves out eblup-scaled", async () => {
    const { at } = await estimate({ sample: sample.with(59, { ...sample[59], wheat_pixels: -1 }) });
    expect(at(null, "eblup-scaled")).toBeUndefined();
  });

  test.each([
    [{ sample: sample.with(2, { ...sample[2], county: "X" }) }, /sample, record 3: area "X" is not in frame/],
    [{ frame: [...frame, frame[1]] }, /frame, record 37: area "Alder" in stratum "12" is also on record 2/],
    [
      { frame: frame.with(1, { ...frame[1], segments: 4 }) },
      /record 2: area "Alder" in stratum "12" has 4 segments, but sample has 5/,
    ],
    [{ frame: frame.toSpliced(1, 1) }, /no segments for area "Alder" in stratum "12"/],
    [{ frame: frame.with(4, { ...frame[4], segments: -2 }) }, /record 5.*is negative/],
    [
      { frame: frame.with(4, { ...frame[4], segments: null }), dropMissing: true },
      /record 5.*must be complete/,
    ],
    [{ sample: lone }, /stratum "20" has one sampled unit.*--collapse-strata/],
    [{ sample: sample.slice(0, 50) }, /no segment in stratum "20".*--collapse-strata/],
    [{ stratum: undefined }, /name their column with --stratum/],
    [{ y: "wheat,wheat_pixels", benchmark: 1 }, /--benchmark is one variable's total/],
    [{ variance: "1978", estimator: "eblup" }, /--variance 1978 is for/],
    [{ x: "wheat_pixels,wheat" }, /--frame-mean names 1 column, but --x names 2/],
    [{ areaId: "county" }, /--area-id needs --areas/],
    [{ ...counted, frameSize: "pixels" }, /--frame-size has no use with --classes/],
    [{ ...counted, classes: 5 }, /no pixels of --classes 5/],
    [{ ...counted, stratum: undefined }, /was counted by stratum/],
    [{ ...counted, segmentSize: 25920 }, /stratum "11" has [\d.]+ segments, but sample has 30/],
    [{ ...counted, frame: counts.filter((row) => row.class === 24) }, /size of its zones is unknown/],
    [{ ...counted, frame: [...counts, counts[0]] }, /listed twice/],
  ])("refusal %# names the fault", async (options, message) => {
    await expect(estimate(options)).rejects.toThrow(message);
  });

  test("a host's limits are kept", async () => {
    await expect(estimate({}, { limits: { rows: 100 } })).rejects.toThrow(/143 rows/);
    await expect(estimate({}, { limits: { work: 100 } })).rejects.toThrow(/steps of work/);
  });
});
