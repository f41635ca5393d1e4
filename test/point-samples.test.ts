/** Samples of points as people bring them. All are simulated, and the expected figures are numpy's. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findJob, runJob } from "@areaframe/jobs";
import { openFile } from "@areaframe/runner";
import { describe, expect, test } from "vitest";
import { root } from "./support/command.ts";

const fault = (path) => join(root, "test/faults", path);
const run = (job, options) => runJob(findJob(job), options, { open: openFile });
const assess = (options) => run("estimate map-accuracy", options);
const fileOf = (name, text) => ({ name, bytes: Buffer.from(text) });
const textOf = (path) => readFileSync(fault(path), "utf8").replaceAll("\r", "").trim();
/** The map has a small class, which gets "may-be-hidden" whatever the input. */
const codesOf = ({ warnings }) => warnings.map(({ code }) => code).filter((code) => code !== "may-be-hidden");
const warningOf = ({ warnings }, code) => warnings.find((warning) => warning.code === code)?.message;
const rowOf = ({ rows }, variable) =>
  rows.find((row) => row.variable === variable && row.estimator === "stratified");

/** numpy's hectares are nominal, and ours are on the ground, which is 0.08% more. */
function expectArea(result, variable, [estimate, se], n) {
  const row = rowOf(result, variable);
  expect(row.n).toBe(n);
  expect(row.estimate / estimate).toBeCloseTo(1, 2);
  expect(row.se / se).toBeCloseTo(1, 2);
}

const small = { raster: fault("point-formats/map.tif"), reference: "ref" };
const named = { ...small, legend: fault("ceo-two-projects/legend.csv"), reference: "Cover" };
const expectSmall = (result) => expectArea(result, "4", [170.905, 23.84], 200);
const points = textOf("point-formats/points.csv")
  .split("\n")
  .slice(1)
  .map((line) => line.split(",").map(Number))
  .map(([lon, lat, ref]) => ({ lon, lat, ref }));

const tutorial = {
  raster: join(root, "examples/acreage/simulated-map.tif"),
  legend: join(root, "examples/map-accuracy/legend.csv"),
  areas: join(root, "examples/acreage/counties.geojson"),
  reference: "cover",
};

describe("which rows are one point", () => {
  test("two files of the same points, to other decimals", async () => {
    const [first, second] = ["first", "second"].map((name) => fault(`same-points-twice/${name}.csv`));
    const [once, twice] = [
      await assess({ ...tutorial, sample: first }),
      await assess({ ...tutorial, sample: [first, second] }),
    ];
    expect(rowOf(twice, "24").n).toBe(600);
    expect(rowOf(twice, "24").se / rowOf(once, "24").se).toBeCloseTo(1, 1);
  });

  test("two projects that gave the same plots other numbers", async () => {
    const sample = [1, 2].map((i) => fault(`ceo-two-projects/project${i}.csv`));
    expectSmall(await assess({ ...named, sample }));
    expectSmall(
      await assess({
        sample,
        reference: "Cover",
        legend: named.legend,
        map: "pl_class",
        frame: fault("ceo-two-projects/frame.csv"),
      }),
    );
    const unnamed = [1, 2].map((i) =>
      fileOf(`${i}.csv`, textOf(`ceo-two-projects/project${i}.csv`).replace("pl_plotid", "note")),
    );
    const result = await assess({ ...named, sample: unnamed });
    expectSmall(result);
    expect(result.details.agreement.compared).toBe(200);
    expect(codesOf(result)).toEqual(["points-joined"]);
    const apart = await assess({ ...named, sample: unnamed, point: "plot_id" });
    expect([rowOf(apart, "4").n, codesOf(apart)]).toEqual([
      400,
      expect.arrayContaining(["coordinates-doubtful"]),
    ]);
  });

  test("three operators' labels, with no map: by their places, their ids, or a warning", async () => {
    const options = { reference: "ref_class", map: "map_class", frame: fault("repeated-id/frame.csv") };
    const text = textOf("repeated-id/plots.csv");
    const placeless = text.replace("location_x", "a").replace("location_y", "b");
    for (const csv of [text, text.replace("id", "key"), placeless])
      expectSmall(await assess({ ...options, sample: fileOf("p.csv", csv) }));
    const sample = fileOf("p.csv", placeless.replace("id", "key"));
    expect(warningOf(await assess({ ...options, sample }), "clusters-ignored")).toContain('--point "key"');
    expectSmall(await assess({ ...options, sample, point: "key" }));
  });

  test("two projects in one file, whose plots share numbers or have none", async () => {
    const text = textOf("stacked-exports/stacked1-ownids.csv");
    for (const csv of [text, text.replace(/^\d+,/gm, ",")]) {
      const result = await assess({ ...tutorial, sample: fileOf("p.csv", csv) });
      expect(rowOf(result, "24").n).toBe(600);
      expect(result.details.overallAccuracy.estimate).toBeCloseTo(0.925, 3);
    }
  });

  test("points with no fix are each lost", async () => {
    const result = await assess({ ...small, sample: fault("points-without-fix/points.csv") });
    expect(result.details.pointsLeftOut).toHaveLength(10);
    expect(codesOf(result)).toEqual(["points-off-map"]);
  });
});

