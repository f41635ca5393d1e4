import { once } from "node:events";
import { createServer, request } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import {
  expectProblem,
  expectResult,
  form,
  get,
  post,
  rawRequest,
  smallEstimate,
  startNode,
  startWorkerd,
  upload,
} from "./support/api.ts";
import { refusalOf, resultOf, scratch } from "./support/command.ts";
import { until } from "./support/until.ts";

const estimate = "/v1/estimate/stratified";
const population = Array.from({ length: 90 }, (_, i) => ({ y: i % 7 }));
const simulation = (replicates) => ({ population, y: "y", n: 30, replicates });
const units = Array.from({ length: 2000 }, (_, i) => ({ id: i, h: 1, y: 1 + (i % 7) }));
const tinyTwoPhase = {
  population: units,
  segment: "id",
  stratum: "h",
  y: "y",
  sampledSegments: 4,
  rate: 0.5,
  replicates: 1e6,
};
const stratumCount = Array.from({ length: 200 }, (_, i) => i + 2);
const manyDesigns = {
  frame: units,
  stratum: "h",
  psu: "id",
  size: "y",
  y: "y",
  stratifyBy: "y",
  stratumCount,
  replicates: 2,
};
const sparse = Array.from({ length: 1900 }, (_, i) => ({ [`column${i}`]: 1 }));

