/** One suite, against `areaframe serve` and against the Worker in workerd. */
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { jobs, runJob } from "@areaframe/jobs";
import { openFile } from "@areaframe/runner";
import { Validator } from "@seriousme/openapi-schema-validator";
import Ajv from "ajv/dist/2020.js";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  expectProblem,
  expectResult,
  form,
  get,
  post,
  smallEstimate,
  startNode,
  startWorkerd,
  upload,
} from "./support/api.ts";
import { casesOf, expectRows } from "./support/cases.ts";
import { expectClose } from "./support/close.ts";
import { areaframe, resultOf, root } from "./support/command.ts";
import { shared, testNeeding } from "./support/needs.ts";

const remembered = new Map();
/** Computes a reference once for both runtimes. */
function once(key, compute) {
  if (!remembered.has(key)) remembered.set(key, compute());
  return remembered.get(key);
}

/** Two releases of V8 may round `Math.exp` and its kin differently in the last place. */
function expectSame(actual, expected, label = "rows") {
  if (typeof expected === "number") return expectClose(actual, expected, 1e-9, label);
  if (typeof expected !== "object" || expected === null) return expect(actual, label).toBe(expected);
  expect(Object.keys(actual), label).toEqual(Object.keys(expected));
  for (const name in expected) expectSame(actual[name], expected[name], `${label}.${name}`);
}

/** The route and the form that stand for a command's arguments. */
function requestOf(args, folder) {
  const job = jobs.find(({ name }) => args.join(" ").startsWith(`${name} `));
  const words = [`--${job.argument}`, ...args.slice(job.name.split(" ").length)];
  const body = new FormData();
  for (let i = 0; i < words.length; i += 2) {
    const name = words[i].slice(2).replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    const value = words[i + 1];
    body.append(name, /\.(csv|geojson|tif)$/.test(value) ? upload(join(folder, value)) : value);
  }
  return { path: `/v1/${job.name.replace(" ", "/")}`, body };
}

const count = () => ({
  raster: upload("examples/count/map.tif"),
  zones: upload("examples/count/counties.geojson"),
  zoneId: "name",
});

