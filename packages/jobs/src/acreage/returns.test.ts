/** Returns as they come from the field must give what the same returns give once they are cleaned by hand. */
import { writeGeoTiff } from "@areaframe/geo/raster";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { runJob } from "../framework/run-job.ts";
import { acreage as job } from "./jobs.ts";

// A simulated map of 40 × 20 one-hectare pixels, where 1 is corn and 2 is soy. Segments are squares of 4 × 4 pixels.
const classAt = (x, y) => 1 + (((x * x + 3 * y * y + x * y) % 11) % 3);
const pixels = Uint8Array.from({ length: 800 }, (_, i) => classAt(i % 40, Math.floor(i / 40)));
const grid = { width: 40, height: 20, west: 0, north: 2_000_000, pixelSize: 100, epsg: 5070 };
const raster = { name: "map.tif", bytes: writeGeoTiff({ ...grid, pixels }) };

function box([left, top, right, bottom], properties) {
  const ring = [
    [left, top],
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ].map(([x, y]) => [x * 100, grid.north - y * 100]);
  return { type: "Feature", properties, geometry: { type: "Polygon", coordinates: [ring] } };
}
const layer = (features) => ({
  type: "FeatureCollection",
  crs: { type: "name", properties: { name: "EPSG:5070" } },
  features,
});

function cornIn(left, top, width) {
  const classes = Array.from({ length: 4 * width }, (_, i) =>
    classAt(left + (i % width), top + Math.floor(i / width)),
  );
  return classes.filter((value) => value === 1).length;
}

const sample = Array.from({ length: 12 }, (_, i) => {
  const [left, top] = [4 * ((i * 4) % 10), 4 * Math.floor((i * 4) / 10)];
  const mapped = cornIn(left, top, 4);
  return { id: `s${i}`, left, top, mapped, corn: 0.75 * mapped + (i % 3) / 2, soy: 3 + (i % 2) };
});
const segmentsOf = (rows) =>
  layer(rows.map(({ left, top, ...own }) => box([left, top, left + 4, top + 4], own)));
const edited = (edit) => segmentsOf(sample.map((row, i) => ({ ...row, ...edit(row, i) })));
const base = {
  raster,
  areas: layer([box([0, 0, 20, 20], { name: "W" }), box([20, 0, 40, 20], { name: "E" })]),
  areaId: "name",
  segments: segmentsOf(sample),
  segmentId: "id",
  y: "corn",
  classes: 1,
  estimator: "hierarchical",
};
const acreage = (options = {}) => runJob(job, { ...base, ...options });
const said = ({ warnings }, wanted) =>
  warnings.flatMap(({ code, message }) => (code === wanted ? message : [])).join(" ");
const totalOf = ({ rows }) => rows.find(({ area }) => area === null).estimate;
const clean = await acreage();

function expectSame(result, expected = clean, tolerance = 1e-9) {
  expect(result.rows).toHaveLength(expected.rows.length);
  expected.rows.forEach(({ estimate, se }, i) => {
    expectClose(result.rows[i].estimate, estimate, tolerance);
    if (se !== null) expectClose(result.rows[i].se, se, 10 * tolerance);
  });
}

