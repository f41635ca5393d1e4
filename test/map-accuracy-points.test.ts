/** `estimate map-accuracy` with a raster, with other strata, with several labels, and by county. */
import { readFileSync } from "node:fs";
import { writeGeoTiff } from "@areaframe/geo/raster";
import { findJob, runJob } from "@areaframe/jobs";
import { openFile } from "@areaframe/runner";
import { describe, expect, test } from "vitest";
import { illinoisCorn, studyCounties } from "../packages/jobs/src/map-accuracy/testing/county-study.ts";
import { figuresOf } from "../packages/report/src/figures/index.ts";
import { resultToText } from "../packages/report/src/text/index.ts";
import { expectClose } from "./support/close.ts";
import { resultOf, scratch } from "./support/command.ts";
import { shared, testNeeding } from "./support/needs.ts";

const run = (job, options) => runJob(findJob(job), options, { open: openFile });
const assess = (options) => run("estimate map-accuracy", { reference: "reference", ...options });
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const warningOf = ({ warnings }, code) => warnings.find((warning) => warning.code === code)?.message;
const rowOf = ({ rows }, variable, estimator = "stratified", area = null) =>
  rows.find((row) => row.variable === variable && row.estimator === estimator && row.area === area);
const fileOf = (name, text) => ({ name, bytes: new TextEncoder().encode(text) });

/** 80 × 80 pixels of one hectare, in Illinois on an equal-area projection. */
const [side, west, north] = [80, 560_000, 1_800_000];
function rasterOf(name, classAt) {
  const pixels = Uint8Array.from({ length: side * side }, (_, at) =>
    classAt(at % side, Math.floor(at / side)),
  );
  return {
    name,
    bytes: writeGeoTiff({
      width: side,
      height: side,
      pixels,
      west,
      north,
      pixelSize: 100,
      epsg: 5070,
      nodata: 0,
    }),
  };
}
/** Class 1 in every fourth column, and no data in the last row. */
const mappedAt = (column, row) => (row === side - 1 ? 0 : column % 4 === 0 ? 1 : 2);
const raster = rasterOf("map.tif", mappedAt);
const legend = [
  { value: 1, name: "Crop" },
  { value: 2, name: "Other" },
];
const at = (column, row, reference) => ({
  x: west + 100 * column + 50,
  y: north - 100 * row - 50,
  reference,
});
const onMap = { raster, sampleCrs: "EPSG:5070" };
/** Three of four in class 1 are right, and four of five in class 2: 1,580 × ¾ + 4,740 × ⅕ hectares of class 1. */
const nine = [
  at(0, 0, 1),
  at(4, 9, 1),
  at(8, 30, 1),
  at(60, 70, 2),
  at(1, 0, 2),
  at(2, 5, 2),
  at(3, 40, 2),
  at(70, 2, 2),
  at(50, 50, 1),
];
const crop = 2133;

/** Counties that are strips of the map's rows. */
function stripsOf(bounds) {
  const features = Object.entries(bounds).map(([county, [from, to]]) => {
    const ring = [
      [0, from],
      [side, from],
      [side, to],
      [0, to],
      [0, from],
    ].map(([column, row]) => [west + 100 * column, north - 100 * row]);
    return { type: "Feature", properties: { county }, geometry: { type: "Polygon", coordinates: [ring] } };
  });
  return { areas: { type: "FeatureCollection", features }, areasCrs: "EPSG:5070" };
}