describe.each([
  ["Node", startNode],
  ["workerd", startWorkerd],
])("on %s", (_runtime, start) => {
  let server;
  let document;
  const send = (path, body, headers = {}) => post(server.url + path, body, headers);
  beforeAll(async () => {
    server = await start({ AREAFRAME_MAX_ROWS: "20000" });
    document = await expectResult(get(`${server.url}/openapi.json`));
  });
  afterAll(() => server.stop());

  test("/health gives the version", async () => {
    const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
    expect(await expectResult(get(`${server.url}/health`))).toEqual({ status: "ok", version });
  });

  test.each(casesOf().filter(({ args }) => args))(
    "$name has its exact answers, and the command's",
    async ({ name, folder, args, rows }) => {
      const { path, body } = requestOf(args, folder);
      const result = await expectResult(send(path, body));
      expectRows(result.rows, rows);
      const command = once(name, () => resultOf(args, { cwd: folder }));
      expectSame(result.rows, command.rows);
      expect(result.warnings).toEqual(command.warnings);
      expect(result.details.options).toEqual(command.details.options);
    },
  );

  testNeeding("../shared")("Illinois's corn is the command's, within the default limits", async () => {
    const folder = shared("cases/illinois");
    const commands = [
      "acreage ../../data/landcover/illinois/cdl_2014_sw_illinois_mosaic.tif --areas counties.geojson --area-id fips --segments segments.geojson --y hectares --classes 1",
      "evaluate small-area population.csv --area county --y hectares --x pixels --n 100 --replicates 200",
    ];
    for (const args of commands.map((line) => line.split(" "))) {
      const { path, body } = requestOf(args, folder);
      const command = once(args[0], () => resultOf(args, { cwd: folder }));
      expectSame((await expectResult(send(path, body))).rows, command.rows);
    }
  });

  test("the OpenAPI document is valid 3.1, and has every job", async () => {
    const validator = new Validator();
    expect(await validator.validate(document)).toEqual({ valid: true });
    expect(validator.version).toBe("3.1");
    expect(Object.keys(document.paths)).toHaveLength(jobs.length + 1);
  });

  test.each(jobs)(
    "each example of $name fits its schema, runs, and gives the library's rows",
    async (job) => {
      const path = `/v1/${job.name.replace(" ", "/")}`;
      const { requestBody, responses } = document.paths[path].post;
      const ajv = new Ajv({
        strict: false,
        validateFormats: false,
        code: { optimize: false },
        validateSchema: false,
      });
      const expectValid = (schema, value) =>
        expect(ajv.validate({ ...schema, components: document.components }, value), ajv.errorsText()).toBe(
          true,
        );
      const fetchPart = async (part) => {
        const [, path, name] = /^@([^;]+)(?:;filename=(.+))?$/.exec(String(part)) ?? [];
        return path
          ? new File([await (await get(`${server.url}/${path}`)).blob()], name ?? basename(path))
          : part;
      };
      expect(Object.keys(requestBody.content["multipart/form-data"].examples)).toHaveLength(
        job.examples.length,
      );
      for (const [type, { schema, examples }] of Object.entries(requestBody.content)) {
        for (const { summary, value } of Object.values(examples)) {
          expectValid(schema, value);
          let body = value;
          if (type !== "application/json") {
            body = new FormData();
            for (const name in value)
              for (const part of [value[name]].flat()) body.append(name, await fetchPart(part));
          }
          const result = await expectResult(send(path, body));
          expectValid(responses[200].content["application/json"].schema, result);
          const { options } = job.examples.find(({ title }) => title === summary);
          const library = await once(summary, () =>
            runJob(job, options, { open: (file) => openFile(file, root) }),
          );
          // A draw repeats its table's cells, which are text in a CSV file and numbers in the JSON example.
          const comparable = ({ rows }) =>
            job.name.startsWith("draw") ? rows.map((row) => Object.values(row).join()) : rows;
          expectSame(comparable(result), comparable(library));
        }
      }
    },
  );

  test("Accept chooses CSV, the report or GeoJSON", async () => {
    const args = [
      "count",
      "examples/count/map.tif",
      "--zones",
      "examples/count/counties.geojson",
      "--zone-id",
      "name",
    ];
    const csv = await send("/v1/count", form(count()), { Accept: "application/json;q=0.5, text/csv" });
    expect(csv.headers.get("Content-Type")).toBe("text/csv; charset=utf-8");
    expect(await csv.text()).toBe(once("csv", () => areaframe([...args, "--format", "csv"]).stdout));

    const report = await send("/v1/count", form(count()), { Accept: "text/html" });
    expect(report.headers.get("Content-Type")).toBe("text/html; charset=utf-8");
    expect(report.headers.get("Content-Security-Policy")).toContain("sandbox");
    expect(await report.text()).toMatch(/^<!doctype html>.*areaframe count map\.tif.*<\/html>/is);

    const { features } = await expectResult(
      send("/v1/count", form(count()), { Accept: "application/geo+json" }),
    );
    const zones = JSON.parse(await count().zones.text()).features;
    expect(features.map(({ properties }) => properties.zone).sort()).toEqual(
      zones.map(({ properties }) => properties.name).sort(),
    );
    await expectProblem(
      send("/v1/estimate/stratified", smallEstimate, { Accept: "application/geo+json" }),
      406,
      "accept",
    );
  });

  test("a CSV reply carries the warnings and the seed in its headers", async () => {
    const body = {
      frame: [{ h: "Łódź" }, { h: "Łódź" }, { h: "b" }, { h: "b" }],
      stratum: "h",
      n: { Łódź: 1, b: 2 },
    };
    const response = await send("/v1/draw/stratified", body, { Accept: "text/csv" });
    const seed = Number(response.headers.get("Areaframe-Seed"));
    const { warnings, details } = await expectResult(send("/v1/draw/stratified", { ...body, seed }));
    expect(details.seed).toBe(seed);
    expect(warnings[0].message).toContain("Łódź");
    expect(JSON.parse(response.headers.get("Areaframe-Warnings"))).toEqual(warnings);
    expect(response.headers.get("Areaframe-Warning-Count")).toBe(String(warnings.length));
  });

  test("a problem names the option, or the row, column and value", async () => {
    const path = "/v1/estimate/stratified";
    const misspelt = await expectProblem(send(path, { ...smallEstimate, confidance: 0.9 }), 400, "usage");
    expect(misspelt).toMatchObject({ option: "confidance", detail: expect.stringContaining('"confidence"') });
    expect(await expectProblem(send(path, { ...smallEstimate, confidence: 95 }), 400, "usage")).toMatchObject(
      {
        option: "confidence",
      },
    );
    const records = { ...smallEstimate, sample: [{ y: 1 }, { y: "many" }, { y: 3 }] };
    const place = { column: "y", value: "many" };
    expect(await expectProblem(send(path, records), 422, "input")).toMatchObject({
      ...place,
      file: "sample",
      row: 2,
    });
    const file = form({ ...smallEstimate, sample: new File(["y\n1\nmany\n3\n4\n"], "plots.csv") });
    expect(await expectProblem(send(path, file), 422, "input")).toMatchObject({
      ...place,
      file: "plots.csv",
      row: 3,
    });
  });

  const sample = new File(["y\n1\n2\n"], "sample.csv");
  test.each([
    ["cut-off JSON", '{"sample": [', {}, 400, "cannot be read as JSON"],
    ["an empty body", "", {}, 400, "cannot be read as JSON"],
    ["JSON that is no object", "[1]", {}, 400, "must be an object"],
    ["JSON in Latin-1", Buffer.from('{"y":"é"}', "latin1"), {}, 400, "not UTF-8"],
    ["deep JSON", `{"sample":${"[".repeat(50_000)}${"]".repeat(50_000)}}`, {}, 400, "nested"],
    ["__proto__", '{"__proto__": {"y": "y"}}', {}, 400, 'no option "__proto__"'],
    [
      "a broken form",
      "--x\r\nnonsense",
      { "Content-Type": "multipart/form-data; boundary=x" },
      400,
      "incomplete",
    ],
    ["a setting given twice", form({ sample, y: "y", populationSize: [5, 6] }), {}, 400, "given twice"],
    ["a file for a setting", form({ sample, y: sample }), {}, 400, "takes text"],
    ["an unknown part", form({ sample, y: "y", wieght: "w" }), {}, 400, 'Did you mean "weight"'],
    ["curl's default type", "y=1", { "Content-Type": "application/x-www-form-urlencoded" }, 415, "--json"],
    ["a compressed body", gzipSync("{}"), { "Content-Encoding": "gzip" }, 415, "uncompressed"],
  ])("%s is refused with a remedy", async (_what, body, headers, status, words) => {
    const code = status === 400 ? "usage" : "content-type";
    expect(
      (await expectProblem(send("/v1/estimate/stratified", body, headers), status, code)).detail,
    ).toContain(words);
  });

  test("a body of countless empty records is refused before it is parsed", async () => {
    const body = `{"sample":[${"{},".repeat(500_000)}{}]}`;
    expect((await expectProblem(send("/v1/estimate/stratified", body), 422, "limit")).detail).toContain(
      "500,002 records",
    );
  });

  test("a wrong route, method or query says what is right", async () => {
    expect((await expectProblem(send("/v1/estimate/stratifed", {}), 404, "not-found")).detail).toContain(
      'Did you mean "/v1/estimate/stratified"',
    );
    await expectProblem(get(`${server.url}/v1/count`), 405, "method");
    await expectProblem(send("/v1/estimate/stratified?confidence=0.9", smallEstimate), 400, "usage");
  });

  test("several files under one name are one input", async () => {
    const folder = "packages/geo/src/polygons/testing/fixtures";
    const parts = ["parcels.shp", "parcels.dbf", "parcels.prj"];
    const body = form({
      ...count(),
      zones: parts.map((name) => upload(join(folder, name))),
      zoneId: "absent",
    });
    // Only the .dbf, found beside the .shp, can tell which fields there are.
    expect((await (await send("/v1/count", body)).json()).detail).toMatch(
      /"absent".*(Choose from|Did you mean)/,
    );
  });

  test("a map that fails in the kernel leaves it sound for the next", async () => {
    const before = await expectResult(send("/v1/count", form(count())));
    const damaged = readFileSync(join(root, "examples/count/map.tif")).fill(0xff, 2000, 9000);
    for (let i = 0; i < 3; i++) {
      await expectProblem(
        send("/v1/count", form({ ...count(), raster: new File([damaged], "map.tif") })),
        422,
        "input",
      );
    }
    const after = await Promise.all([1, 2, 3].map(() => expectResult(send("/v1/count", form(count())))));
    expect(after).toEqual([before, before, before]);
  });
});

test("the Worker needs no compatibility flag", () => {
  const folder = join(root, "dist/worker");
  expect(JSON.parse(readFileSync(join(folder, "wrangler.json"), "utf8"))).not.toHaveProperty(
    "compatibility_flags",
  );
});
