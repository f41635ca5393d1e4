/** Files at addresses, from servers on loopback that misbehave in each way. */
import { readdirSync, readFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { doInTurn, whenReady } from "@areaframe/base";
import { Web } from "@areaframe/base/remote";
import { findJob, runJob } from "@areaframe/jobs";
import { JobContext } from "@areaframe/jobs/framework/context";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { root, scratch } from "../../../test/support/command.ts";
import { answer, listen, serveFiles } from "../../../test/support/file-server.ts";
import { countsOf, noisyMap, tally, vrtOf, zoneOver } from "../../../test/support/noisy-map.ts";
import { fileHost } from "./file-host.ts";
import { nodeNetwork } from "./network.ts";

const map = noisyMap();
const other = noisyMap({ seed: 2 });
const county = [300, 200, 500, 600];
const expected = tally(map, ...county);
const network = { ...nodeNetwork, milliseconds: { silence: 60_000, retry: 1 } };

const run = (job, options, host = {}) => runJob(findJob(job), options, { ...fileHost(), network, ...host });
const count = (raster, host = {}) => run("count", { raster, zones: zoneOver(...county), zoneId: "id" }, host);
const serveMap = (alter = undefined) => serveFiles({ "map.tif": map.bytes }, alter);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const isBlocks = ({ path, isFirst }) => path === "map.tif" && !isFirst;

describe("a map", () => {
  test("gives a county from the blocks that it touches, and is recorded by its ETag", async () => {
    const server = await serveMap();
    const progress = [];
    const result = await count(`${server.url}/map.tif`, { onProgress: (now) => progress.push(now) });
    expect(countsOf(result)).toEqual(expected);
    // The head, and three of 32 blocks.
    expect(server.bytes).toBeLessThan(2 ** 16 + (3.1 / 32) * map.bytes.length);
    const [etag] = new Set(server.asked.filter(isBlocks).map(({ headers }) => headers["if-match"]));
    expect(result.details.inputs).toEqual([
      { option: "raster", name: `${server.url}/map.tif`, size: map.bytes.length, etag: JSON.parse(etag) },
    ]);
    expect(result.warnings).toEqual([]);
    const { done, total, unit } = progress.at(-1);
    expect([unit, done]).toEqual(["bytes", total]);
    expect(total / (server.bytes - 2 ** 16)).toBeCloseTo(1, 6);
  });

  test("has several requests in flight, each for a row of blocks", async () => {
    const waiting = [];
    const server = await serveMap((asked) => {
      if (!isBlocks(asked)) return undefined;
      return new Promise((go) => waiting.push(go) === 4 && waiting.map((own) => own()));
    });
    expect(countsOf(await run("count", { raster: `${server.url}/map.tif` }))).toEqual(
      tally(map, 0, 0, 2048, 1024),
    );
    expect(server.asked.filter(isBlocks)).toHaveLength(4);
  });

  test.each([
    ["average", { zones: zoneOver(...county), zoneId: "id" }],
    ["draw points", { n: 200, seed: 1 }],
  ])("gives %s the rows of the file itself", async (job, options) => {
    const { url } = await serveMap();
    const { rows } = await run(job, { ...options, raster: { name: "map.tif", bytes: map.bytes } });
    expect((await run(job, { ...options, raster: `${url}/map.tif` })).rows).toEqual(rows);
  });

  test("in every layout, with its sidecars, gives the rows and warnings of the file itself", async () => {
    const folder = join(root, "test/fixtures/rasters");
    const files = Object.fromEntries(
      readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]),
    );
    const { zones, rasters } = JSON.parse(files["gdal-counts.json"]);
    const { url } = await serveFiles(files);
    for (const [name, { band }] of Object.entries(rasters)) {
      const [local, remote] = await Promise.all(
        [folder, url].map((from) => run("count", { raster: `${from}/${name}`, zones, zoneId: "id", band })),
      );
      expect([remote.rows, codesOf(remote)], name).toEqual([local.rows, codesOf(local)]);
    }
  });

  test("takes its nodata and names from a sidecar that is longer than one reply", async () => {
    const band = `<NoDataValue>1</NoDataValue><CategoryNames><Category/><Category/><Category>Corn</Category></CategoryNames>`;
    const sidecar = `<PAMDataset>${" ".repeat(200_000)}<PAMRasterBand band="1">${band}</PAMRasterBand></PAMDataset>`;
    const { url } = await serveFiles({ "map.tif": map.bytes, "map.tif.aux.xml": sidecar });
    const result = await count(`${url}/map.tif`);
    expect(countsOf(result).nodata).toBe(expected[1]);
    expect(JSON.stringify(result.rows.find((row) => row.class === "2"))).toContain("Corn");
  });

  test("can be read by code that names nothing ahead", async () => {
    const server = await serveMap();
    const web = new Web(network);
    const source = await whenReady(() => web.open(`${server.url}/map.tif`, "parts"));
    const readAll = () => Buffer.concat(Array.from({ length: 1500 }, (_, i) => source.read(1000 * i, 1000)));
    const outputs = [];
    await doInTurn(readAll, [0], (output) => outputs.push(output));
    expect(outputs[0].equals(map.bytes.subarray(0, 1_500_000))).toBe(true);
    expect(server.asked.length).toBeLessThan(8);
  });
});