describe.each([
  ["Node", startNode],
  ["workerd", startWorkerd],
])("on %s", (_runtime, start) => {
  describe("with the defaults of a server that others can call", () => {
    let server;
    const send = (path, body, headers = {}) => post(server.url + path, body, headers);
    beforeAll(async () => {
      server = await start({ AREAFRAME_ALLOWED_HOSTS: "maps.example" });
    });
    afterAll(() => server.stop());

    test("neither a path nor a URL is read", async () => {
      const csv = "y\n123456\n123458\n";
      const path = join(scratch({ "private.csv": csv }), "private.csv");
      const flags = ["--y", "y", "--population-size", "2"];
      expect(resultOf(["estimate", "stratified", path, ...flags]).rows[0].estimate).toBe(246_914);
      const asked = [];
      const mock = createServer((request, response) => {
        asked.push(request.url);
        response.end(csv);
      });
      await once(mock.listen(0, "127.0.0.1"), "listening");
      onTestFinished(() => void mock.close());
      const url = `http://127.0.0.1:${mock.address().port}/private.csv`;
      const zones = JSON.parse(await upload("examples/count/counties.geojson").text());

      for (const text of [path, pathToFileURL(path).href, url]) {
        for (const [route, body] of [
          [estimate, { ...smallEstimate, sample: text }],
          [estimate, { ...smallEstimate, sample: [text] }],
          [estimate, form({ ...smallEstimate, sample: text })],
          ["/v1/count", { raster: text, zones, zoneId: "name" }],
          ["/v1/count", { raster: [text], zones: text, zoneId: "name" }],
        ]) {
          expect((await expectProblem(send(route, body), 400, "usage")).detail).toContain(
            "no path or URL is read",
          );
        }
        const disguised = { name: "a.csv", path: text, bytes: text };
        await expectProblem(send(estimate, { ...smallEstimate, sample: disguised }), 400, "usage");
        const named = form({ ...smallEstimate, sample: new File(["y\n1\n4\n"], text) });
        expect((await expectResult(send(estimate, named))).rows[0].estimate).toBe(100);
      }
      expect(asked).toEqual([]);
    });

    test("a request cannot choose the threads", async () => {
      const body = { ...simulation(10), threads: 64 };
      expect(await expectProblem(send("/v1/evaluate/stratified", body), 400, "usage")).toMatchObject({
        option: "threads",
      });
    });

    test.each([
      ["a billion replicates", "/v1/evaluate/stratified", simulation(1e9)],
      ["a million units of a giant grid", "/v1/draw/adaptive", { grid: "1000000x1000000", n: 1e6 }],
      ["a million replicates of a tiny sample", "/v1/evaluate/two-phase", tinyTwoPhase],
      ["two hundred designs", "/v1/evaluate/pps", manyDesigns],
      ["a sparse table drawn whole", "/v1/draw/stratified", { frame: sparse, n: sparse.length }],
      ["a thousand variables", estimate, { ...smallEstimate, y: Array(1000).fill("y").join() }],
      ["an endless column name", estimate, { ...smallEstimate, y: "y".repeat(20_000) }],
    ])("%s: refused before the work starts", async (_what, path, body) => {
      expect((await expectProblem(send(path, body), 422, "limit")).detail).not.toContain("The result has");
    });

    test("a foreign page may not post, and gets no CORS headers", async () => {
      for (const Origin of ["https://elsewhere.example", "null", "http://127.0.0.1:1"]) {
        const response = await send(estimate, smallEstimate, { Origin });
        expect(response.headers.get("Access-Control-Allow-Origin")).toBeNull();
        await expectProblem(response, 403, "forbidden");
      }
      await expectResult(send(estimate, smallEstimate, { Origin: server.url }));
    });
  });

  describe("with settings", () => {
    let server;
    const Authorization = "Bearer open-sesame";
    const send = (path, body, headers = {}) => post(server.url + path, body, { Authorization, ...headers });
    beforeAll(async () => {
      server = await start({
        AREAFRAME_TOKEN: "open-sesame",
        AREAFRAME_CORS_ORIGINS: "https://maps.example",
        AREAFRAME_MAX_BODY_BYTES: "50000",
        AREAFRAME_MAX_UNPACKED_BYTES: "100",
        AREAFRAME_MAX_ROWS: "100",
        AREAFRAME_MAX_LIST_ITEMS: "3",
        AREAFRAME_MAX_WORK: "1e4",
        AREAFRAME_MAX_RESULT_BYTES: "9000",
      });
    });
    afterAll(() => server.stop());

    test("jobs need the token, and the documentation does not", async () => {
      const missing = await post(server.url + estimate, smallEstimate);
      expect(missing.headers.get("WWW-Authenticate")).toContain("Bearer");
      await expectProblem(missing, 401, "unauthorized");
      for (const wrong of ["Bearer open-sesam", "Bearer open-sesame2", "Basic open-sesame", "Bearer"]) {
        await expectProblem(send(estimate, smallEstimate, { Authorization: wrong }), 401, "unauthorized");
      }
      expect((await expectResult(send(estimate, smallEstimate))).rows[0].estimate).toBe(100);
      for (const path of ["/", "/health", "/openapi.json"]) {
        const response = await get(server.url + path);
        expect(response.status).toBe(200);
        expect(await response.text()).not.toContain("open-sesame");
      }
    });

    test("CORS lets in the listed origin alone, and shows it errors and warnings", async () => {
      const allowed = (response) => response.headers.get("Access-Control-Allow-Origin");
      const preflight = (Origin) => fetch(server.url + estimate, { method: "OPTIONS", headers: { Origin } });
      const Origin = "https://maps.example";
      expect(allowed(await preflight(Origin))).toBe(Origin);
      expect(allowed(await preflight("https://elsewhere.example"))).toBeNull();
      const response = await send(estimate, smallEstimate, { Origin });
      expect([response.status, allowed(response)]).toEqual([200, Origin]);
      expect(response.headers.get("Access-Control-Expose-Headers")).toContain("Areaframe-Warnings");
      expect(allowed(await send(estimate, {}, { Origin }))).toBe(Origin);
      await expectProblem(
        send(estimate, smallEstimate, { Origin: "https://elsewhere.example" }),
        403,
        "forbidden",
      );
    });

    test("a body over the limit is refused before it ends, declared or in chunks", async () => {
      const headers = { Authorization, "Content-Type": "application/json" };
      const declared = { method: "POST", headers: { ...headers, "Content-Length": 50_001 } };
      await expectProblem(rawRequest(server.url + estimate, declared, ["{"]), 413, "too-large");
      const chunks = [" ".repeat(30_000), " ".repeat(20_001)];
      await expectProblem(
        rawRequest(server.url + estimate, { method: "POST", headers }, chunks),
        413,
        "too-large",
      );

      const atLimit = JSON.stringify(smallEstimate).padEnd(50_000);
      await expectResult(send(estimate, atLimit));
      const body = new Blob([atLimit]).stream();
      await expectResult(fetch(server.url + estimate, { method: "POST", headers, body, duplex: "half" }));
    });

    const map = {
      raster: upload("examples/count/map.tif"),
      zones: upload("examples/count/counties.geojson"),
      zoneId: "name",
    };
    const wordy = Array.from({ length: 10 }, () => ({ note: "x".repeat(1000) }));
    test.each([
      ["rows", estimate, { ...smallEstimate, sample: Array(101).fill({ y: 1 }) }, "100 rows"],
      ["values", estimate, { ...smallEstimate, y: ["a", "b", "c", "d"] }, "limit here is 3"],
      ["work", "/v1/evaluate/stratified", simulation(1000), "10,000 steps"],
      ["unpacked bytes", "/v1/count", form(map), "100 bytes"],
      ["a result's size", "/v1/draw/stratified", { frame: wordy, n: 10 }, "9,000 bytes"],
    ])("the limit on %s holds", async (_what, path, body, words) => {
      expect((await expectProblem(send(path, body), 422, "limit")).detail).toContain(words);
    });

    test("the limit on pixels holds", async () => {
      const { url, stop } = await start({ AREAFRAME_MAX_PIXELS: "1000" });
      onTestFinished(stop);
      expect((await expectProblem(post(`${url}/v1/count`, form(map)), 422, "limit")).detail).toContain(
        "1,000 pixels",
      );
    });
  });
});

