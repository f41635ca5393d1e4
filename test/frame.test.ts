/** From a map and counties to estimates, through a frame and a draw from it. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { simulateScene } from "@areaframe/demo";
import { findJob, performJob } from "@areaframe/jobs";
import { rowsToCsv } from "@areaframe/tables/write";
import { beforeAll, describe, expect, test } from "vitest";
import { tiff } from "../packages/geo/src/raster/testing/tiff.ts";
import { expectClose } from "./support/close.ts";
import { areaframe, resultOf, scratch } from "./support/command.ts";

const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const leadsOf = ({ rows, details }) => rows.filter(({ estimator }) => estimator === details.recommended);
const total = (rows, column) => rows.reduce((sum, row) => sum + row[column], 0);

test("the demo's map and counties go through frame, evaluate, draw and acreage, with only the observations filled in", () => {
  const cwd = scratch();
  const run = (command) => resultOf(command.split(" "), { cwd });
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  expect(areaframe(["demo", "--out", "."], { cwd }).status).toBe(0);
  const land = "simulated-map.tif --areas counties.geojson --area-id county --classes wheat=24";
  const frame = run(
    `frame ${land} --segment-size 1024 --stratify-by 4,24,61 --breaks 0.4,0.75 --truth simulated-ground.tif --out frame.csv --out frame.geojson`,
  );
  const design = "--stratum stratum --n 150 --selection balanced";
  const planned = run(
    `evaluate stratified frame.csv ${design} --y true_wheat --x mapped_wheat --replicates 200`,
  );
  run(
    `draw stratified frame.geojson ${design} --seed 1 --out sheet.csv --out segments.geojson --out segments.kml --out draw.html`,
  );

  const [header, ...lines] = read("sheet.csv").trim().split(/\r?\n/);
  const found = header.split(",").indexOf("true_wheat");
  writeFileSync(
    join(cwd, "sheet.csv"),
    [`${header},wheat`, ...lines.map((line) => `${line},${line.split(",")[found]}`)].join("\n"),
  );
  writeFileSync(
    join(cwd, "segments.geojson"),
    read("segments.geojson").replace(/"true_wheat":([^,]+)/g, '$&,"wheat":$1'),
  );
  writeFileSync(
    join(cwd, "segments.kml"),
    read("segments.kml").replace(
      /<SimpleData name="true_wheat">([^<]+)<\/SimpleData>/g,
      '$&<SimpleData name="wheat">$1</SimpleData>',
    ),
  );
  const [bySheet, ...others] = ["sheet.csv", "segments.geojson", "segments.kml"].map((file) =>
    run(`acreage ${land} --strata frame.geojson --segments ${file} --y wheat`),
  );
  for (const other of others) expect(other.rows).toEqual(bySheet.rows);
  expect(codesOf(bySheet)).toEqual(["partly-unseen"]);

  const region = leadsOf(bySheet).at(-1);
  const truth = read("simulated-truth.csv")
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .reduce((sum, line) => sum + Number(line.split(",")[1]), 0);
  expectClose(total(frame.rows, "true_wheat"), truth, 1e-5);
  expect(Math.abs(region.estimate - truth)).toBeLessThan(3 * region.se);
  expectClose(region.cv, planned.rows.find(({ estimator }) => estimator === "regression").cv, 0.3);
  const counted = bySheet.rows.findLast(({ estimator }) => estimator === "pixel-count");
  expectClose(counted.estimate, total(frame.rows, "mapped_wheat"), 1e-6);
  expect(lines.filter((line) => read("draw.html").includes(line.split(",")[5].slice(0, 7)))).toEqual([]);
});

describe("on a simulated scene of three counties", () => {
  const shapesOf = new Map();
  async function run(job, options) {
    const { result, shapes } = await performJob(findJob(job), options);
    shapesOf.set(result, shapes);
    return result;
  }
  const file = (name, text) => ({ name, bytes: new TextEncoder().encode(text) });
  let land;
  let ground;
  let frame;
  let layer;
  let sheet;

  async function layerOf(result) {
    const shapes = await shapesOf.get(result)();
    const features = result.rows.map((properties, i) => ({
      type: "Feature",
      properties,
      geometry: shapes[i],
    }));
    return { type: "FeatureCollection", features };
  }
  const build = (more = {}) =>
    run("frame", {
      ...land,
      truth: ground,
      segmentSize: 1600,
      classes: "wheat=24",
      stratifyBy: [4, 24, 61],
      breaks: 0.6,
      ...more,
    });
  const draw = (more = {}) =>
    run("draw stratified", { frame: frame.rows, stratum: "stratum", n: 60, seed: 1, ...more });
  const acreage = (more = {}) =>
    run("acreage", { ...land, classes: 24, strata: layer, observations: sheet, y: "true_wheat", ...more });

  beforeAll(async () => {
    const { files } = await simulateScene({
      counties: ["Gove", "Trego", "Ness"],
      side: 4,
      sampleSizes: [2, 2, 2],
      seed: 1,
    });
    const named = (name) => files.find((own) => own.name === name);
    land = { raster: named("simulated-map.tif"), areas: named("counties.geojson"), areaId: "county" };
    ground = named("simulated-ground.tif");
    frame = await build();
    layer = await layerOf(frame);
    sheet = (await draw()).rows;
  });

  test.each(["simple", "balanced"])(
    "over many %s draws, acreage is unbiased and its intervals hold",
    async (selection) => {
      const seeds = 150;
      const truthOf = (area) =>
        total(
          frame.rows.filter((row) => area === null || row.area === area),
          "true_wheat",
        );
      const rows = [];
      for (let seed = 1; seed <= seeds; seed++) {
        const { rows: observations } = await draw({ seed, selection });
        rows.push(...leadsOf(await acreage({ observations, estimator: "hierarchical" })));
      }
      const errors = rows
        .filter(({ area }) => area === null)
        .map(({ estimate }) => ({ error: estimate - truthOf(null) }));
      const spread = Math.sqrt(errors.reduce((sum, { error }) => sum + error ** 2, 0) / seeds);
      expect(Math.abs(total(errors, "error") / seeds)).toBeLessThan((3 * spread) / Math.sqrt(seeds));
      for (const place of [null, "Gove", "Trego", "Ness"]) {
        const truth = truthOf(place);
        const held = rows.filter(
          ({ area, lower, upper }) => area === place && lower <= truth && truth <= upper,
        );
        // Three Monte Carlo errors below 95%.
        expect(held.length / seeds, String(place)).toBeGreaterThan(0.895);
      }
    },
  );

  test("the frame's own table gives estimate what acreage finds, and all credit the balance alike", async () => {
    const clear = { raster: ground, classes: [24, 61] };
    const own = await build({ ...clear, classes: ["wheat=24", "crop=24+61"] });
    const { rows: sample } = await draw({ frame: own.rows, selection: "balanced" });
    const table = { sample, frame: own.rows, stratum: "stratum", y: "true_wheat", x: "mapped_crop" };
    const mapped = leadsOf(await acreage({ ...clear, strata: await layerOf(own), observations: sample }));
    const listed = leadsOf(await run("estimate small-area", { ...table, area: "area" }));
    for (const row of listed) expectClose(mapped.find(({ area }) => area === row.area).se, row.se);
    const [region] = leadsOf(await run("estimate stratified", { ...table, frameTotal: "mapped_crop" }));
    expectClose(mapped.at(-1).estimate, region.estimate);
    expectClose(mapped.at(-1).se, region.se);
    const unmarked = sample.map(({ selection, ...row }) => row);
    const plain = leadsOf(await run("estimate small-area", { ...table, sample: unmarked, area: "area" })).at(
      -1,
    );
    expectClose(plain.estimate, region.estimate);
    expect(plain.se).not.toBeCloseTo(region.se, 0);
  });

  test("the frame serves the small-area, one-PSU and adaptive designs as it is", async () => {
    const population = frame.rows;
    const common = { y: "true_wheat", replicates: 20 };
    const results = [
      await run("evaluate small-area", {
        population,
        area: "area",
        stratum: "stratum",
        x: "mapped_wheat",
        n: 60,
        ...common,
      }),
      await run("evaluate pps", {
        frame: population,
        stratifyBy: "mapped_wheat",
        stratumCount: 2,
        psu: "area",
        size: "hectares",
        segment: "segment",
        rate: 0.05,
        ...common,
      }),
      await run("evaluate adaptive", { population, condition: ">=900", n: 30, ...common }),
    ];
    for (const { rows } of results)
      expectClose(rows.find(({ area }) => area === null).truth, total(population, "true_wheat"));
  });

  test("with next year's map, the strata and their sizes stay, and the auxiliary is new", async () => {
    const [now, next] = [await acreage(), await acreage({ raster: ground })];
    expect(next.details.strata).toEqual(now.details.strata);
    expect(total(next.details.strata, "size")).toBe(frame.rows.length);
    // The ground as the map leaves no error.
    expectClose(leadsOf(next).at(-1).estimate, total(frame.rows, "true_wheat"));
  });

  test("the weights tell whether the draw had strata", async () => {
    const strataOf = async (stratum) => {
      const { details } = await acreage({ observations: (await draw({ stratum })).rows });
      return details.strata.map((own) => own.stratum);
    };
    expect(await strataOf(undefined)).toEqual([null]);
    expect((await strataOf("area")).sort()).toEqual(["Gove", "Ness", "Trego"]);
  });

  test("a continuous map of the crop's share gives what the map of classes does, in any unit", async () => {
    const [width, height, transform] = [600, 500, [-430_000, 200, 0, 1_810_000, 0, -200]];
    const pixels = Float32Array.from({ length: width * height }, (_, at) =>
      Number(Math.sin(at / 7001) + Math.sin((at % width) / 9) > 0),
    );
    const raster = (scale) => ({
      name: "p.tif",
      bytes: tiff({ width, height, transform, pixels: pixels.map((p) => p * scale) }),
    });
    const byClass = await acreage({ raster: raster(1), classes: 1 });
    const [shares, percent] = await Promise.all(
      [1, 100].map((scale) => acreage({ raster: raster(scale), classes: undefined, continuous: true })),
    );
    expect(shares.rows.length).toBe(byClass.rows.length);
    for (const [i, row] of shares.rows.entries()) expectClose(row.estimate, byClass.rows[i].estimate);
    for (const [i, row] of leadsOf(percent).entries()) expectClose(row.se, leadsOf(byClass)[i].se, 1e-6);
    expect(percent.rows.filter(({ estimator }) => estimator === "pixel-count")).toEqual([]);
  });

  test("a sheet that a spreadsheet rounded and sorted still fits", async () => {
    const round = (value) => Number(value.toFixed(2));
    const rounded = sheet.map((row) => ({
      ...row,
      weight: round(row.weight),
      lon: round(row.lon),
      hectares: Math.round(row.hectares),
    }));
    const result = await acreage({
      observations: undefined,
      segments: file("sheet.csv", rowsToCsv(rounded.reverse())),
    });
    expectClose(leadsOf(result).at(-1).se, leadsOf(await acreage()).at(-1).se);
  });

  test("a sample that does not match the frame is refused", async () => {
    const edited = (change) => ({ observations: [{ ...sheet[0], ...change }, ...sheet.slice(1)] });
    const polygons = await layerOf(await draw({ frame: file("frame.geojson", JSON.stringify(layer)) }));
    expect((await acreage({ observations: undefined, segments: polygons })).rows).toEqual(
      (await acreage()).rows,
    );
    polygons.features[2].geometry = polygons.features[3].geometry;
    const fewer = {
      ...layer,
      features: layer.features.filter(
        ({ properties }, i) => i > 40 || sheet.some(({ segment }) => segment === properties.segment),
      ),
    };
    for (const [options, message] of [
      [
        { strata: await layerOf(await build({ segmentSize: 1024 })) },
        /for that segment in strata. Give the frame that the sample was drawn from/,
      ],
      [
        { strata: await layerOf(await build({ breaks: 0.4 })) },
        /"stratum".* differs from "2", which is given for that segment/,
      ],
      [{ strata: fewer }, /does not match strata: stratum .* so a weight of/],
      [edited({ segment: "9999" }), /"9999" is not a segment of strata/],
      [edited(sheet[1]), /is also on record 1/],
      [edited({ weight: 99 }), /does not match/],
      [edited({ true_wheat: null }), /missing value/],
      [{ observations: sheet.slice(1) }, /Put back the missing rows/],
      [{ observations: undefined, segments: polygons }, /feature 3: its polygon is not that of segment/],
      [{ stratumId: "area" }, /leave out --stratum-id/],
      [{ strata: undefined }, /give that frame's GeoJSON as --strata/],
      [{ segmentSize: 1600 }, /--segment-size has no use with the frame/],
    ] as const)
      await expect(acreage(options), String(message)).rejects.toThrow(message);
  });

  test("areas that are not the frame's are refused", async () => {
    const areas = JSON.parse(new TextDecoder().decode(land.areas.bytes));
    const [first, second] = areas.features;
    [first.properties, second.properties] = [second.properties, first.properties];
    await expect(acreage({ areas })).rejects.toThrow(
      /100.0% of the segments' land of .* lies outside that area/,
    );
    await expect(acreage({ areas: { ...areas, features: [first, second] } })).rejects.toThrow(
      /is not in areas/,
    );
  });

  test("missing rows may be dropped, and a sheet without weights is taken on trust, each with a warning", async () => {
    expect(codesOf(await acreage({ observations: sheet.slice(1), dropMissing: true }))).toContain(
      "rows-dropped",
    );
    const bare = await acreage({
      observations: sheet.map(({ segment, true_wheat }) => ({ segment, true_wheat })),
    });
    expect(codesOf(bare)).toContain("design-assumed");
    expect(bare.rows).toEqual((await acreage()).rows);
  });
});