describe("other files", () => {
  test("are fetched whole, a shapefile with its parts and a workbook by its sheet", async () => {
    const examples = join(root, "test/fixtures/layer-tables");
    const files = Object.fromEntries(
      readdirSync(examples).map((name) => [name, readFileSync(join(examples, name))]),
    );
    files["plots.csv"] = "y\n1\n2\n3\n4\n";
    files["book.xlsx"] = readFileSync(join(root, "packages/tables/src/fixtures/openpyxl.xlsx"));
    const folder = scratch(files);
    const { url } = await serveFiles(files);
    const progress = [];
    const options = { sample: `${url}/plots.csv`, y: "y", populationSize: 40 };
    const result = await run("estimate stratified", options, { onProgress: (now) => progress.push(now) });
    expect(result.rows[0].estimate).toBe(100);
    expect(progress).toContainEqual({ label: "Fetching plots.csv", done: 10, total: 10, unit: "bytes" });
    const columnsOf = async (sample) => {
      const context = new JobContext({ sample }, fileHost());
      return (await context.whenFetched(() => context.table("sample"))).columnNames;
    };
    for (const [name, part] of [
      ["points.shp", ""],
      ["book.xlsx", "#Sheet"],
    ])
      expect(await columnsOf(`${url}/${name}?sig=1${part}`)).toEqual(
        await columnsOf(join(folder, name + part)),
      );
  });

  test("are refused when they are empty, or over the limit", async () => {
    const { url } = await serveFiles({ "empty.csv": "", "long.csv": "y\n1\n2\n" });
    const estimate = (name, host) =>
      run("estimate stratified", { sample: `${url}/${name}`, y: "y", populationSize: 40 }, host);
    await expect(estimate("empty.csv", {})).rejects.toThrow(/empty\.csv is empty/);
    await expect(estimate("long.csv", { limits: { wholeBytes: 5 } })).rejects.toMatchObject({
      code: "limit",
    });
  });
});

