/** The package as users get it: packed, installed in a folder of its own, and run from there. */
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { Miniflare } from "miniflare";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { casesOf, expectRows } from "./support/cases.ts";
import { root } from "./support/command.ts";

const cwd = mkdtempSync(join(tmpdir(), "areaframe-installed-"));
const installed = join(cwd, "node_modules/areaframe");
const bin = join(installed, "bin/areaframe.js");
const npm = (args, folder) => execFileSync("npm", args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
const node = (...args) => spawnSync(process.execPath, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
let packed;

beforeAll(() => {
  [packed] = JSON.parse(npm(["pack", "--json", "--ignore-scripts", "--pack-destination", cwd], root));
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  if (process.env.CI) {
    npm(["install", "--ignore-scripts", "--prefer-offline", packed.filename], cwd);
  } else {
    // Away from CI there may be no network: the declared dependencies, and no others, are lent by the checkout.
    mkdirSync(installed, { recursive: true });
    execFileSync("tar", ["-xzf", packed.filename, "-C", installed, "--strip-components=1"], { cwd });
    for (const name of Object.keys(
      JSON.parse(readFileSync(join(root, "package.json"), "utf8")).dependencies,
    )) {
      symlinkSync(join(root, "node_modules", name), join(cwd, "node_modules", name), "junction");
    }
  }
  expect(node(bin, "examples").status).toBe(0);
});
afterAll(() => rmSync(cwd, { recursive: true, force: true }));

test("the package holds the build, the examples and the manual, and names no private workspace", () => {
  const paths = packed.files.map(({ path }) => path);
  expect(
    paths.filter((path) => !/^(bin|dist|docs|examples)\/|^(package\.json|README\.md)$/.test(path)),
  ).toEqual([]);
  expect(paths.filter((path) => path.startsWith("dist/cache"))).toEqual([]);
  const naming = paths.filter(
    (path) =>
      /\.(c?js|ts)$/.test(path) &&
      /["']@areaframe\//.test(
        readFileSync(join(installed, path), "utf8").replace(/"@areaframe\/[^"]*":/g, ""),
      ),
  );
  expect(naming).toEqual([]);
});

test("the package unpacks to under 25 MB", () => {
  expect(packed.unpackedSize).toBeLessThan(25e6);
});

test("the notices cover the bundled code and the coordinate data, and no tool that only builds or tests", () => {
  const notices = readFileSync(join(installed, "dist/THIRD-PARTY-NOTICES.txt"), "utf8");
  const named = [...notices.matchAll(/^--- (\S+) \d.* ---$/gm)].map(([, name]) => name);
  // From the command, the dashboard, the server, a library set apart, one compiled into that, and the kernel.
  const code = ["commander", "ink", "hono", "linkedom", "htmlparser2", "assemblyscript"];
  expect(named).toEqual(expect.arrayContaining([...code, "epsg-index", "@esri/proj-codes", "proj4"]));
  expect(named.filter((name) => /^(vitest|turbo|typescript|bullmq|@areaframe)/.test(name))).toEqual([]);
  expect(notices).toContain(readFileSync(join(root, "node_modules/commander/LICENSE"), "utf8").trim());
  expect(notices).toMatch(/owned by the\sInternational Association of Oil and Gas Producers/);
  expect(notices).toContain("https://epsg.org/terms-of-use.html");
});

test("the installed command runs the demo, a batch on threads, and the dashboard's check for a terminal", () => {
  expect(node(bin, "demo", "--out", "demo").stdout).toContain("Hodgeman");
  expect(node(bin, "batch", "examples/batch/jobs.jsonl", "--out", "results")).toMatchObject({ status: 0 });
  expect(node(bin, "dashboard")).toMatchObject({ status: 2, stderr: expect.stringContaining("terminal") });
});

test("the installed command serves", async () => {
  const server = spawn(process.execPath, [bin, "serve", "--port", "0"], { cwd });
  onTestFinished(() => void server.kill());
  const [said] = await Promise.race([once(server.stdout, "data"), once(server.stderr, "data")]);
  const sample = [{ y: 1 }, { y: 3 }];
  const reply = await fetch(`${/http:\/\/127\.0\.0\.1:\d+/.exec(said)[0]}/v1/estimate/stratified`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ sample, y: "y", populationSize: 10 }),
  });
  expect((await reply.json()).rows[0].estimate).toBe(20);
});