test("a Worker with a wrong variable runs no job", async () => {
  const { url, stop } = await startWorkerd({ AREAFRAME_TOKEN: "" });
  onTestFinished(stop);
  expect((await expectProblem(post(url + estimate, smallEstimate), 500, "fault")).detail).toContain(
    "AREAFRAME_TOKEN",
  );
});

describe("areaframe serve", () => {
  async function serve(...args) {
    const server = await startNode({ AREAFRAME_MAX_WORK: "1" }, [
      "--max-work",
      "1e12",
      "--threads",
      "1",
      ...args,
    ]);
    onTestFinished(server.stop);
    return server;
  }
  const endless = (url, signal = undefined) =>
    post(`${url}/v1/evaluate/stratified`, simulation(1e8), {}, signal);

  test("listens on loopback, answers only to known names, and logs no data", async () => {
    const { url, log, stop } = await serve("--allowed-hosts", "maps.example");
    expect(new URL(url).hostname).toBe("127.0.0.1");
    const asHost = (Host) => rawRequest(`${url}/health`, { headers: { Host } });
    for (const name of ["localhost:80", "[::1]:80", "maps.example"]) await expectResult(asHost(name));
    for (const name of ["rebound.example", "127.0.0.1.rebound.example"])
      await expectProblem(asHost(name), 403, "forbidden");
    await expectProblem(
      post(url + estimate, { ...smallEstimate, sample: [{ y: "confidential" }] }),
      422,
      "input",
    );
    expect(refusalOf(["serve", "--port", new URL(url).port])).toContain("in use");
    await stop();
    expect(log.map((line) => line.split(" ")[0])).toEqual(["Listening", "Finishing", "Stopped."]);
  });

  test("takes a large body on loopback, but refuses one from a foreign page or name unread", async () => {
    const { url } = await serve();
    const sample = new File([`y\n1\n4${" ".repeat(6_000_000)}\n`], "padded.csv");
    expect(
      (await expectResult(post(url + estimate, form({ ...smallEstimate, sample })))).rows[0].estimate,
    ).toBe(100);
    for (const foreign of [
      { Origin: "http://localhost:1" },
      { Origin: "null" },
      { Host: "rebound.example" },
    ]) {
      const headers = { ...foreign, "Content-Type": "application/json", "Content-Length": "400000000" };
      await expectProblem(rawRequest(url + estimate, { method: "POST", headers }, ["{"]), 403, "forbidden");
    }
  });

  test("refuses a wrong setting", () => {
    expect(refusalOf(["serve", "--max-rows", "20k"])).toContain('--max-rows cannot be "20k"');
  });

  test("during a long job answers /health, turns away a full queue, and cancels when the clients go", async () => {
    const { url } = await serve("--max-waiting", "1", "--max-seconds", "600");
    const clients = new AbortController();
    const three = [1, 2, 3].map(() => endless(url, clients.signal));
    const turnedAway = await Promise.race(three);
    expect(turnedAway.headers.get("Retry-After")).toBe("1");
    await expectProblem(turnedAway, 503, "busy");
    await expectResult(get(`${url}/health`));
    clients.abort();
    await Promise.allSettled(three);
    await until(() => expectResult(post(url + estimate, smallEstimate)));
  });

  test("stops a job at the time limit", async () => {
    // The job that follows has the same limit, and must start a new thread within it.
    const { url } = await serve("--max-seconds", "5");
    await expectProblem(endless(url), 504, "timeout");
    await until(() => expectResult(post(url + estimate, smallEstimate)));
  });

  test("on a signal answers the request in hand, takes no more, and exits with 0", async () => {
    const { url, log, stop } = await serve("--max-waiting", "0");
    const headers = { "Content-Type": "application/json", Expect: "100-continue" };
    const inHand = request(url + estimate, { method: "POST", headers, agent: false });
    await once(inHand, "continue");
    inHand.write(JSON.stringify(smallEstimate));
    await until(() => expectProblem(post(url + estimate, "["), 503, "busy"));
    const exited = stop();
    await until(() => expect(log.at(-1)).toContain("Finishing"));
    await expect(rawRequest(`${url}/health`, {})).rejects.toThrow();
    const [response] = await once(inHand.end(), "response");
    expect(response.statusCode).toBe(200);
    expect((await json(response)).rows[0].estimate).toBe(100);
    expect(await exited).toEqual([0, null]);
  });
});