describe("a failure", () => {
  const cut = (_, { status, headers, body }, response) => {
    response.writeHead(status, { ...headers, "content-length": body.length });
    response.write(body.subarray(0, 100), () => response.destroy());
    return false;
  };
  const failures = [
    ...[429, 500, 502, 503, 504].map((status) => [status, () => answer(status), `answered ${status}`]),
    ["a reset", (_, __, response) => !response.destroy(), "the connection was cut"],
    ["a body that is cut", cut, "the connection was cut"],
    ["a short body", (_, { body }) => ({ body: body.subarray(1) }), "sent only"],
    ["a long body", (_, { body }) => ({ body: Buffer.concat([body, body]) }), "sent more than"],
    [
      "another range",
      () => ({ headers: { "content-range": `bytes 0-99/${map.bytes.length}` } }),
      "sent bytes 0 to 99",
    ],
    ["no range", () => ({ headers: { "content-range": undefined } }), "which has no size"],
    ["the whole file", () => ({ status: 200, body: map.bytes }), "whole file in place of a part"],
  ];

  test.each(failures)("by %s is tried again, and is then an error", async (_, fail, cause) => {
    let left = 4;
    const server = await serveMap((...all) => (isBlocks(all[0]) && left-- > 0 ? fail(...all) : undefined));
    expect(countsOf(await count(`${server.url}/map.tif`))).toEqual(expected);
    left = Infinity;
    await expect(count(`${server.url}/map.tif`)).rejects.toMatchObject({
      code: "input",
      message: expect.stringMatching(`^Cannot read ${server.url}/map.tif: .*${cause}.*5 tries`),
    });
  });

  test.each([
    ["before its reply", () => false],
    [
      "within its reply",
      (_, { status, headers }, response) => response.writeHead(status, headers).write("II") && false,
    ],
  ])("by a server that falls silent %s is an error", async (_, stall) => {
    const { url } = await serveMap(stall);
    const hasty = { ...nodeNetwork, milliseconds: { silence: 40, retry: 1 } };
    await expect(count(`${url}/map.tif`, { network: hasty })).rejects.toThrow(/silent for 0.04 s/);
  });

  test("waits as long as Retry-After asks, unless that is too long", async () => {
    const times = [];
    const server = await serveMap(({ path, isFirst }) =>
      path === "map.tif" && isFirst && times.push(performance.now()) === 1
        ? answer(429, { "retry-after": "1" })
        : undefined,
    );
    await count(`${server.url}/map.tif`);
    expect(times[1] - times[0]).toBeGreaterThan(990);
    server.alter = () => answer(503, { "retry-after": "3600" });
    await expect(count(`${server.url}/map.tif`)).rejects.toThrow(/a wait of 3,600 seconds/);
  });

  test.each([
    ["a missing file", () => answer(404), /map\.tif: the server answered 404/],
    ["a refusal", () => answer(403), /answered 403.*signature/],
    [
      "an encoding",
      (_, { body }) => ({ body: gzipSync(body), headers: { "content-encoding": "gzip" } }),
      /encoded as "gzip"/,
    ],
    ["a page", () => ({ ...answer(200), body: Buffer.from("<!doctype html>Sign in") }), /is a web page/],
    ["a circle of redirects", () => answer(302, { location: "/map.tif" }), /redirected more than 8 times/],
    [
      "a redirect to a local file",
      () => answer(302, { location: "file:///map.tif" }),
      /no http\(s\) address/,
    ],
  ])("by %s is an error at once", async (_, fail, message) => {
    const { url } = await serveMap((...all) => (all[0].path === "map.tif" ? fail(...all) : undefined));
    await expect(count(`${url}/map.tif`)).rejects.toThrow(message);
  });

  test("of a sidecar is an error too, as it may hold the nodata", async () => {
    const { url } = await serveMap(({ path }) => (path.endsWith(".aux.xml") ? answer(500) : undefined));
    await expect(count(`${url}/map.tif`)).rejects.toThrow(/map\.tif\.aux\.xml: the server answered 500/);
  });

  test("by a redirect from https to http is an error", async () => {
    const send = vi.fn(async () => ({ status: 302, header: () => "http://127.0.0.1/a.csv", body: [] }));
    const web = new Web({ send });
    await expect(whenReady(() => web.open("https://127.0.0.1/a.csv", "whole"))).rejects.toThrow(
      /from https to http/,
    );
    expect(send).toHaveBeenCalledTimes(1);
  });

  test("to answer does not outlast the job's cancelling", async () => {
    const cancelling = new AbortController();
    const { url } = await serveMap((asked) => (isBlocks(asked) ? Boolean(cancelling.abort()) : undefined));
    await expect(count(`${url}/map.tif`, { signal: cancelling.signal })).rejects.toMatchObject({
      code: "cancelled",
    });
  });
});

describe("a file that changes", () => {
  const dated = (asked) => ({
    etag: undefined,
    "last-modified": `Fri, 0${asked.isFirst ? 1 : 2} May 2020 00:00:00 GMT`,
  });

  test("is an error where the server obeys If-Match", async () => {
    const server = await serveMap(({ path }) => {
      if (path === "map.tif") server.files["map.tif"] = other.bytes;
    });
    await expect(count(`${server.url}/map.tif`)).rejects.toThrow(/map\.tif changed while it was being read/);
  });

  test.each([
    ["a weak ETag", (asked) => ({ etag: `W/"${asked.isFirst}"` })],
    ["its date", dated],
    ["its size", (asked) => ({ etag: undefined, ...(!asked.isFirst && { "content-range": "bytes 1-2/3" }) })],
  ])("is an error where only %s shows it", async (_, headersOf) => {
    const { url } = await serveMap((asked) => ({ headers: headersOf(asked) }));
    await expect(count(`${url}/map.tif`)).rejects.toThrow(/changed while it was being read/);
  });

  test("is not taken for one whose ETag loses its quotes", async () => {
    const { url } = await serveMap((asked, { headers }) =>
      isBlocks(asked) ? { headers: { etag: headers.etag.slice(1, -1) } } : undefined,
    );
    expect(countsOf(await count(`${url}/map.tif`))).toEqual(expected);
  });

  test("could not be told where the server gives no version, which is a warning", async () => {
    const { url } = await serveMap(() => ({ headers: { etag: undefined } }));
    const result = await count(`${url}/map.tif`);
    expect([countsOf(result), codesOf(result)]).toEqual([expected, ["no-etag"]]);
  });
});