describe("a row for each field", () => {
  const fields = sample.flatMap(({ id, corn, soy }, i) => [
    { id, use: i % 2 ? "Corn" : "corn", hectares: corn - 1 },
    { id: id.toUpperCase(), use: "corn", hectares: 1 },
    { id, use: "soy", hectares: soy },
  ]);
  const options = { fields, crop: "use" };

  test("a .json file may hold records or polygons", async () => {
    const saved = (value) => ({
      name: "fields.json",
      bytes: new TextEncoder().encode(JSON.stringify(value)),
    });
    expectSame(await acreage({ ...options, fields: saved(fields) }));
    const shapes = layer(
      sample.map(({ id, left, top, corn }) =>
        box([left, top, left + corn / 4, top + 4], { id, use: "corn", hectares: 1 }),
      ),
    );
    expectSame(await acreage({ ...options, fields: saved(shapes) }), clean, 1e-6);
  });
  const short = fields.filter(({ id }) => id.toLowerCase() !== "s3");

  test("is added up by segment and crop, however they are spelt", async () => {
    const result = await acreage(options);
    expectSame(result);
    expect(result.warnings).toEqual(clean.warnings);
    expect(result.details.summary).toContain('Fields of "soy" were counted as other land.');
    const both = { y: ["corn", "soy"], classes: "corn=1,soy=2" };
    expectSame(await acreage({ ...options, ...both }), await acreage(both));
  });

  test("a segment with none is never zero in silence", async () => {
    await expect(acreage({ ...options, fields: short })).rejects.toThrow(/no field in 1 segment: "s3"/);
    const dropped = await acreage({ ...options, fields: short, dropMissing: true });
    expectSame(dropped, await acreage({ segments: segmentsOf(sample.toSpliced(3, 1)) }));
    expect(said(dropped, "no-fields")).toMatch(/"s3". They were left out/);
    const zero = await acreage({ segments: edited((_, i) => i === 3 && { corn: 0 }) });
    expectSame(
      await acreage({ ...options, fields: [...short, { id: "s3", use: "none", hectares: 0 }] }),
      zero,
    );
    const visited = await acreage({
      ...options,
      fields: short,
      segments: edited(() => ({ seen: 16 })),
      observed: "seen",
    });
    expectSame(visited, zero);
    expect(said(visited, "no-fields")).toMatch(/count as having none/);
  });

  test("a misspelt crop, and fields that overfill their segment, are named", async () => {
    const result = await acreage({
      ...options,
      fields: [...fields, { id: "s2", use: "cron", hectares: 14 }],
    });
    expect(said(result, "identifier-spellings")).toMatch(/"cron" were not counted as "corn"/);
    expect(said(result, "report-exceeds-segment")).toMatch(/feature 3: the fields add up to more/);
  });

  test.each([
    [{ id: "s99" }, /"s99".* is not a segment of segments/],
    [{ hectares: -1 }, /below zero/],
    [{ hectares: null }, /missing|empty/],
    [{ use: "" }, /missing|empty/],
  ])("refuses a field with %o", async (fault, message) => {
    await expect(acreage({ ...options, fields: [...fields, { ...fields[0], ...fault }] })).rejects.toThrow(
      message,
    );
  });

  test.each([{ hectares: null }, { use: null }])(
    "--drop-missing leaves out the segment of a field with %o",
    async (gap) => {
      const result = await acreage({
        ...options,
        fields: [...fields, { ...fields[0], ...gap }],
        dropMissing: true,
      });
      expectSame(result, await acreage({ segments: segmentsOf(sample.slice(1)) }));
    },
  );

  test("refuses a crop that no field has, and areas in another unit", async () => {
    await expect(acreage({ ...options, y: "corm" })).rejects.toThrow(
      /no field of "corm".*Did you mean "corn"/,
    );
    await expect(acreage({ ...options, unit: "acres" })).rejects.toThrow(/no column "acres".*--field-area/);
  });
});

describe("a polygon for each field", () => {
  // Each field of corn overhangs its segment to the west.
  const fields = sample.flatMap(({ id, left, top, corn }) => [
    box([left - 1.5, top, left + corn / 4, top + 4], { id, use: "corn" }),
    box([left + corn / 4, top, left + 4, top + 4], { id, use: "grass" }),
  ]);
  const nameless = fields.map((field) => ({ ...field, properties: { use: field.properties.use } }));

  test("is cut at its segment's border, and counts once", async () => {
    for (const own of [fields, nameless])
      expectSame(await acreage({ fields: layer([...own, own[0]]), crop: "use" }), clean, 1e-6);
  });

  test("must lie in its segment", async () => {
    const astray = box([5, 1, 6, 2], { id: "s0", use: "corn" });
    await expect(acreage({ fields: layer([...fields, astray]), crop: "use" })).rejects.toThrow(
      /feature 25.*is not where this field lies/,
    );
    const result = await acreage({
      fields: layer([...nameless, { ...astray, properties: { use: "corn" } }]),
      crop: "use",
    });
    expect(said(result, "rows-dropped")).toMatch(/1 field in no surveyed segment, from feature 25/);
  });

  test("outlines the observed part, whose map is expanded as its report is", async () => {
    const { id, left, top } = sample[1];
    const strip = [
      box([left, top, left + 0.25, top + 4], { id, use: "corn" }),
      box([left + 0.25, top, left + 1, top + 4], { id, use: "grass" }),
    ];
    const options = { fields: layer(fields.toSpliced(2, 2, ...strip)), crop: "use" };
    const result = await acreage({
      ...options,
      segments: edited((_, i) => ({ seen: i === 1 ? 4 : 16 })),
      observed: "seen",
    });
    const mapped = 4 * cornIn(left, top, 1);
    expect(mapped).not.toBe(sample[1].mapped);
    const byHand = await acreage({
      segments: edited((_, i) => i === 1 && { corn: 4, mapped }),
      outOfFold: "mapped",
    });
    expectSame(result, byHand, 1e-6);
    expect(said(await acreage(options), "partly-observed")).toMatch(/feature 2: the fields cover under 80%/);
  });
});

