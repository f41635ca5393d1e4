/** Addresses from each front end. Every server is on loopback, and is started here. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { keys, openDashboard } from "../apps/cli/src/dashboard/testing/drive.ts";
import { expectProblem, expectResult, form, get, post, startNode, startWorkerd } from "./support/api.ts";
import { project, startAreaframe, startProgram } from "./support/batch.ts";
import { resultOf, scratch } from "./support/command.ts";
import { answer, serveFiles } from "./support/file-server.ts";
import { findProgram, testNeeding } from "./support/needs.ts";
import { countsOf, noisyMap, tally, vrtOf, zoneOver } from "./support/noisy-map.ts";
import { freePort, startRedis } from "./support/redis.ts";

const map = noisyMap({ width: 1024, height: 4096 });
const county = [300, 200, 500, 600];
const zones = zoneOver(...county);
const expected = tally(map, ...county);
const tile = noisyMap({ width: 512, height: 512, seed: 3 });

function textIn(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  return files.map(({ parentPath, name }) => readFileSync(join(parentPath, name), "latin1")).join("\n");
}

testNeeding("nginx")("the command counts from nginx, on threads, what it counts from the disk", async () => {
  const folder = scratch({
    "map.tif": map.bytes,
    "zones.geojson": JSON.stringify(zoneOver(7.3, 5.1, 1000, 4000)),
  });
  const port = await freePort();
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (kind) => `${kind}_temp_path ${folder};`,
  );
  writeFileSync(
    join(folder, "nginx.conf"),
    `daemon off; master_process off; pid ${folder}/pid; error_log stderr; events {}
     http { access_log off; gzip on; gzip_types *; ${temporary.join(" ")} server { listen 127.0.0.1:${port}; root ${folder}; } }`,
  );
  startProgram(findProgram("nginx"), ["-e", "stderr", "-p", folder, "-c", "nginx.conf"]);
  const url = `http://127.0.0.1:${port}`;
  await expect.poll(async () => (await get(`${url}/zones.geojson`)).ok).toBe(true);
  const words = (from) => [
    "count",
    `${from}/map.tif`,
    "--zones",
    `${from}/zones.geojson`,
    "--zone-id",
    "id",
    "--rule",
    "coverage",
    "--threads",
    "3",
  ];
  expect(resultOf(words(url)).rows).toEqual(resultOf(words(folder)).rows);
});

test("no output of a draw holds its signature or password", async () => {
  const server = await serveFiles({ "map.tif": map.bytes, "zones.geojson": JSON.stringify(zones) });
  const signed = (name) => `${server.url.replace("//", "//ann:secret@")}/${name}?sig=secret`;
  const cwd = scratch();
  const run = (...words) => startAreaframe(words, { cwd }).ended;
  const outs = ["points.csv", "points.json", "points.html", "points.geojson"].flatMap((name) => [
    "--out",
    name,
  ]);
  const ends = [
    await run("draw", "points", signed("map.tif"), "--areas", signed("zones.geojson"), "--n", "200", ...outs),
    await run("count", "--band", signed("a"), "--band", signed("b")),
    await run("count", `--rastr=${signed("a")}`),
  ];
  expect(
    ends.map(({ status }) => status),
    ends[0].output,
  ).toEqual([0, 2, 2]);
  expect(JSON.stringify(ends) + textIn(cwd)).not.toMatch(/secret/);
});

describe("a batch", () => {
  const line = (url, more = {}) => ({ job: "count", raster: url, zones, zoneId: "id", ...more });

  test("knows a map, its sidecars and a VRT's tiles by their ETags, however they are signed", async () => {
    const files = {
      "map.tif": map.bytes,
      "all.vrt": vrtOf(512, 1024, 512, [
        ["a.tif", 0, 0],
        ["b.tif", 0, 512],
      ]),
      "a.tif": tile.bytes,
      "b.tif": tile.bytes,
    };
    let signature = "secret1";
    const server = await serveFiles(files, ({ search }) =>
      search === `?sig=${signature}` ? undefined : answer(403),
    );
    const lines = () => ["map.tif", "all.vrt"].map((name) => line(`${server.url}/${name}?sig=${signature}`));
    const batch = project(lines());
    expect(await batch.run()).toMatchObject({ done: 2 });
    signature = "secret2";
    batch.setLines(lines());
    server.bytes = 0;
    expect(await batch.run()).toMatchObject({ done: 0, skipped: 2 });
    expect(server.bytes).toBe(4);
    files["b.tif"] = noisyMap({ width: 512, height: 512, seed: 4 }).bytes;
    expect(await batch.run()).toMatchObject({ done: 1, skipped: 1 });
    files["map.tif.aux.xml"] = "<PAMDataset/>";
    expect(await batch.run()).toMatchObject({ done: 1, skipped: 1 });
    signature = "secret3";
    expect(await batch.run()).toMatchObject({ failed: 2 });
    expect(textIn(batch.path("out"))).not.toMatch(/secret/);
  });

  test("records a VRT's tiles for each job that shares their count", async () => {
    const lines = [1, 2].map((classes) =>
      line("all.vrt", { id: `c${classes}`, classes, zones: zoneOver(0, 0, 9, 9) }),
    );
    const batch = project(lines, { "all.vrt": vrtOf(512, 512, 512, [["a.tif", 0, 0]]), "a.tif": tile.bytes });
    await batch.run();
    for (const { id } of lines)
      expect(batch.result(id).details.inputs.map(({ name }) => name)).toEqual(["all.vrt", "a.tif"]);
  });

  test("runs a job again if its server gives no version", async () => {
    const { url } = await serveFiles({ "map.tif": map.bytes }, () => ({ headers: { etag: undefined } }));
    const batch = project([line(`${url}/map.tif`)]);
    for (let run = 0; run < 2; run++) expect(await batch.run()).toMatchObject({ done: 1 });
  });

  testNeeding("redis-server")("is split among workers, which read no disk", async () => {
    const { address } = await startRedis();
    const { url } = await serveFiles({ "map.tif": map.bytes });
    const worker = startAreaframe(["worker", "--queue", address, "--threads", "1"]);
    await worker.prints(/is working for/);
    const batch = project([
      line(`${url}/map.tif?sig=secret`, { id: "all", zones: zoneOver(0, 0, 1024, 4096) }),
    ]);
    expect(await batch.run({ queue: { address, groupSeconds: 1e-9 } })).toMatchObject({ done: 1 });
    expect(countsOf(batch.result("all"))).toEqual(tally(map, 0, 0, 1024, 4096));
    const { inputs } = JSON.parse(batch.read("out/provenance/all.json"));
    expect(inputs.filter(({ path }) => !path.startsWith(url))).toEqual([]);
    expect(worker.output()).toMatch(/Running part of land/);
    expect(worker.output()).not.toMatch(/secret/);
  });
});

test("the dashboard takes an address, lists its columns, and records no signature", async () => {
  const { url } = await serveFiles({ "plots.csv": "corn\n10\n20\n30\n" });
  const { press, shows, choose, record } = await openDashboard();
  await choose("Set up a job");
  await choose("estimate stratified");
  await press(keys.enter, `${url}/plots.csv?sig=secret`, keys.enter, keys.enter);
  await shows(/corn\n/);
  await press("corn ", keys.enter);
  await choose("--population-size");
  await press("30", keys.enter);
  expect(await shows(/--population-size\s+30/)).not.toMatch(/secret/);
  await press("r");
  await shows(/total of corn[\s\S]* 600 /);
  expect(record).toEqual([`areaframe estimate stratified ${url}/plots.csv --y corn --population-size 30`]);
});

describe.each([
  ["Node", startNode],
  ["workerd", startWorkerd],
])("the API on %s", (_, start) => {
  async function startBeside(variables = {}) {
    const outside = await serveFiles({ "open/map.tif": map.bytes });
    const files = {
      "open/map.tif": map.bytes,
      "closed/map.tif": map.bytes,
      "open/a.tif": tile.bytes,
      "open/good.vrt": vrtOf(512, 512, 512, [["a.tif", 0, 0]]),
      "open/climbs.vrt": vrtOf(512, 512, 512, [["../closed/map.tif", 0, 0]]),
      "open/leaves.vrt": vrtOf(512, 512, 512, [[`/vsicurl/${outside.url}/open/map.tif`, 0, 0]]),
      "open/lerc.tif": readFileSync(new URL("fixtures/mosaics/lerc-zstd-nan.tif", import.meta.url)),
      "open/zones.geojson": JSON.stringify(zones),
      "single.tif": map.bytes,
    };
    const store = await serveFiles(files, ({ path }) => {
      if (path === "open/moved.tif") return answer(302, { location: `${outside.url}/open/map.tif` });
      if (path === "open/packed.tif")
        return { status: 200, body: gzipSync(map.bytes), headers: { "content-encoding": "gzip" } };
    });
    const api = await start({
      AREAFRAME_ALLOW_URL: `${store.url}/open,${store.url}/single.tif`,
      ...variables,
    });
    onTestFinished(() => api.stop());
    const count = (raster, more = {}) =>
      post(`${api.url}/v1/count`, { raster, zones, zoneId: "id", ...more });
    return { outside, store, api, count };
  }

  test("counts a county under its prefixes, and asks for nothing outside them", async () => {
    const { outside, store, api, count } = await startBeside();
    const open = `${store.url}/open`;
    expect(countsOf(await expectResult(count(`${open}/map.tif`)))).toEqual(expected);
    expect(store.bytes).toBeLessThan(0.07 * map.bytes.length);
    const parts = form({ raster: `${open}/map.tif`, zones: `${open}/zones.geojson`, zoneId: "id" });
    expect(countsOf(await expectResult(post(`${api.url}/v1/count`, parts)))).toEqual(expected);
    const whole = { zones: undefined, zoneId: undefined };
    expect(countsOf(await expectResult(count(`${open}/good.vrt`, whole)))).toEqual(
      tally(tile, 0, 0, 512, 512),
    );
    expect(Object.keys(countsOf(await expectResult(count(`${open}/lerc.tif`, whole))))).toEqual([
      "1",
      "70000",
      "nodata",
    ]);
    expect((await expectResult(count(`${store.url}/single.tif`))).warnings).toMatchObject([
      { code: "sidecars-refused" },
    ]);
    expect((await expectProblem(count(`${open}/packed.tif`), 422, "input")).detail).toMatch(
      /encoded as "gzip"/,
    );

    const uploaded = new File([store.files["open/leaves.vrt"]], "map.vrt");
    for (const pending of [
      count(`${outside.url}/open/map.tif?sig=secret`),
      count(`${store.url}@${outside.url.slice(7)}/open/map.tif`),
      ...["../closed/map.tif", "..%2Fclosed/map.tif", "moved.tif", "climbs.vrt", "leaves.vrt"].map((name) =>
        count(`${open}/${name}`),
      ),
      count(`${open}/map.tif`, { zones: `${outside.url}/open/zones.geojson` }),
      post(`${api.url}/v1/count`, form({ raster: uploaded })),
    ]) {
      const problem = await expectProblem(pending, 400, "usage");
      expect(problem.detail).toMatch(/is not under an address that is allowed here/);
      expect(JSON.stringify(problem)).not.toMatch(/secret/);
    }
    expect((await expectProblem(count("examples/count/map.tif"), 400, "usage")).detail).toMatch(
      /no path is read/,
    );
    expect(outside.asked).toEqual([]);
    expect(store.asked.filter(({ path }) => !/^(open\/[^/]+|single\.tif)$/.test(path))).toEqual([]);
  });

  test("limits a job's bytes and requests", async () => {
    const { store, count } = await startBeside({
      AREAFRAME_MAX_FETCHED_BYTES: "1e6",
      AREAFRAME_MAX_FETCHES: "12",
    });
    const raster = `${store.url}/open/map.tif`;
    await expectResult(count(raster));
    const refusalOf = async (...box) =>
      (await expectProblem(count(raster, { zones: zoneOver(...box) }), 422, "limit")).detail;
    expect(await refusalOf(0, 0, 1024, 1536)).toMatch(/1,000,000 fetched bytes/);
    expect(await refusalOf(0, 0, 10, 4096)).toMatch(/12 requests/);
  });
});