describe("plots of Collect Earth Online", () => {
  const raster = fault("ceo-random-samples-wrong-stratum/map.tif");
  const perfect = { raster, reference: "Cover" };

  test("scattered samples do not tell a plot's stratum, and the remedy does", async () => {
    const sample = fault("ceo-random-samples-wrong-stratum/export-with-stratum.csv");
    await expect(assess({ ...perfect, sample })).rejects.toThrow(
      /scattered over several classes.*--map "pl_stratum"/,
    );
    const { lower, upper, n } = rowOf(await assess({ ...perfect, sample, map: "pl_stratum" }), "2");
    expect([lower < 72.3, upper > 72.3, upper < 128, n]).toEqual([true, true, true, 400]);
  });

  test.each([
    ["on a grid", (i) => [(i % 2) - 0.5, (i >> 1) - 0.5], () => ({})],
    [
      "scattered, with the centre uploaded",
      (i) => [i / 3, (i * i) / 9],
      ({ lon, lat }) => ({ pl_lon: lon, pl_lat: lat }),
    ],
  ])("samples %s take their plot's centre", async (_, offsetOf, uploadOf) => {
    const sample = points.flatMap((point, plotid) =>
      [0, 1, 2, 3].map((i) => {
        const [lon, lat] = [point.lon, point.lat].map((degrees, axis) => degrees + 6e-4 * offsetOf(i)[axis]);
        return {
          plotid,
          sampleid: 4 * plotid + i,
          flagged: false,
          lon,
          lat,
          ref: point.ref,
          ...uploadOf(point),
        };
      }),
    );
    expectSmall(await assess({ ...small, sample }));
  });

  test("the export of plots, with a percentage for each answer", async () => {
    expectSmall(await assess({ ...named, sample: fault("ceo-plot-export/plots.csv") }));
    const sample = points.map(({ lon, lat }, plotid) => ({
      plotid,
      center_lon: lon,
      center_lat: lat,
      flagged: false,
      "ref:1": 33.33,
      "ref:2": 66.67,
    }));
    const { estimate } = rowOf(await assess({ ...small, sample, statistic: "mean" }), "1");
    expect(estimate).toBeCloseTo(1 / 3, 9);
  });

  test.each(["plots", "comment", "guests2"])("%s.csv is read as it is", async (name) => {
    const result = await assess({ ...perfect, sample: fault(`ceo-export-refused/${name}.csv`) });
    expect(rowOf(result, "2").n).toBe(400);
    if (name !== "plots") expect(result.details.overallAccuracy.estimate).toBe(1);
  });

  test("a flag is read in other words, or named", async () => {
    const text = textOf("flagged-words/flVRAI.csv");
    for (const csv of [text, text.replaceAll("VRAI", "Y").replaceAll("FAUX", "")])
      expect(rowOf(await assess({ ...tutorial, sample: fileOf("p.csv", csv) }), "24").estimate).toBeCloseTo(
        454_865,
        -1,
      );
    await expect(
      assess({ ...tutorial, sample: fileOf("p.csv", text.replaceAll("VRAI", "cloud")) }),
    ).rejects.toThrow('"cloud" is neither yes nor no');
  });
});