const program = `
import { AreaframeError, type EstimateRow, estimateStratified, toCsv } from "areaframe";
import * as withFiles from "areaframe/node";

const result = await estimateStratified({ sample: [{ y: 1 }, { y: 3 }], y: "y", populationSize: 10 });
const row: EstimateRow = result.rows[0];
const options = { population: "examples/stratified/population.csv", y: "corn", n: 30, replicates: 30_000 };
const [one, three] = await Promise.all([1, 3].map((threads) => withFiles.evaluateStratified({ ...options, threads })));
const counted = await withFiles.count({ raster: "examples/count/map.tif", zones: "examples/count/counties.geojson", zoneId: "name" });
const width: number = counted.details.raster.width;
// @ts-expect-error: there is no such estimator
const error = await withFiles.estimateStratified({ sample: [], y: "y", estimator: "best" }).catch((thrown: unknown) => thrown);
// @ts-expect-error: sample is required
const unfinished = () => estimateStratified({ y: "y" });
console.log(JSON.stringify({
  figures: [row.estimate, row.variance, width, typeof unfinished],
  header: (await toCsv(result)).slice(0, 13),
  isSameOnThreads: JSON.stringify(one) === JSON.stringify(three),
  code: error instanceof AreaframeError && error.code,
}));`;

test("a program type-checks against both entries, and runs", () => {
  writeFileSync(join(cwd, "program.ts"), program);
  const compilerOptions = {
    strict: true,
    module: "nodenext",
    target: "es2022",
    types: [],
    skipLibCheck: false,
  };
  writeFileSync(join(cwd, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["program.ts"] }));
  expect(node(join(root, "node_modules/typescript/bin/tsc"), "-p", ".").stdout).toBe("");
  const { stdout, stderr } = node("program.js");
  // 10 × the mean of 1 and 3, with variance 10² (1 − 2/10) × 2 / 2.
  expect(JSON.parse(stdout || JSON.stringify(stderr))).toEqual({
    figures: [20, 80, 400, "function"],
    header: "variable,area",
    isSameOnThreads: true,
    code: "usage",
  });
});

test("the library runs its kernel in workerd, with no Node compatibility", async () => {
  const [{ folder, rows }] = casesOf("adaptive-1");
  const contents = `
    import { estimateAdaptive } from "areaframe";
    export default { async fetch(request) {
      const sample = { name: "sample.csv", bytes: new Uint8Array(await request.arrayBuffer()) };
      return Response.json(await estimateAdaptive({ sample, grid: "5x6", y: "count", condition: ">=5", x: "cover", xTotal: 180 }));
    } };`;
  const outfile = join(cwd, "worker/index.js");
  await build({
    stdin: { contents, resolveDir: cwd },
    outfile,
    bundle: true,
    format: "esm",
    conditions: ["workerd"],
    loader: { ".wasm": "copy" },
  });
  const modulesRules = [{ type: "CompiledWasm", include: ["**/*.wasm"] }];
  const worker = new Miniflare({
    modules: true,
    modulesRules,
    scriptPath: outfile,
    modulesRoot: join(cwd, "worker"),
    cf: false,
  });
  onTestFinished(() => worker.dispose());
  const reply = await worker.dispatchFetch("http://localhost/", {
    method: "POST",
    body: readFileSync(join(folder, "sample.csv")),
  });
  expectRows((await reply.json()).rows, rows);
});
