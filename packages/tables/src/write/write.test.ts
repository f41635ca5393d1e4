import { averageRows, countRows, estimateRows, unitRows } from "@areaframe/base";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isMissing } from "../cells.ts";
import { read, sourceOf } from "../testing/read.ts";
import { areaLayer, layerToGeoJson, parseResult, resultToCsv, resultToJson, rowsToCsv } from "./index.ts";

const shapeOf = ({ job }) => ({ count: countRows, average: averageRows })[job] ?? estimateRows;

function resultOf(job, rows, details = {}) {
  return {
    job,
    rows,
    details: { summary: ["Done."], flags: {}, options: {}, version: "0.1.0", format: 1, ...details },
    warnings: [],
  };
}

function estimate(variable, area, estimator, value, more = {}) {
  return {
    variable,
    area,
    estimator,
    estimate: value,
    variance: 4,
    se: 2,
    cv: 0.1,
    lower: 1,
    upper: 9,
    n: 3,
    flags: [],
    ...more,
  };
}

describe("CSV", () => {
  test("has the union of the columns, flat and at full precision", () => {
    const rows = [
      { area: null, estimate: 0.1 + 0.2, flags: [] },
      {
        area: "A, north",
        estimate: -1e-7,
        flags: ["a", "b"],
        components: { bias: 1 },
        monteCarloError: { bias: null },
      },
    ];
    expect(rowsToCsv(rows)).toBe(
      'area,estimate,flags,components_bias,monteCarloError_bias\n,0.30000000000000004,,,\n"A, north",-1e-7,"a;b",1,\n',
    );
  });

  test("gives every row a column that only the last of thousands has", () => {
    const rows = [...Array(9000).fill({ a: 1 }), { b: true }];
    expect(rowsToCsv(rows)).toBe(`a,b\n${"1,\n".repeat(9000)},true\n`);
  });

  test("has a header with no rows, where the job's columns are known", () => {
    expect(resultToCsv(resultOf("count", []), countRows)).toBe("zone,stratum,class,pixels,hectares\n");
    expect(resultToCsv(resultOf("draw pps", []), unitRows)).toBe("");
  });

  test("keeps formulas as text, and negative numbers as numbers", () => {
    const values = ["=1+1", "+A1", "-A1", "@SUM(A1)", "-1+2", "\t=1", "-2.50", -3];
    const lines = parse(rowsToCsv(values.map((value) => ({ "=name": value })))).flat();
    expect(lines).toEqual(["'=name", "'=1+1", "'+A1", "'-A1", "'@SUM(A1)", "'-1+2", "'\t=1", "-2.50", "-3"]);
  });

  test("reads back to the same labels and numbers", async () => {
    const pieces = [..."=+-@'\",;|\t\n 01.aé#[{", "\x1b[31m", "<script>", "__proto__"];
    const label = fc
      .string({ unit: fc.constantFrom(...pieces), minLength: 1 })
      .filter((text) => text === text.trim() && !isMissing(text));
    const row = fc.record({
      zone: label,
      class: label,
      y: fc.double({ noNaN: true, noDefaultInfinity: true }).map((y) => y + 0),
    });
    const property = fc.asyncProperty(fc.array(row, { minLength: 1 }), async (rows) => {
      const { labels, numbers } = await read(rowsToCsv(rows));
      const columns = ["zone", "class", "y"].map((name) => rows.map((record) => record[name]));
      expect([labels("zone"), labels("class"), numbers("y")]).toEqual(columns);
    });
    await fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test("and JSON of one result are the same table", async () => {
    const result = resultOf("acreage", [
      estimate("corn", "01001", "ratio", 5, { flags: ["a", "b"], components: { bias: 0.5 } }),
    ]);
    expect((await read(resultToJson(result))).records()).toEqual(
      (await read(resultToCsv(result, estimateRows))).records(),
    );
  });
});

describe("GeoJSON", () => {
  const ring = (x) => [
    [x, 0],
    [x + 1, 0],
    [x, 1],
    [x, 0],
  ];
  const shape = (id, x) => ({ id, geometry: { type: "Polygon", coordinates: [ring(x)] } });
  const mapOf = (result, features) =>
    JSON.parse(layerToGeoJson(areaLayer(result, shapeOf(result), features)));

  test("leads with the recommended estimator, and loses no area", () => {
    const rows = [
      estimate("corn", "1001", "direct", 1),
      estimate("corn", "1001", "eblup", 2, { flags: ["a", "b"] }),
      estimate("corn", "B", "eblup", 3),
      estimate("corn", null, "eblup", 5),
    ];
    const { features, areaframe } = mapOf(resultOf("acreage", rows, { recommended: "eblup" }), [
      shape("01001", 0),
      shape("C", 2),
      shape("01001", 4),
    ]);
    expect(
      features.map(({ properties }) => [properties.area, properties.estimate, properties.direct_estimate]),
    ).toEqual([
      ["01001", 2, 1],
      ["B", 3, null],
      ["C", null, null],
    ]);
    expect(features[0].properties).toMatchObject({
      variable: "corn",
      estimator: "eblup",
      se: 2,
      cv: 0.1,
      lower: 1,
      upper: 9,
      n: 3,
      flags: "a;b",
    });
    expect(features.map(({ geometry }) => geometry)).toEqual([
      { type: "MultiPolygon", coordinates: [[ring(0)], [ring(4)]] },
      null,
      shape("C", 2).geometry,
    ]);
    expect(areaframe.region.estimate).toBe(5);
  });

  test("keeps the polygons' attributes apart from ours, gives the unit, and omits what is always null", () => {
    const rows = [estimate("corn", "1001", "eblup", 2, { lower: null })];
    const own = { GEOID: "01001", AREA: 7, estimate: "old", source_estimate: 1, note: null };
    const attributes = new Map([...Object.entries(own), ["__proto__", "x"]]);
    const [{ properties }] = mapOf(resultOf("acreage", rows, { unit: "acres" }), [
      { ...shape("01001", 0), attributes },
    ]).features;
    expect(properties).toMatchObject({ area: "01001", unit: "acres", estimate: 2, GEOID: "01001" });
    expect(properties).toMatchObject({ source_AREA: 7, source_estimate: 1, source_source_estimate: "old" });
    expect(Object.entries(properties)).toContainEqual(["__proto__", "x"]);
    expect(Object.values(properties)).not.toContain(null);
  });

  test("names the variable in the prefix when there are several", () => {
    const rows = [estimate("corn", "A", "ratio", 1), estimate("soy", "A", "ratio", 2)];
    expect(mapOf(resultOf("estimate small-area", rows), []).features[0].properties).toMatchObject({
      estimate: 1,
      soy_ratio_estimate: 2,
    });
  });

  test("sums a count over strata, with zero for a class that a zone lacks", () => {
    const count = (zone, stratum, name, pixels) => ({
      zone,
      stratum,
      class: name,
      pixels,
      hectares: pixels / 2,
    });
    const rows = [count("A", "11", "1", 4), count("A", "12", "1", 6), count("B", "11", "nodata", 2)];
    expect(
      mapOf(resultOf("count", rows), [shape("A", 0)]).features.map(({ properties }) => properties),
    ).toEqual([
      {
        zone: "A",
        class_1_pixels: 10,
        class_1_hectares: 5,
        class_nodata_pixels: 0,
        class_nodata_hectares: 0,
      },
      { zone: "B", class_1_pixels: 0, class_1_hectares: 0, class_nodata_pixels: 2, class_nodata_hectares: 1 },
    ]);
  });

  test("flattens an evaluation", () => {
    const row = { variable: "corn", area: "A", estimator: "ratio", mse: 4, monteCarloError: { mse: 0.5 } };
    expect(mapOf(resultOf("evaluate small-area", [row]), []).features[0].properties).toMatchObject({
      mse: 4,
      monteCarloError_mse: 0.5,
    });
  });

  test("refuses a result with no areas", () => {
    expect(() => mapOf(resultOf("estimate pps", [estimate("corn", null, "ht", 1)]), [])).toThrow(
      /no figures by area/,
    );
  });
});

describe("a saved result", () => {
  const result = resultOf("acreage", [estimate("maïs", "A", "ratio", null)]);
  const text = resultToJson(result);

  test("opens as it was saved, or as PowerShell redirects it", () => {
    for (const contents of [text, `\ufeff${text}`, Buffer.from(`\ufeff${text}`, "utf16le")]) {
      expect(parseResult(sourceOf(contents), shapeOf)).toEqual(result);
    }
  });

  test.each([
    ["area,y\nA,1\n", /not a JSON object/],
    ["PK\x03\x04\x14\0", /not an areaframe result: it is a workbook/],
    [text.slice(0, 100), /not valid JSON/],
    [Buffer.from(text.replace("Done.", "Déjà."), "latin1"), /not in UTF-8/],
    ['{"type": "FeatureCollection"}', /job should be text/],
    ['{"details": {"format": 2, "version": "9.0.0"}}', /newer areaframe \("9.0.0"\) in format 2.*Update/],
    [text.replace('"se": 2', '"se": "2"'), /rows\[0\]\.se should be a number or null/],
    [text.replace('"flags": []', '"flags": null'), /rows\[0\]\.flags/],
    [text.replace('"Done."', "7"), /details\.summary/],
    [text.replace('"warnings": []', '"warnings": [null]'), /warnings should be/],
    [
      text.replace('"options": {}', `"options": {"a": ${"[".repeat(50)}${"]".repeat(50)}}`),
      /nested too deeply/,
    ],
  ])("is refused with the reason (%#)", (contents, message) => {
    expect(() => parseResult(sourceOf(contents), shapeOf)).toThrow(message);
  });
});