describe("where a point lies", () => {
  const sexagesimal = (degrees, [plus, minus]) => {
    const seconds = Math.abs(degrees) * 3600;
    return `${Math.floor(seconds / 3600)}°${Math.floor(seconds / 60) % 60}'${(seconds % 60).toFixed(3)}"${degrees < 0 ? minus : plus}`;
  };

  test.each([
    ["Earth Engine's .geo", fault("geometry-column/points.csv")],
    ["square plots", fault("square-plots/plots.geojson")],
    ["WKT", points.map(({ lon, lat, ref }) => ({ shape: `SRID=4326;POINT Z (${lon} ${lat} 0)`, ref }))],
    [
      "degrees and minutes",
      points.map(({ lon, lat, ref }) => ({ lon: sexagesimal(lon, "EW"), lat: sexagesimal(lat, "NS"), ref })),
    ],
    [
      "letters for signs",
      points.map(({ lon, lat, ref }) => ({ decimalLongitude: `E ${lon}`, decimalLatitude: `${-lat}S`, ref })),
    ],
  ])("%s", async (_, sample) => {
    const result = await assess({ ...small, sample });
    expectSmall(result);
    expect(codesOf(result)).toEqual([]);
  });

  test("fields are no plots, and a binary geometry is named", async () => {
    const square = ({ lon, lat }, side) =>
      `POLYGON((${lon} ${lat},${lon + side} ${lat},${lon} ${lat + side},${lon} ${lat}))`;
    const fields = points.map((point, i) => ({ WKT: square(point, (1 + (i % 9)) / 1000), ref: point.ref }));
    await expect(assess({ ...small, sample: fields })).rejects.toThrow("no plots around drawn points");
    await expect(assess({ ...small, sample: [{ geometry: "0101", ref: 1 }] })).rejects.toThrow(
      /GeoParquet.*ogr2ogr/,
    );
  });

  test("of two pairs of coordinates, the user chooses", async () => {
    const sample = fault("gps-columns-preferred/points.csv");
    await expect(assess({ ...small, sample })).rejects.toThrow('--lon "X_WGS84" --lat "Y_WGS84"');
    expectSmall(await assess({ ...small, sample, lon: "X_WGS84", lat: "Y_WGS84" }));
    const plain = fileOf(
      "p.csv",
      textOf("gps-columns-preferred/points.csv").replace("GPS_LAT,GPS_LONG", "lat,lon"),
    );
    expect(warningOf(await assess({ ...small, sample: plain }), "coordinates-doubtful")).toContain(
      '--lon "X_WGS84"',
    );
  });

  test("coordinates too coarse for the pixels get a warning", async () => {
    const options = { raster: fault("rounded-coordinates/map10m.tif"), reference: "cover" };
    const [exact, rounded] = await Promise.all(
      ["exact", "rounded4"].map((name) =>
        assess({ ...options, sample: fault(`rounded-coordinates/${name}.csv`) }),
      ),
    );
    expect(codesOf(exact)).not.toContain("coordinates-doubtful");
    expect(warningOf(rounded, "coordinates-doubtful")).toContain("too coarse");
    const sample = points.map(({ lon, lat, ref }) => ({ lon: lon.toFixed(4), lat: lat.toFixed(4), ref }));
    expect(codesOf(await assess({ ...small, sample }))).toEqual([]);
  });

  test("a layer of points is a frame for a balanced draw, whose sheet keeps their places", async () => {
    const frame = fault("point-frame/sites.geojson");
    const { rows } = await run("draw stratified", {
      frame,
      stratum: "stratum",
      n: 20,
      selection: "balanced",
      seed: 1,
    });
    expect(rows).toHaveLength(20);
    for (const { site, lon, lat, selection } of rows)
      expect([lon, lat, selection]).toEqual([points[site].lon, points[site].lat, "balanced on lon and lat"]);
  });
});