describe("partly observed segments", () => {
  const partly = (more = {}) =>
    edited(({ corn }, i) => (i % 4 ? { observed: 16 } : { observed: 9.6, corn: 0.6 * corn, ...more }));

  test("are expanded, and named if they are not", async () => {
    const result = await acreage({ segments: partly(), observed: "observed" });
    expectSame(result);
    expect(result.details.summary.join(" ")).toMatch(/3 segments were partly observed \(a median of 60%\)/);
    expect(said(await acreage({ segments: partly() }), "partly-observed")).toMatch(
      /give --observed "observed"/,
    );
  });

  test("a segment of which nothing was observed has no report", async () => {
    const options = { segments: partly({ observed: 0, corn: 0 }), observed: "observed" };
    await expect(acreage(options)).rejects.toThrow(/"s0": "observed" is zero/);
    expectSame(
      await acreage({ ...options, dropMissing: true }),
      await acreage({ segments: segmentsOf(sample.filter((_, i) => i % 4)) }),
    );
  });

  test.each([1, 100])("refuses shares of %d", async (whole) => {
    await expect(acreage({ segments: edited(() => ({ seen: whole })), observed: "seen" })).rejects.toThrow(
      /not a share or a percentage/,
    );
  });
});

test("--out-of-fold replaces the segments' mapped areas, and not the region's", async () => {
  const x = sample.map(({ mapped }, i) => mapped + (i % 4) - 1.5);
  const result = await acreage({ segments: edited((_, i) => ({ fold: x[i] })), outOfFold: "fold" });
  const y = sample.map(({ corn }) => corn);
  const mean = (values) => values.reduce((total, value) => total + value) / values.length;
  const slope = mean(x.map((own, i) => (own - mean(x)) * y[i])) / mean(x.map((own) => (own - mean(x)) ** 2));
  const counted = pixels.filter((value) => value === 1).length;
  expectClose(totalOf(result), 50 * mean(y) + slope * (counted - 50 * mean(x)), 1e-6);
  await expect(acreage({ outOfFold: "corn" })).rejects.toThrow(/is the same as the reports/);
  await expect(acreage({ outOfFold: ["mapped", "soy"] })).rejects.toThrow(/names 2 columns. Give one/);
  const inAcres = await acreage({
    segments: edited(({ mapped }) => ({ fold: 2.47 * mapped })),
    outOfFold: "fold",
  });
  expect(said(inAcres, "reports-far-from-map")).toMatch(/"fold" is 2.47 times/);
});

test("crops that add up to more than their segment are named", async () => {
  const options = { segments: edited((_, i) => i === 4 && { corn: 13, soy: 12.6 }), y: ["corn", "soy"] };
  expect(said(await acreage({ ...options, classes: "corn=1,soy=2" }), "report-exceeds-segment")).toMatch(
    /feature 5: "corn" and "soy" add up/,
  );
  expect(said(await acreage(options), "report-exceeds-segment")).toBe("");
});

test.each([10, 0.1])("a report that is %d times what it should be moves the total most", async (factor) => {
  const slipped = sample.map((row, i) => (i === 5 ? { ...row, corn: factor * row.corn } : row));
  const result = await acreage({ segments: segmentsOf(slipped) });
  const [first] = result.details.influence;
  expect(first).toMatchObject({ variable: "corn", segment: "s5", area: "W" });
  expectClose(first.mapped, sample[5].mapped, 1e-6);
  expectClose(
    first.effect,
    totalOf(result) - totalOf(await acreage({ segments: segmentsOf(slipped.toSpliced(5, 1)) })),
    1e-6,
  );
  expect(result.details.influence).toHaveLength(5);
});