describe("with a raster", () => {
  test("the map's class is read at each point, and its classes are counted", async () => {
    const result = await assess({ ...onMap, sample: nine });
    expectClose(rowOf(result, "1").estimate, crop);
    expectClose(rowOf(result, "1").variance, (1580 ** 2 * 3) / 16 / 3 + (4740 ** 2 * 4) / 25 / 4);
    expectClose(rowOf(result, "1", "pixel-count").estimate, 1580);
    expect(codesOf(result)).toEqual(["unmapped-area"]);
  });

  test("a gap between the map and the points is called a bias only if the interval leaves the map out", async () => {
    const summaryOf = async (sample) => (await assess({ ...onMap, sample })).details.summary[2];
    expect(await summaryOf(nine)).toMatch(/^The map differs most .* may be chance\.$/);
    const many = Array.from({ length: 30 }, (_, row) =>
      nine.map((point, i) => at(4 * i + (i < 4 ? 0 : 1), row, point.reference)),
    );
    expect(await summaryOf(many.flat())).toMatch(/^The map's clearest bias is in class/);
  });

  test("labels match by name in the legend or by --labels, and are refused if none matches", async () => {
    const sample = nine.map((point) => ({
      ...point,
      reference: point.reference === 1 ? "crop" : "Other, bare",
    }));
    for (const options of [
      { labels: "Crop=1,Other, bare=2" },
      { legend, labels: { "Other, bare": "other" } },
    ])
      expectClose(rowOf(await assess({ ...onMap, sample, ...options }), "1").estimate, crop);
    await expect(assess({ ...onMap, sample })).rejects.toThrow(/none is a class of the map.*--labels/);
    await expect(assess({ ...onMap, sample, labels: "Crop" })).rejects.toThrow(/--labels cannot be "Crop"/);
  });

  test("points off the map or on nodata are named and left out", async () => {
    const sample = [...nine, at(-5, 3, 1), at(3, 79, 1)].map((row, i) => ({ ...row, point: `p${i}` }));
    const result = await assess({ ...onMap, sample });
    expectClose(rowOf(result, "1").estimate, crop);
    expect(result.details.pointsLeftOut).toEqual([
      { point: "p9", reason: "outside" },
      { point: "p10", reason: "nodata" },
    ]);
    expect(warningOf(result, "points-off-map")).toContain('"p9"');
    expect(warningOf(result, "points-on-nodata")).toContain('"p10"');
  });

  test("swapped coordinates are recognised, and projected ones need their system", async () => {
    const result = await assess({ ...onMap, sample: nine, lon: "y", lat: "x" });
    expectClose(rowOf(result, "1").estimate, crop);
    expect(codesOf(result)).toContain("coordinates-swapped");
    await expect(assess({ raster, sample: nine })).rejects.toThrow(/is no longitude.*--sample-crs/);
  });

  test("options that leave the design open are refused", async () => {
    await expect(assess({ sample: nine, map: "x" })).rejects.toThrow(/--raster.*--frame/);
    const sample = nine.map((point, i) => ({ ...point, stratum: i % 2 }));
    await expect(assess({ ...onMap, sample, stratum: "stratum" })).rejects.toThrow(
      /--frame.*--strata-raster/,
    );
    expect(warningOf(await assess({ ...onMap, sample }), "strata-ignored")).toMatch(
      /--stratum "stratum".*--strata-raster/,
    );
  });
});

describe("strata that are not the map's classes", () => {
  test("a sample drawn from one map judges a second", async () => {
    // The second map shows class 1 in the first 20 rows: there lie two points of stratum 1, both right, and three of 2, all wrong.
    const second = rasterOf("second.tif", (_, row) => (row === side - 1 ? 0 : row < 20 ? 1 : 2));
    const result = await assess({ ...onMap, sample: nine, raster: second, strataRaster: raster });
    expectClose(rowOf(result, "1").estimate, crop);
    expectClose(rowOf(result, "1", "pixel-count").estimate, 1600);
    const [{ usersAccuracy, producersAccuracy }] = result.details.classAccuracy;
    expectClose(usersAccuracy.estimate, (2 * 395) / (2 * 395 + 3 * 948));
    expectClose(producersAccuracy.estimate, (2 * 395) / crop);
  });

  testNeeding("../shared")("Stehman's example gives the figures of the R package mapaccuracy", async () => {
    const [sample, frame] = ["points", "strata"].map((name) => shared(`data/points/stehman2014_${name}.csv`));
    const { rows, details } = await assess({
      sample,
      frame,
      map: "map",
      stratum: "stratum",
      statistic: "mean",
    });
    const { usersAccuracy, producersAccuracy } = details.classAccuracy[1];
    expect(
      [rows[0], details.overallAccuracy, usersAccuracy, producersAccuracy].flatMap(({ estimate, se }) => [
        estimate,
        se,
      ]),
    ).toEqual(
      [0.35, 0.082248, 0.63, 0.084642, 0.574468, 0.124782, 0.794118, 0.116548].map((value) =>
        expect.closeTo(value, 6),
      ),
    );
  });

  test("a buffer around a rare class is a stratum, and a warning says so if it is not named", async () => {
    const sample = Object.entries({
      "loss loss loss": 85,
      "loss loss forest": 15,
      "buffer forest loss": 12,
      "buffer forest forest": 88,
      "core forest loss": 1,
      "core forest forest": 199,
    }).flatMap(([names, count]) => {
      const [stratum, map, reference] = names.split(" ");
      return Array(count).fill({ stratum, map, reference });
    });
    const frameOf = (column, areas) =>
      Object.entries(areas).map(([name, hectares]) => ({ [column]: name, hectares }));
    const result = await assess({
      sample,
      map: "map",
      stratum: "stratum",
      frame: frameOf("stratum", { loss: 10_000, buffer: 20_000, core: 580_000 }),
    });
    // 8,500 + 2,400 + 2,900, with the variance Σ A² p (1 − p) / (n − 1).
    expect(rowOf(result, "loss")).toMatchObject({
      estimate: expect.closeTo(13_800, 6),
      se: expect.closeTo(2994, 0),
    });
    // Every stratum has one map class, so no loss can be mapped among the heavy points of the core.
    expect(result.details.classAccuracy[1].usersAccuracy.lower).toBeGreaterThan(0.75);
    expect(codesOf(result)).toEqual([]);
    const naive = await assess({
      sample,
      map: "map",
      frame: frameOf("class", { loss: 10_000, forest: 600_000 }),
    });
    expect(warningOf(naive, "strata-ignored")).toContain('--stratum "stratum"');
  });
});

describe("exports of Collect Earth Online", () => {
  const exportOf = (name, answers, shift = 0) =>
    fileOf(
      name,
      [
        "plotid,sampleid,lon,lat,email,flagged,Is it crop?",
        ...answers.map(
          ([plot, answer, flagged = false, sample = plot]) =>
            `${plot},${sample},${nine[plot].x + shift},${nine[plot].y},a@example.org,${flagged},${answer}`,
        ),
      ].join("\n"),
    );
  const answers = nine.map(({ reference }, plot) => [plot, reference === 1 ? "Yes" : "No"]);
  const options = { ...onMap, reference: "Is it crop?", labels: "Yes=1,No=2" };

  test("a disputed point is shared among its labels, with the range that they allow", async () => {
    const second = [[0, "No"], [1, "No", true], [2, ""], [3, "No"], [3, "No"], ...answers.slice(4)];
    const result = await assess({
      ...options,
      sample: [exportOf("a.csv", answers), exportOf("b.csv", second)],
    });
    expectClose(rowOf(result, "1").estimate, crop - 395 / 2);
    expect(rowOf(result, "1").n).toBe(9);
    expect(result.details.agreement).toMatchObject({
      points: 9,
      compared: 7,
      agreeing: 6,
      disagreeing: 1,
      disputed: ["0"],
    });
    expect(result.details.agreement.areas[0]).toEqual({
      class: "1",
      lowest: expect.closeTo(crop - 395, 6),
      highest: expect.closeTo(crop, 6),
    });
    expect(codesOf(result)).toEqual(expect.arrayContaining(["labels-disagree", "labels-left-out"]));
    expect(resultToText(result)).toMatch(/^1 +1,738 +2,133$/m);
  });

  test("a plot that nobody could label is named", async () => {
    const result = await assess({
      ...options,
      sample: exportOf("a.csv", [[0, "", true], ...answers.slice(1)]),
    });
    expect(warningOf(result, "points-unlabelled")).toContain('"0"');
    expect(rowOf(result, "1").n).toBe(8);
  });

  test("the samples within a plot share one point", async () => {
    const result = await assess({
      ...options,
      sample: exportOf("a.csv", [
        ...answers,
        [0, "No", false, 90],
        [0, "No", false, 91],
        [0, "No", false, 92],
      ]),
    });
    expectClose(rowOf(result, "1").estimate, crop - 395 * 0.75);
    expect(result.details.agreement).toBeUndefined();
    expect(codesOf(result)).toContain("plots-of-several-samples");
  });

  test("plots of two projects that share numbers but not places stay apart", async () => {
    const sample = [exportOf("a.csv", answers), exportOf("b.csv", answers, 400)];
    const result = await assess({ ...options, sample });
    expect(rowOf(result, "1").n).toBe(18);
    expect(codesOf(result)).toContain("point-names-reused");
    await expect(assess({ ...options, sample, point: "plotid" })).rejects.toThrow(
      /b\.csv.*is also the point of a\.csv/,
    );
  });

  testNeeding("../shared")("the two Sudan exports agree at 1,035 of 1,196 plots", () => {
    const files = [1, 2].map((set) => shared(`data/points/ceo-Sudan-2022-set${set}-sample-data.csv`));
    // They come with no map. Its place is taken by one class, named in a column that is added here.
    const cwd = scratch({
      "frame.csv": "class,hectares\nCrop,1\n",
      ...Object.fromEntries(
        files.map((file, i) => [
          `${i}.csv`,
          readFileSync(file, "utf8")
            .trimEnd()
            .split(/\r?\n/)
            .map((line, row) => `${line},${row ? "Crop" : "map"}`)
            .join("\n"),
        ]),
      ),
    });
    const question = "Does this pixel contain active cropland?";
    const { details } = resultOf(
      [
        "estimate",
        "map-accuracy",
        "0.csv",
        "1.csv",
        "--map",
        "map",
        "--frame",
        "frame.csv",
        "--reference",
        question,
      ],
      { cwd },
    );
    expect(details.agreement).toMatchObject({ points: 1196, agreeing: 1035, disagreeing: 160 });
  });
});

describe("from draw points, labelled, to areas", () => {
  const strips = stripsOf({ North: [0, 20], Middle: [20, 45], South: [45, 60] });
  const draw = async (options) =>
    (await run("draw points", { raster, n: "1=150,2=150", seed: 1, ...options })).rows;
  /** One point in ten is class 3, which the map lacks. */
  const labelled = (rows, strata = rows) =>
    rows.map((row, i) => ({ ...row, reference: i % 10 ? strata[i].stratum : 3 }));

  test("blind or not, as a table or a layer, the answer is that of the strata drawn", async () => {
    const rows = await draw({});
    const frame = [
      { class: 1, hectares: 1580 },
      { class: 2, hectares: 4740 },
    ];
    const expected = rowOf(await assess({ sample: labelled(rows), map: "stratum", frame }), "1");
    const features = labelled(rows).map(({ lon, lat, ...properties }) => ({
      type: "Feature",
      properties,
      geometry: { type: "Point", coordinates: [lon, lat] },
    }));
    const layer = fileOf("points.geojson", JSON.stringify({ type: "FeatureCollection", features }));
    for (const sample of [labelled(rows), labelled(await draw({ blind: true }), rows), layer]) {
      const result = await assess({ sample, raster });
      expectClose(rowOf(result, "1").estimate, expected.estimate);
      expectClose(rowOf(result, "1").se, expected.se);
      expect(codesOf(result).filter((code) => /ignored|partial/.test(code))).toEqual([]);
    }
  });

  test("a draw within areas is counted within them, and without them gets a warning", async () => {
    const rows = await draw(strips);
    const result = await assess({ sample: labelled(rows), raster, ...strips });
    expectClose(result.details.regionArea, 60 * 80);
    expect(codesOf(result)).not.toContain("partial-sample");
    expect(warningOf(await assess({ sample: labelled(rows), raster }), "partial-sample")).toMatch(
      /weights add up to 4,800.*--areas/,
    );
    const blind = labelled(await draw({ ...strips, blind: true }), rows);
    expect(warningOf(await assess({ sample: blind, raster }), "partial-sample")).toMatch(
      /No point lies in.*--areas/,
    );
  });

  test("each county has its estimates, its table and its map, and a class that the map misses is flagged", async () => {
    const sample = labelled(await draw(strips));
    const result = await assess({ sample, raster, legend, ...strips, areaId: "county" });
    expect(result.details.recommended).toBe("beta-binomial");
    const counties = ["North", "Middle", "South"];
    for (const estimator of ["beta-binomial", "direct"]) {
      const total = counties.reduce((sum, county) => sum + rowOf(result, "1", estimator, county).estimate, 0);
      expectClose(total, rowOf(result, "1").estimate);
    }
    expectClose(rowOf(result, "1", "pixel-count", "Middle").estimate, 25 * 20);
    expect(rowOf(result, "1", "beta-binomial", "North").flags).toEqual([]);
    expect(rowOf(result, "3", "beta-binomial", "North").flags).toEqual(["weak-map"]);
    expect(warningOf(result, "weak-map")).toContain('class "3"');
    expect(resultToText(result)).toContain("Crop (1) in hectares, by beta-binomial");
    expect(
      figuresOf(result).filter(({ source }) => source.includes("Estimated Crop (1) in hectares")),
    ).toHaveLength(1);

    const shares = await assess({ sample, raster, ...strips, areaId: "county", statistic: "mean" });
    expectClose(
      rowOf(shares, "1", "beta-binomial", "North").estimate,
      rowOf(result, "1", "beta-binomial", "North").estimate / 1600,
    );
  });

  test("a county with no point has no direct estimate, and one with no sample at all is a gap", async () => {
    const wider = stripsOf({ North: [0, 20], Rest: [20, 60], Unvisited: [60, 79] });
    const sample = labelled(await draw({ ...strips, blind: true }), await draw(strips));
    const result = await assess({ sample, raster, ...wider, areaId: "county" });
    expect(rowOf(result, "1", "direct", "Unvisited")).toMatchObject({
      estimate: null,
      flags: ["no-own-points"],
    });
    expect(rowOf(result, "1", "beta-binomial", "Unvisited").flags).toContain("no-own-points");
    expect(warningOf(result, "partial-sample")).toContain('"Unvisited"');
  });
});

testNeeding("../shared")("the Wyoming inventory plots run as they are", async () => {
  const [sample, map] = ["WYplt.csv", "WYbighorn_forest_nonforest_250m.tif"].map((name) =>
    shared(`data/landcover/wyoming/${name}`),
  );
  const { details } = await assess({
    sample,
    raster: map,
    reference: "FORNONSAMP",
    labels: "Sampled-Forest=1,Sampled-Nonforest=2",
  });
  // By gdallocationinfo -wgs84.
  expect(details.errorMatrix.counts).toEqual([
    [35, 9],
    [11, 63],
  ]);
});

testNeeding("../shared")(
  "on Illinois corn, 1,000 points give county intervals that hold, at under half the direct error",
  async () => {
    const land = illinoisCorn((path) => ({ name: path, bytes: readFileSync(shared(path)) }));
    const { modelled, direct } = await studyCounties(land, { n: 1000 }, 12);
    expect(modelled.coverage).toBeGreaterThanOrEqual(0.92);
    expect(modelled.rootMse).toBeLessThan(direct.rootMse / 2);
  },
);