test("with a design, labels in any of these forms give the same figures", async () => {
  const design = await run("draw points", { raster: small.raster, n: 40, allocation: "equal", seed: 1 });
  const rows = design.rows.map((row, i) => ({ ...row, ref: i % 5 ? row.stratum : "1" }));
  const estimates = async (sample) =>
    (await assess({ sample, design, reference: "ref" })).rows.map(({ estimate }) => estimate);
  const expected = await estimates(rows);
  const percentages = (ref) =>
    Object.fromEntries(["1", "2", "3", "4"].map((own) => [`ref:${own}`, own === ref ? 100 : 0]));
  const square = (x, y) =>
    `POLYGON((${x - 1e-4} ${y - 1e-4},${x + 1e-4} ${y - 1e-4},${x + 1e-4} ${y + 1e-4},${x - 1e-4} ${y - 1e-4}))`;
  for (const form of [
    ({ lon, lat, ref }) => ({ WKT: square(lon, lat), ref }),
    ({ lon, lat, ref }) => ({ lon: `${lon}E`, lat: `${-lat}S`, ref }),
    ({ point, lon, lat, ref }) => ({
      plotid: point,
      center_lon: lon,
      center_lat: lat,
      flagged: "FAUX",
      ...percentages(ref),
    }),
  ])
    expect(await estimates(rows.map(form))).toEqual(expected);
});

describe("signs of another design", () => {
  test.each(["Classified", "v7"])("a column %s of drawn classes that the map contradicts", async (name) => {
    const sample = fileOf("p.csv", textOf("second-map-class-column/points.csv").replace("Classified", name));
    const options = { sample, reference: "GrndTruth", raster: fault("second-map-class-column/second.tif") };
    expect(warningOf(await assess(options), "strata-ignored")).toMatch(
      new RegExp(`"${name}".*--strata-raster`),
    );
    const mended = await assess({
      ...options,
      strataRaster: fault("second-map-class-column/drawn-from.tif"),
    });
    expectSmall(mended);
    expect(codesOf(mended)).not.toContain("strata-ignored");
  });

  test("strata of class and district", async () => {
    const options = { sample: fault("class-by-district-strata/points.csv"), reference: "ref" };
    const byTable = { ...options, map: "map", frame: fault("class-by-district-strata/counts.csv") };
    for (const slip of [
      { ...small, ...options },
      byTable,
      { ...byTable, stratum: "district", frameStratum: "zone" },
    ])
      expect(warningOf(await assess(slip), "strata-ignored")).toMatch(
        /same number of rows.*--stratum "\w+","\w+"/,
      );
    for (const stratum of ["district,map", "map,district"]) {
      const result = await assess({ ...byTable, stratum });
      expectArea(result, "1", [2862.24, 92.21], 200);
      expect(codesOf(result)).toEqual([]);
    }
  });

  test("land around the points that none of them reaches", async () => {
    const sample = fault("same-points-twice/first.csv");
    expect(warningOf(await assess({ ...tutorial, areas: undefined, sample }), "partial-sample")).toContain(
      "--areas",
    );
    const result = await assess({ ...tutorial, sample });
    expect(codesOf(result)).not.toContain("partial-sample");
    expect(rowOf(result, "24").estimate).toBeCloseTo(451_000, -3);
  });

  test("−1 as a label points to --missing", async () => {
    const options = { ...small, sample: fault("unlabelled-minus-one/points.csv"), reference: "GrndTruth" };
    expect(warningOf(await assess(options), "not-mapped")).toContain("--missing=-1 --drop-missing");
    expectArea(await assess({ ...options, missing: "-1", dropMissing: true }), "1", [3153.22, 172.7], 160);
  });

  test("a column of counts, by any name", async () => {
    const tally = [46, 4, 7, 43].map((v, i) => ({ map: 1 + (i >> 1), ref: 1 + (i % 2), v }));
    const frame = [1, 2].map((own) => ({ class: own, hectares: 100 }));
    expect(
      warningOf(await assess({ sample: tally, frame, map: "map", reference: "ref" }), "weights-ignored"),
    ).toContain('--count "v"');
  });
});
