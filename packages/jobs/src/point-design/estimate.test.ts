/** The map and the ground are the simulated ones of the tutorial. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "@areaframe/core/statistics";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { root } from "../../../../test/support/command.ts";
import { tiff } from "../../../geo/src/raster/testing/tiff.ts";
import { codesOf } from "../count/testing/count.ts";
import { areaOf, draw, estimate, labelled } from "./testing/study.ts";

const example = (name) => join(root, "examples/acreage", name);
const [raster, ground, areas] = ["simulated-map.tif", "simulated-ground.tif", "counties.geojson"].map(
  example,
);
const design = await draw({ raster, areas, n: 600, seed: 1, blind: true });
const sample = await labelled(design, ground);
const plain = await estimate({ sample, raster, areas });
const figuresOf = ({ rows }) =>
  rows.map((row) => [
    row.variable,
    row.area,
    row.estimator,
    ...["estimate", "se", "upper"].map((name) => row[name]?.toPrecision(7)),
  ]);
const expectRight = (result) => expect(figuresOf(result)).toEqual(figuresOf(plain));

describe("the labels and the design give what the map and its boundaries give", () => {
  test("with neither of those", async () => {
    const result = await estimate({ sample, design });
    expectRight(result);
    expectClose(areaOf(result, "24").estimate, 451_000, 0.002);
    expect(result.details).toMatchObject({
      seed: 1,
      design: { points: 600, joinedBy: "id", unlabelled: [] },
    });
    expectClose(result.details.overallAccuracy.estimate, plain.details.overallAccuracy.estimate);
    expect([plain, result].map((own) => codesOf(own).includes("design-assumed"))).toEqual([true, false]);
  });

  test("with the map, and no --areas", async () => expectRight(await estimate({ sample, design, raster })));

  test.for([4, 2])("with coordinates rounded to %i decimals", async (decimals) => {
    const rounded = sample.map((row) => ({
      ...row,
      LAT: row.LAT.toFixed(decimals),
      LON: row.LON.toFixed(decimals),
    }));
    expectRight(await estimate({ sample: rounded, design, raster }));
  });

  test("with ids alone, or places alone", async () => {
    expectRight(
      await estimate({ sample: sample.map(({ PLOTID, label }) => ({ PLOTID, label })).reverse(), design }),
    );
    expectRight(await estimate({ sample: sample.map(({ PLOTID: _, ...row }) => row), design }));
  });

  test.for([false, true])("from samples scattered over each plot, renumbered: %s", async (isRenumbered) => {
    const random = new Random(1);
    const near = (degrees) => degrees + (random.uniform() - 0.5) * 0.0005;
    const exported = sample.flatMap(({ PLOTID, LAT, LON, label }) =>
      [1, 2, 3].map((sampleid) => ({
        plotid: isRenumbered ? 601 - PLOTID : PLOTID,
        sampleid,
        lon: near(LON),
        lat: near(LAT),
        flagged: false,
        label,
      })),
    );
    const result = await estimate({ sample: exported, design });
    expectRight(result);
    expect(codesOf(result).includes("points-joined")).toBe(isRenumbered);
    expect(result.details.design.joinedBy).toBe(isRenumbered ? "place" : "id");
  });

  test("for each county", async () => {
    const counties = { sample, areas, areaId: "county" };
    const expected = figuresOf(await estimate({ ...counties, raster }));
    expect(figuresOf(await estimate({ ...counties, design, raster }))).toEqual(expected);
    expect(figuresOf(await estimate({ ...counties, design }))).toEqual(expected);
  });

  test("for another map, which is judged at the drawn places", async () => {
    const result = await estimate({ sample, design, raster: ground });
    expect(figuresOf(result)).toEqual(
      figuresOf(await estimate({ sample, raster: ground, strataRaster: raster, areas })),
    );
    expectClose(result.details.overallAccuracy.estimate, 1);
  });
});

test("the points' lines add up to each class's area", async () => {
  const result = await estimate({ sample: [...sample, { ...sample[0], label: "4" }], design });
  const lines = result.details.points.filter(({ label }) => label === "4");
  expectClose(
    lines.reduce((sum, { weight, share }) => sum + weight * share, 0),
    areaOf(result, "4").estimate,
  );
});

test("points with no label are counted and named by stratum", async () => {
  const { points } = design.details.design;
  const lost = points
    .filter(({ stratum }) => stratum === "4")
    .slice(0, 3)
    .map(({ id }) => id);
  const partial = sample
    .filter(({ PLOTID }) => PLOTID !== lost[0])
    .map((row) => (lost.includes(row.PLOTID) ? { ...row, label: "" } : row));
  const { details, warnings } = await estimate({ sample: partial, design });
  expect(details.design.unlabelled).toEqual([{ stratum: "4", drawn: 70, points: lost.map(String) }]);
  expect(warnings.filter(({ code }) => code === "points-unlabelled")).toEqual([
    expect.objectContaining({ message: expect.stringMatching(/3 of 70 in stratum "4"/) }),
  ]);
});

describe("labels that are not of the design", async () => {
  const others = await labelled(await draw({ raster, areas, n: 600, seed: 2, blind: true }), ground);
  const larger = await draw({ raster, areas, n: 1083, seed: 1 });
  const more = await labelled(larger, ground);

  test.for([
    ["another seed's", others, /labels of another draw/],
    ["a larger draw's", more, /labels of another draw/],
    [
      "a larger draw's, without places",
      more.slice(0, 600).map(({ point, stratum, label }) => ({ point, stratum, label })),
      /not the stratum of point/,
    ],
    [
      "one that was moved",
      sample.with(9, { ...sample[9], LAT: sample[9].LAT + 0.01 }),
      /point "10" lies 1,113 m from where it was drawn/,
    ],
    ["those with no id and no place", [{ label: "4" }], /neither ids nor coordinates/],
  ])("%s are refused", ([, given, message]) =>
    expect(estimate({ sample: given, design })).rejects.toThrow(message),
  );

  test("are a warning where only the labels can show it", async () => {
    const codes = async (rows) =>
      codesOf(await estimate({ sample: rows.map(({ PLOTID, label }) => ({ PLOTID, label })), design }));
    expect(await codes(others)).toContain("sample-not-from-frame");
    expect(await codes(sample)).not.toContain("sample-not-from-frame");
  });

  test("a pixel that two draws of one seed share counts once", async () => {
    const fileOf = (name, rows) => ({ name, bytes: new TextEncoder().encode(JSON.stringify(rows)) });
    const both = await estimate({
      sample: [fileOf("a.json", sample), fileOf("b.json", more)],
      design: larger,
    });
    expect(figuresOf(both)).toEqual(figuresOf(await estimate({ sample: more, design: larger })));
  });
});

test.for([
  [{ areas, areaId: "county", strataRaster: ground }, /not the map that .* was drawn from/],
  [{ areas: example("simulated-segments.geojson") }, /--areas is not .*counties.geojson/],
  [{ frame: [{ class: 4, hectares: 1 }] }, /--frame has no use with --design/],
])("a map or boundaries that are not the design's are refused, in case %#", ([options, message]) =>
  expect(estimate({ sample, design, ...options })).rejects.toThrow(message),
);

describe("a buffer round the mapped loss", async () => {
  // By rows of 100 pixels of a hectare: 2 of loss (1), 4 of buffer (3), and forest (2). One more row is truly lost.
  const mapOf = (name, classOfRow) => ({
    name,
    bytes: tiff({
      width: 100,
      height: 50,
      pixels: Uint8Array.from({ length: 5000 }, (_, i) => classOfRow(Math.floor(i / 100))),
      transform: [0, 100, 0, 1_500_000, 0, -100],
    }),
  });
  const [strata, map, truth] = [
    mapOf("strata.tif", (row) => (row < 2 ? 1 : row < 6 ? 3 : 2)),
    mapOf("map.tif", (row) => (row < 2 ? 1 : 2)),
    mapOf("truth.tif", (row) => (row < 3 ? 1 : 2)),
  ];
  const drawn = await draw({ raster: strata, n: "1=30,2=40,3=400", seed: 1 });
  const given = { sample: await labelled(drawn, truth), design: drawn };

  test.for([
    [{}, null],
    [{ raster: strata }, null],
    [{ raster: map }, 0.98],
  ])("is a stratum and no class, in case %#", async ([more, accuracy]) => {
    const result = await estimate({ ...given, ...more });
    expect([...new Set(result.rows.map(({ variable }) => variable))]).toEqual(["1", "2"]);
    expectClose(areaOf(result, "1").estimate, 300);
    expect(result.details.overallAccuracy.estimate).toEqual(accuracy && expect.closeTo(accuracy, 9));
  });

  test("the advice to add points is a top-up's command", async () => {
    const { message } = (await estimate(given)).warnings.find(({ code }) => code === "may-be-hidden");
    expect(message).toMatch(
      /areaframe draw points strata.tif --design points.design.json --add 2=\d+ --out points-2.csv$/,
    );
  });
});

describe("a design file", () => {
  const saved = JSON.stringify(design, null, 2);
  const from = (text) =>
    estimate({ sample, design: { name: "points.design.json", bytes: new TextEncoder().encode(text) } });

  test("may be laid out anew", async () => {
    const reversed = (_, value) =>
      value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;
    expectRight(await from(`\ufeff${JSON.stringify(design, reversed, "\t").replaceAll("\n", "\r\n")}`));
  });

  test.for([
    [
      "a point's stratum",
      ({ details }) => Object.assign(details.design.points[5], { stratum: "61", mapClass: "61" }),
    ],
    ["a stratum's area", ({ details }) => details.design.strata[0].hectares++],
    ["the plan", ({ details }) => details.classes[0].hectares++],
    ["the seed", ({ details }) => details.seed++],
    ["a row", ({ rows }) => rows.pop()],
    ["the whole design", ({ details }) => delete details.design],
  ])("is refused after a change to %s", async ([, edit]) => {
    const edited = JSON.parse(saved);
    edit(edited);
    await expect(from(JSON.stringify(edited))).rejects.toThrow(
      /points.design.json has been edited or damaged/,
    );
  });

  test("is refused if it is cut short, newer, or another job's", async () => {
    await expect(from(saved.slice(0, 5000))).rejects.toThrow(/points.design.json.*--design takes/s);
    await expect(from(saved.replace(/("design": \{\s+"format": )1/, "$12"))).rejects.toThrow(
      /newer areaframe/,
    );
    await expect(from(JSON.stringify(plain))).rejects.toThrow(/is a result of estimate map-accuracy/);
  });

  test.for(["design-format-1/points.design.json", "result-format-1/draw-points.json"])(
    "%s opens, and takes a top-up",
    async (name) => {
      const path = join(root, "test/fixtures", name);
      const { rows, details } = JSON.parse(readFileSync(path, "utf8"));
      const map = join(root, "examples/count/map.tif");
      const next = await draw({ raster: map, design: path, add: 20 });
      const earlier = next.details.design.points.slice(0, -20);
      expect(earlier.slice(-rows.length).map(({ lon }) => lon)).toEqual(rows.map(({ lon }) => lon));
      const result = await estimate({
        sample: earlier.map(({ id, stratum }) => ({ id, label: stratum })),
        design: path,
      });
      for (const { class: value, hectares } of details.classes)
        expectClose(areaOf(result, value).estimate, hectares);
    },
  );
});
