import { readFileSync } from "node:fs";
import { writeGeoTiff } from "@areaframe/geo/raster";
import { areaFeatures, commandLine, findJob, runJob } from "@areaframe/jobs";
import { expect, test } from "vitest";
import { expectClose } from "./support/close.ts";
import { resultOf } from "./support/command.ts";
import { shared, testNeeding } from "./support/needs.ts";

// A map of 12 × 6 one-hectare pixels. Area W is its left half and E its right; stratum "n" is rows 0 to 3,
// and "s" the rest. 1 is the crop, 2 is other land and 0 is cloud. Segments are squares of 2 × 2 pixels.
const picture = [
  "111122112222",
  "112122122212",
  "211112221122",
  "221111220012",
  "122222211222",
  "222122112002",
];
const pixels = Uint8Array.from(picture.join(""), Number);
const grid = { width: 12, height: 6, west: 0, north: 2_000_000, pixelSize: 100, epsg: 5070, nodata: 0 };
const raster = { name: "map.tif", bytes: writeGeoTiff({ ...grid, pixels }) };

function box([left, top, right, bottom], properties) {
  const corners = [
    [left, top],
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
  const ring = corners.map(([x, y]) => [x * 100, grid.north - y * 100]);
  return { type: "Feature", properties, geometry: { type: "Polygon", coordinates: [ring] } };
}
const layer = (features) => ({
  type: "FeatureCollection",
  crs: { type: "name", properties: { name: "EPSG:5070" } },
  features,
});
const surveyed = [
  [0, 0, 3.5],
  [2, 0, 2.5],
  [4, 2, 3.25],
  [6, 0, 2],
  [8, 2, 3],
  [10, 0, 0.5],
  [0, 4, 1.5],
  [2, 4, 0.5],
  [6, 4, 2.5],
];
const segmentsOf = (list) =>
  layer(list.map(([x, y, crop], i) => box([x, y, x + 2, y + 2], { id: `0${i + 1}`, crop })));
const areas = [box([0, 0, 6, 6], { name: "W" }), box([6, 0, 12, 6], { name: "E" })];
const strata = [box([0, 0, 12, 4], { use: "n" }), box([0, 4, 12, 6], { use: "s" })];
const base = {
  raster,
  areas: layer(areas),
  areaId: "name",
  strata: layer(strata),
  stratumId: "use",
  segments: segmentsOf(surveyed),
  y: "crop",
  classes: 1,
};
const acreage = (options = {}) => runJob(findJob("acreage"), { ...base, ...options });
const find = ({ rows }, estimator, area) =>
  rows.find((row) => row.estimator === estimator && row.area === area);
const codes = ({ warnings }) => warnings.map(({ code }) => code);

// Counted by eye. Stratum n shows the crop on 15 + 7 of its 46 clear pixels, and s on 2 + 4 of 22.
const [north, south] = [22 / 46, 6 / 22];
const byEye = {
  frame: [
    { area: "W", stratum: "n", size: 6, x: 15 },
    { area: "W", stratum: "s", size: 3, x: 2 },
    { area: "E", stratum: "n", size: 6, x: 7 + 2 * north },
    { area: "E", stratum: "s", size: 3, x: 4 + 2 * south },
  ],
  sample: [4, 3, 3, 3, 2 + 2 * north, 1, 1, 1, 3].map((x, i) => ({
    area: surveyed[i][0] < 6 ? "W" : "E",
    stratum: surveyed[i][1] < 4 ? "n" : "s",
    crop: surveyed[i][2],
    x,
  })),
};
const columns = { area: "area", stratum: "stratum", y: "crop", x: "x", frameSize: "size", frameTotal: "x" };

/** The table knows nothing of the cloud, so both sides take the textbook's errors, which leave it out. */
async function expectAsByEye(options, frame = byEye.frame) {
  const result = await acreage({ ...options, interval: "textbook" });
  const { rows } = await runJob(findJob("estimate small-area"), {
    ...byEye,
    frame,
    ...columns,
    interval: "textbook",
  });
  for (const { estimator, area, estimate, variance } of rows) {
    expectClose(find(result, estimator, area).estimate, estimate, 1e-7, `${estimator} ${area}`);
    expectClose(find(result, estimator, area).variance, variance, 1e-6, `${estimator} ${area}`);
  }
}

test("the estimates are those of the map counted by eye, with cloud as its stratum's share", async () => {
  const result = await acreage();
  await expectAsByEye({});
  expect(["W", "E", null].map((area) => find(result, "pixel-count", area).estimate)).toEqual([17, 11, 28]);
  expect(find(result, "pixel-count", "E")).toMatchObject({
    variance: null,
    flags: ["map-only", "leaves-out-unseen"],
  });
  expectClose(result.details.unseen.find(({ area }) => area === "E").share, 4 / 36);
  expectClose(result.details.unseenInSegments, 2 / 36);
  expect(codes(result)).toContain("partly-unseen");
});

test("land off the map counts as its stratum's share, never as land without the crop", async () => {
  const wider = {
    areas: layer([areas[0], box([6, 0, 14, 6], { name: "E" })]),
    strata: layer([box([0, 0, 14, 4], { use: "n" }), box([0, 4, 14, 6], { use: "s" })]),
  };
  const frame = byEye.frame
    .with(2, { ...byEye.frame[2], size: 8, x: 7 + 10 * north })
    .with(3, { ...byEye.frame[3], size: 4, x: 4 + 6 * south });
  await expectAsByEye(wider, frame);
});

test("an area that the map does not show has no pixel count, rather than one of zero", async () => {
  const beyond = {
    areas: layer([...areas, box([12, 0, 18, 4], { name: "Beyond" })]),
    strata: layer([box([0, 0, 18, 4], { use: "n" }), strata[1]]),
  };
  const result = await acreage(beyond);
  expect(find(result, "pixel-count", "Beyond").estimate).toBeNull();
  expect(find(result, "eblup", "Beyond").flags).toContain("partly-unseen");
  expect(result.details.summary.at(-1)).toContain("on the 70.8% of the land that the map shows");
});

test("acres scale the estimates and the pixel count exactly", async () => {
  const perHectare = 10_000 / 4046.8564224;
  const segments = segmentsOf(surveyed.map(([x, y, crop]) => [x, y, crop * perHectare]));
  const [inHectares, inAcres] = [
    await acreage(),
    await acreage({ segments, unit: "acres", segmentSize: 4 * perHectare }),
  ];
  for (const estimator of ["eblup", "ratio", "pixel-count"]) {
    expectClose(
      find(inAcres, estimator, "E").estimate,
      find(inHectares, estimator, "E").estimate * perHectare,
      1e-7,
    );
  }
  expect(codes(inAcres)).not.toContain("reports-far-from-map");
  expect(codes(await acreage({ segments }))).toEqual(
    expect.arrayContaining(["report-exceeds-segment", "reports-far-from-map"]),
  );
  expect(codes(await acreage({ unit: "acres" }))).toContain("reports-far-from-map");
  expect(codes(await acreage({ segmentSize: (4 * perHectare) / 2 }))).toContain("segment-size-mismatch");
});

test("a frame gives the cells' sizes", async () => {
  const frame = byEye.frame.with(0, { ...byEye.frame[0], size: 7 });
  await expectAsByEye({ frame, frameArea: "area", frameStratum: "stratum", frameSize: "size" }, frame);
});

test("a segment belongs to the cell that holds most of it", async () => {
  const segments = layer([...base.segments.features, box([5, 0, 8, 1], { crop: 2 })]);
  const result = await acreage({ segments });
  expect(["W", "E"].map((area) => find(result, "eblup", area).n)).toEqual([5, 5]);
});

const observations = surveyed.map(([, , crop], i) => ({ id: i + 1, crop })).reverse();
const apart = { segments: segmentsOf(surveyed.map(([x, y]) => [x, y])), segmentId: "id", observations };

test("observations in a table of their own are joined by id", async () => {
  await expectAsByEye(apart);
});

test("a segment with no report is left out only on request, and counted", async () => {
  const result = await acreage({ ...apart, observations: observations.slice(0, -1), dropMissing: true });
  expect(find(result, "eblup", null).n).toBe(8);
  expect(result.warnings).toContainEqual({
    code: "rows-dropped",
    message: expect.stringContaining("1 segment"),
  });
});

test("a benchmark scales the estimates and leaves the pixel count alone", async () => {
  const result = await acreage({ benchmark: 30 });
  expectClose(find(result, "eblup", "W").estimate + find(result, "eblup", "E").estimate, 30);
  expect(find(result, "pixel-count", null).estimate).toBe(28);
});

test("land in no stratum is named, and an area with none is still listed", async () => {
  const result = await acreage({ areas: layer([...areas, box([12, 0, 13, 6], { name: "Beyond" })]) });
  expect(result.warnings).toContainEqual({
    code: "outside-strata",
    message: expect.stringContaining("6 hectares"),
  });
  expect(find(result, "eblup", "Beyond").flags).toContain("empty-area");
});

test("with a benchmark, the summary gives the survey's own total and the factor", async () => {
  const own = find(await acreage(), "hierarchical", null).estimate;
  const [answer] = (await acreage({ benchmark: 1.5 * own })).details.summary;
  const [, total] = /own total is ([\d.]+), so each area was multiplied by 1\.50*\.$/.exec(answer);
  expectClose(Number(total), own, 0.01);
});

test("an estimate larger than its area's 36 hectares is flagged", async () => {
  const result = await acreage({ benchmark: 72 });
  for (const { area, estimate, flags } of result.rows)
    expect(flags.includes("exceeds-land")).toBe(area !== null && estimate > 36);
  expect(codes(result)).toContain("exceeds-land");
  expect(result.details.flags).toHaveProperty("exceeds-land");
});

const twoCrops = {
  ...apart,
  observations: observations.map((row) => ({ ...row, rest: 4 - row.crop })),
  y: "crop,rest",
};

test("each variable with classes of its own is estimated as if alone, and the record runs again", async () => {
  const both = await acreage({ ...twoCrops, classes: { rest: [2, 7], crop: [1] } });
  for (const [y, classes] of [
    ["crop", 1],
    ["rest", 2],
  ]) {
    const { rows } = await acreage({ ...twoCrops, y, classes });
    expect(both.rows.filter(({ variable }) => variable === y)).toEqual(rows);
  }
  expect(codes(both)).not.toContain("shared-classes");
  expect(both.details.variables.map(({ classes }) => classes)).toEqual([["1"], ["2", "7"]]);
  expect(commandLine(findJob("acreage"), both.details.options)).toContain("--classes rest=2+7,crop=1 ");
  for (const classes of [both.details.options.classes, "rest=2+7,crop=1", "rest=2,crop=1,rest=7"])
    expect((await acreage({ ...twoCrops, classes })).rows).toEqual(both.rows);
});

test("a plain list for several variables is recorded as numbers, and warned of first", async () => {
  const result = await acreage({ ...twoCrops, classes: "1,2" });
  expect(result.details.options.classes).toEqual([1, 2]);
  expect(result.warnings[0]).toEqual({
    code: "shared-classes",
    message: expect.stringContaining("corn=1+26"),
  });
  expect(codes(result)).not.toContain("reports-far-from-map");
});

test("the wrong class is warned of, and the right one named", async () => {
  const weak = async (options) => (await acreage(options)).warnings.find(({ code }) => code === "weak-map");
  expect(await weak({})).toBeUndefined();
  const asMapped = segmentsOf(surveyed.map(([x, y], i) => [x, y, byEye.sample[i].x]));
  expect((await weak({ segments: asMapped, classes: 2 })).message).toContain("Class 1 fits the reports best");
  const unrelated = segmentsOf(surveyed.map(([x, y], i) => [x, y, [2, 1, 3, 1, 2, 1, 3, 2, 3][i]]));
  expect((await weak({ segments: unrelated })).message).toMatch(
    /very little of "crop" .*\)\. Check --classes,/,
  );
});