describe("a server", () => {
  test.each([true, false])(
    "that ignores ranges sends the map once, within a limit (length stated: %s)",
    async (isStated) => {
      const headers = { "content-range": undefined, ...(!isStated && { "content-length": undefined }) };
      const server = await serveMap(({ path }) =>
        path === "map.tif" ? { status: 200, body: map.bytes, headers } : undefined,
      );
      expect(countsOf(await count(`${server.url}/map.tif`))).toEqual(expected);
      expect(server.bytes).toBe(map.bytes.length);
      await expect(count(`${server.url}/map.tif`, { limits: { wholeBytes: 1e6 } })).rejects.toThrow(
        /does not send parts/,
      );
    },
  );

  test.each([
    ["403", answer(403)],
    ["a page", { ...answer(200, { "content-type": "text/html" }), body: Buffer.from("<html>Not here") }],
  ])("may answer for a missing sidecar with %s", async (_, reply) => {
    const { url } = await serveMap(({ path }) => (path === "map.tif" ? undefined : reply));
    const result = await count(`${url}/map.tif`);
    expect([countsOf(result), result.warnings]).toEqual([expected, []]);
  });

  test("is asked again when the signed address that it gave expires, and keeps its password", async () => {
    let signature = 0;
    const store = await serveMap(({ search, isFirst }) => {
      if (search !== `?sig=${signature}`) return answer(403);
      if (isFirst) signature++;
    });
    const front = await serveFiles({}, ({ path }) =>
      path === "map.tif" ? answer(307, { location: `${store.url}/map.tif?sig=${signature}` }) : undefined,
    );
    expect(countsOf(await count(`${front.url.replace("//", "//ann:p%40ss@")}/map.tif`))).toEqual(expected);
    expect(new Set(front.asked.map(({ headers }) => headers.authorization))).toEqual(
      new Set([`Basic ${btoa("ann:p@ss")}`]),
    );
    expect(store.asked.filter(({ headers }) => headers.authorization)).toEqual([]);
    expect(store.asked.at(-1).search).toBe("?sig=1");
  });

  test("is reached through the proxy that the environment names, unless NO_PROXY lists it", async () => {
    const server = await serveMap();
    const logins = [];
    const proxy = await listen(
      createServer((asked, response) => {
        logins.push(asked.headers["proxy-authorization"]);
        const settings = { path: new URL(asked.url).pathname, headers: asked.headers };
        request(server.url, settings, (reply) =>
          reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
        ).end();
      }),
    );
    onTestFinished(() => void vi.unstubAllEnvs());
    vi.stubEnv("HTTP_PROXY", proxy.replace("//", "//bo:key@"));
    expect(countsOf(await count(`${server.url}/map.tif`))).toEqual(expected);
    expect(logins).toEqual(server.asked.map(() => `Basic ${btoa("bo:key")}`));
    vi.stubEnv("NO_PROXY", "127.0.0.1");
    await count(`${server.url}/map.tif`);
    expect(server.asked).toHaveLength(2 * logins.length);
  });
});

describe("a signature", () => {
  const query = "?X-Amz-Credential=a%2Fb+c&X-Amz-Signature=secret";

  test("is sent as it is, and is in no result or error", async () => {
    const server = await serveMap(({ path, search }) =>
      path === "map.tif" && search === query ? undefined : answer(403),
    );
    const signed = `${server.url.replace("//", "//ann:secret@")}/map.tif${query}`;
    const result = await run("draw points", { raster: signed, n: 200, seed: 1 });
    expect(result.details.options.raster).toBe(`${server.url}/map.tif`);
    expect(codesOf(result)).toContain("sidecars-refused");
    const errors = await Promise.all(
      [
        { raster: `${signed}2` },
        { raster: signed, band: 2 },
        { raster: signed, zones: signed },
        { raster: signed, band: signed },
        { raster: "http://ann:sec/secret@127.0.0.1/" },
      ].map((options) =>
        run("count", options).then(expect.unreachable, (error) => [
          error.message,
          error.place,
          error.warnings,
        ]),
      ),
    );
    expect(JSON.stringify([result, errors])).not.toMatch(/secret|Amz|ann:/);
  });
});