test("a report larger than its segment is not quoted", async () => {
  const { warnings } = await acreage({ segments: segmentsOf(surveyed.with(0, [0, 0, 77])) });
  expect(warnings.find(({ code }) => code === "report-exceeds-segment").message).toContain("feature 1:");
  expect(JSON.stringify(warnings)).not.toContain("77");
});

const renamed = { ...apart, observations: observations.map(({ id, crop }) => ({ number: id, crop })) };

test("the observations' ids may be in a column of another name", async () => {
  await expectAsByEye({ ...renamed, observationId: "number" });
});

test("areas that share a name but not an identifier are warned of, and keep the attributes that agree", async () => {
  const parts = (field, values) =>
    layer(
      areas.map((area, k) => ({ ...area, properties: { name: "J", kind: "county", [field]: values[k] } })),
    );
  const merged = async (options) =>
    (await acreage(options)).warnings.find(({ code }) => code === "features-merged")?.message;
  const namesakes = { areas: parts("GEOID", ["17081", "29099"]) };
  expect(await merged(namesakes)).toMatch(/"J".*--area-id "GEOID"/);
  expect(await merged({ areas: parts("ALAND", [1200, 3400]) })).toBeUndefined();
  expect(await merged({ areas: parts("OBJECTID", [1, 2]) })).toBeUndefined();
  expect(await merged({ strata: namesakes.areas, stratumId: "name" })).toBeUndefined();
  const [{ attributes }] = await areaFeatures(findJob("acreage"), { ...base, ...namesakes });
  expect(Object.fromEntries(attributes)).toEqual({ name: "J", kind: "county", GEOID: null });
});