describe("a VRT", () => {
  const tile = noisyMap({ width: 100, height: 100 });
  const tiles = Array.from({ length: 1000 }, (_, i) => [
    `tiles/${i} a.tif`,
    100 * (i % 40),
    100 * Math.floor(i / 40),
  ]);
  const files = {
    "all.vrt": vrtOf(4000, 2500, 100, tiles),
    ...Object.fromEntries(tiles.map(([name]) => [name, tile.bytes])),
  };
  const countIn = (url, ...box) => run("count", { raster: url, zones: zoneOver(...box), zoneId: "id" });

  test("of 1,000 tiles opens the four that a county touches, and records them", async () => {
    const server = await serveFiles(files);
    const result = await countIn(`${server.url}/all.vrt?token=secret`, 100, 100, 300, 300);
    const once = Object.entries(tally(tile, 0, 0, 100, 100));
    expect(countsOf(result)).toEqual(Object.fromEntries(once.map(([value, pixels]) => [value, 4 * pixels])));
    const touched = ["all.vrt", ...[41, 42, 81, 82].map((i) => `tiles/${i} a.tif`)];
    expect(server.asked.map(({ path, search }) => path + search).sort()).toEqual(
      touched.map((path) => `${path}?token=secret`),
    );
    expect(result.details.inputs.map(({ name }) => name)).toEqual(
      touched.map((path) => `${server.url}/${encodeURI(path)}`),
    );
  });

  test("whose tile is missing is an error, and may not name a local file", async () => {
    const local = vrtOf(100, 100, 100, [[join(root, "examples/count/map.tif"), 0, 0]]);
    const { url } = await serveFiles({ ...files, "tiles/0 a.tif": undefined, "local.vrt": local });
    await expect(countIn(`${url}/all.vrt`, 0, 0, 150, 150)).rejects.toThrow(
      /0%20a\.tif: the server answered 404/,
    );
    await expect(countIn(`${url}/local.vrt`, 0, 0, 50, 50)).rejects.toThrow(/names the local file/);
  });
});

describe("verify", () => {
  test("knows a VRT and its tiles by their ETags, with the signature that --files lends", async () => {
    const files = { "all.vrt": vrtOf(2048, 2048, 1024, [["map.tif", 0, 0]]), "map.tif": map.bytes };
    const server = await serveFiles(files, ({ search }) =>
      search === "?sig=secret" ? undefined : answer(403),
    );
    const signed = `${server.url}/all.vrt?sig=secret`;
    files["zones.geojson"] = JSON.stringify(zoneOver(...county));
    const zones = `${server.url}/zones.geojson?sig=secret`;
    const result = await run("count", { raster: signed, zones, zoneId: "id" });
    const bare = await run("verify", { result });
    expect(bare.details.summary[0]).toMatch(/not verified.*answered 403.*whole address with --files/);
    server.bytes = 0;
    const checked = await run("verify", { result, files: [signed, zones] });
    expect(checked.details.verified).toBe(true);
    expect(server.bytes).toBeLessThan(map.bytes.length / 5);
    expect(JSON.stringify(checked)).not.toMatch(/secret/);
    files["map.tif"] = other.bytes;
    const { rows, details } = await run("verify", { result, files: [signed, zones] });
    expect([details.verified, ...rows.slice(0, 3).map(({ status }) => status)]).toEqual([
      false,
      "same",
      "same",
      "differs",
    ]);
  });

  test("knows a table by its digest where the server gives no version", async () => {
    const server = await serveFiles({ "plots.csv": "y\n1\n2\n" }, () => ({ headers: { etag: undefined } }));
    const result = await run("estimate stratified", {
      sample: `${server.url}/plots.csv`,
      y: "y",
      populationSize: 9,
    });
    expect((await run("verify", { result })).details.verified).toBe(true);
    server.files["plots.csv"] = "y\n2\n1\n";
    expect((await run("verify", { result })).rows[0].status).toBe("differs");
  });
});

test("a design knows its map by its ETag, however it is signed", async () => {
  const server = await serveMap();
  const areas = { name: "areas.geojson", bytes: Buffer.from(JSON.stringify(zoneOver(...county))) };
  const draw = (signature, more) =>
    run("draw points", { raster: `${server.url}/map.tif?sig=${signature}`, areas, ...more });
  const design = await draw(1, { n: 200, seed: 1 });
  expect((await draw(2, { design, add: 64 })).rows).toHaveLength(64);
  expect(server.bytes).toBeLessThan(map.bytes.length / 3);
  server.files["map.tif"] = other.bytes;
  await expect(draw(2, { design, add: 64 })).rejects.toThrow(/its ETag differs/);
});