const withSegment = (feature) => ({ segments: layer([...base.segments.features, feature]) });
test.each([
  [withSegment(box([20, 0, 22, 2], { crop: 1 })), /feature 10: the segment lies outside/],
  [withSegment(box([0.1, 3.1, 0.2, 3.2], { crop: 0 })), /feature 10: .*--rule coverage/],
  [withSegment(box([0, 2, 2, 4], { crop: "(D)" })), /feature 10.*"\(D\)".*--drop-missing/],
  [withSegment(box([0, 2, 2, 4], { crop: -99 })), /feature 10.*"-99" is below zero/],
  [{ areas: layer([...areas, box([0, 0, 12, 6], { name: "State" })]) }, /would count twice/],
  [{ classes: 24 }, /no pixel of class "24".*Choose --classes from "1" and "2"/],
  [{ benchmark: 73 }, /--benchmark 73.* more than all the land of the areas, 72/],
  [{ ...twoCrops, classes: "crop=1" }, /has none for "rest"/],
  [{ ...twoCrops, classes: "crop=1,26,rest=2" }, /no group for 26/],
  [{ ...twoCrops, classes: "crop=1,rset=2" }, /"rset", which is not in --y/],
  [{ ...twoCrops, classes: "crop=1,rest=2", benchmark: 30 }, /one variable's total/],
  [{ ...twoCrops, classes: "crop=1,rest=2", nodata: 2 }, /2 is in both/],
  [{ classes: { crop: [] } }, /cannot be "crop=".*corn=1\+26/],
  [renamed, /no column "id".*--observation-id/],
  [{ observationId: "id" }, /--observation-id needs --observations/],
  [{ stratumId: undefined }, /--strata needs --stratum-id/],
  [{ ...apart, observations: observations.slice(1) }, /no row for id "09"/],
  [{ ...apart, observations: [...observations, { id: 3, crop: 1 }] }, /"3" is also on row 7/],
  [{ ...apart, observations: [...observations, { id: 77, crop: 1 }] }, /"77" has no polygon/],
  [{ frame: [{ name: "W", use: "n", segments: 6 }] }, /no row for "E"/],
])("bad input %# is refused with its place and a remedy", async (options, message) => {
  await expect(acreage(options)).rejects.toMatchObject({
    name: "AreaframeError",
    message: expect.stringMatching(message),
  });
});

testNeeding("../shared")(
  "on the real Illinois map every county is within 3 errors and 10% of the truth",
  () => {
    const map = shared("data/landcover/illinois/cdl_2014_sw_illinois_mosaic.tif");
    const flags =
      "--areas counties.geojson --area-id fips --segments segments.geojson --y hectares --classes 1";
    const result = resultOf(["acreage", map, ...flags.split(" ")], { cwd: shared("cases/illinois") });
    const truths = readFileSync(shared("cases/illinois/truth.csv"), "utf8").trim().split("\n").slice(1);
    expect(truths).toHaveLength(8);
    for (const [fips, mapped, truth] of truths.map((line) => line.split(","))) {
      const { estimate, se } = find(result, "eblup", fips);
      expect(Math.abs(estimate - truth)).toBeLessThan(Math.min(3 * se, 0.1 * truth));
      expectClose(find(result, "pixel-count", fips).estimate, Number(mapped), 1e-3);
    }
  },
);
