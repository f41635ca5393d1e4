/** `overlay` through each front end. Its classes are held to a plain twin in packages/jobs/src/overlay. */
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeGeoTiff } from "@areaframe/geo/raster";
import { commandWords, findJob } from "@areaframe/jobs";
import { expect, onTestFinished, test } from "vitest";
import { keys, openDashboard } from "../apps/cli/src/dashboard/testing/drive.ts";
import { diskSpool } from "../packages/runner/src/made-files.ts";
import { expectProblem, form, post, startNode, startWorkerd } from "./support/api.ts";
import { project } from "./support/batch.ts";
import { openPage } from "./support/browser.ts";
import { areaframe, built, refusalOf, resultOf, root, scratch } from "./support/command.ts";
import { testNeeding } from "./support/needs.ts";

const [before, after] = ["count/map.tif", "overlay/later.tif"].map((name) => join(root, "examples", name));
const rules = ["loss: before in (176,61) and after != before", "buffer: near(loss, 2)", "other"];
const classes = rules.flatMap((rule) => ["--class", rule]);
const words = ["overlay", `before=${before}`, `after=${after}`, ...classes];

let saved;
/** What the command gives. */
function expected() {
  if (saved) return saved;
  const path = join(scratch(), "strata.tif");
  saved = { rows: resultOf([...words, "--out", path]).rows, bytes: readFileSync(path) };
  return saved;
}

function expectMap(bytes) {
  expect(Buffer.compare(new Uint8Array(bytes), expected().bytes)).toBe(0);
}

test("the from-to table is a matrix, and says that it is no estimate", () => {
  const cwd = scratch();
  const { stdout } = areaframe(
    [...words.slice(0, 3), "--out", "report.html", "--out", "rows.csv", "--format", "table"],
    { cwd },
  );
  expect(stdout).toMatch(/^before +1 +24 +61 .* total$/m);
  expect(stdout).toContain("From pixel counts, and no estimate.");
  const report = readFileSync(join(cwd, "report.html"), "utf8");
  expect(report).toContain("Hectares from before (rows) to after (columns)");
  expect(report).toMatch(/<path [^>]*fill="#d55e00"/);
  expect(readFileSync(join(cwd, "rows.csv"), "utf8")).toMatch(/^zone,.*before,.*after/);
});

test("the file is the same on any number of threads, from tiles, and from the recorded options", () => {
  const [width, height] = [600, 3 * 2048];
  const tile = (top, rows, step) => {
    const pixels = new Uint8Array(width * rows).map((_, i) => ((i + top * width) % step ? 176 : 1));
    return writeGeoTiff({
      width,
      height: rows,
      pixels,
      west: 0,
      north: 2e6 - 30 * top,
      pixelSize: 30,
      epsg: 5070,
    });
  };
  const cwd = scratch({
    "a.tif": tile(0, height, 9973),
    "b1.tif": tile(0, 2050, 313),
    "b2.tif": tile(2050, height - 2050, 313),
  });
  const first = resultOf(
    ["overlay", "before=a.tif#1", "after=b?.tif", ...classes, "--threads", "1", "--out", "1.tif"],
    { cwd },
  );
  const again = resultOf(
    [...commandWords(findJob("overlay"), first.details.options), "--threads", "3", "--out", "3.tif"],
    { cwd },
  );
  expect(again).toEqual(first);
  expect(Buffer.compare(...["1.tif", "3.tif"].map((name) => readFileSync(join(cwd, name))))).toBe(0);
});

test("other jobs take the saved map, and verify runs its result again", () => {
  const cwd = scratch();
  expect(areaframe([...words, "--out", "strata.tif", "--out", "strata.json"], { cwd }).status).toBe(0);
  expect(resultOf(["verify", "strata.json"], { cwd }).details.verified).toBe(true);
  const { rows } = resultOf(
    ["draw", "points", "strata.tif", "--n", "90", "--classes", "loss", "--seed", "1"],
    { cwd },
  );
  expect(rows).toHaveLength(90);
});

test("saving never loses an input, or a sidecar that is not ours", () => {
  const cwd = scratch({ "a.tif": readFileSync(before), "strata.tif.ovr": "overviews" });
  for (const layer of ["x=a.tif#1", "x=*.tif"])
    expect(refusalOf(["overlay", layer, "--out", "./a.tif"], { cwd })).toContain("one of this job's inputs");
  const save = (name) =>
    areaframe(["overlay", "x=a.tif", "--class", name, "--out", "strata.tif"], { cwd }).stderr;
  expect(save("first")).toContain("kept as strata.tif.replaced-1.ovr");
  expect(save('"<second> & last"')).not.toContain("kept as");
  expect(resultOf(["count", "strata.tif"], { cwd }).rows[0].className).toBe("<second> & last");
  writeFileSync(join(cwd, "strata.tif.aux.xml"), "<PAMDataset>notes</PAMDataset>");
  expect(save("third")).toContain("kept as strata.tif.aux.replaced-1.xml");
  expect(readdirSync(cwd).filter((name) => name.startsWith("."))).toEqual([]);
});

test("a large file waits on the disk, under no name", () => {
  const folder = scratch();
  const spool = diskSpool(join(folder, "strata.tif"));
  const pieces = Array.from({ length: 7 }, (_, i) => new Uint8Array(400_001).fill(i));
  for (const piece of pieces) spool.write(piece);
  expect(readdirSync(folder)).toEqual([]);
  expect(
    Buffer.compare(
      Buffer.concat(Array.from(spool.pieces(), (piece) => piece.slice())),
      Buffer.concat(pieces),
    ),
  ).toBe(0);
});

test("the library gives the map as bytes, and saves it", async () => {
  const [web, node] = await Promise.all(
    ["index", "node"].map((name) => import(join(built, `dist/${name}.js`))),
  );
  const file = (path) => ({ name: "map.tif", bytes: readFileSync(path) });
  const inMemory = await web.overlay({ layers: { before: file(before), after: file(after) }, class: rules });
  expect(inMemory.rows).toEqual(expected().rows);
  expect(inMemory.details.inputs.map(({ name }) => name)).toEqual(["before/map.tif", "after/map.tif"]);
  expectMap(await web.toGeoTiff(inMemory));
  await expect(web.toGeoTiff(structuredClone(inMemory))).rejects.toThrow("saved or copied");

  const [copy, path] = ["a.tif", "strata.tif"].map((name) => join(scratch(), name));
  copyFileSync(before, copy);
  const result = await node.overlay({ layers: { before: copy, after }, class: rules });
  await node.saveGeoTiff(result, path);
  expectMap(readFileSync(path));
  expect(readFileSync(`${path}.aux.xml`, "utf8")).toContain("<Category>buffer</Category>");
  await expect(node.saveGeoTiff(result, copy)).rejects.toThrow("one of this job's inputs");
});

test.for([
  ["Node", startNode],
  ["workerd", startWorkerd],
])("the API on %s gives the map", async ([, start]) => {
  const { url, stop } = await start();
  onTestFinished(stop);
  const layers = Object.entries({ before, after }).map(
    ([name, path]) => new File([readFileSync(path)], `${name}=map.tif`),
  );
  const response = await post(`${url}/v1/overlay`, form({ layers, class: rules }), { Accept: "image/tiff" });
  expect(response.headers.get("Content-Type")).toBe("image/tiff");
  expectMap(await response.arrayBuffer());
  await expectProblem(post(`${url}/v1/overlay`, { layers: { before } }), 400, "usage");
});

test("a batch makes the map that a later line reads, and makes it anew when a layer changes", async () => {
  const batch = project([
    { job: "count", id: "counted", raster: "out/layers/strata.tif" },
    { job: "overlay", id: "strata", layers: { before, after: "later/*.tif" }, class: rules },
  ]);
  mkdirSync(batch.path("later"));
  copyFileSync(after, batch.path("later/1.tif"));
  const run = () => expect(areaframe(batch.args)).toMatchObject({ status: 0 });
  run();
  expectMap(readFileSync(batch.path("out/layers/strata.tif")));
  expect(batch.result("counted").rows).toEqual(expected().rows);
  copyFileSync(before, batch.path("later/1.tif"));
  run();
  expect(batch.result("counted").rows.map(({ className }) => className)).toEqual(["other", null]);
  expect(batch.list("out/layers")).toEqual(["strata.tif", "strata.tif.aux.xml"]);
});

test("the dashboard names the layers, takes the rules, and saves the map", async () => {
  const { enter, clear } = keys;
  const { press, shows, choose } = await openDashboard();
  await choose("Set up a job");
  await choose("overlay");
  await press(enter, before, enter, enter, "+", clear, after, enter, enter);
  await choose("--class");
  await press(rules[0], enter, "+", rules[1], enter, "+", rules[2], enter, "r");
  await shows("The rules map");
  const path = join(scratch(), "strata.tif");
  await press("e", clear, path, enter);
  await shows("Saved");
  expectMap(readFileSync(path));
});

testNeeding("chromium")("the page takes named layers, and saves the map", async () => {
  const { url, stop } = await startNode();
  onTestFinished(stop);
  const { page, faults } = await openPage();
  await page.goto(`${url}/#overlay`);
  const section = page.locator("#overlay");
  await section.getByRole("button", { name: "Add a layer" }).click();
  const layers = section.locator(".layer");
  await layers.nth(0).locator("[type=file]").setInputFiles(before);
  await layers.nth(2).locator("[type=text]").fill("after#1");
  await layers.nth(2).locator("[type=file]").setInputFiles(after);
  await section.locator("textarea[name=class]").fill(rules.join("\n"));
  await section.getByRole("button", { name: "Run", exact: true }).click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    section.getByRole("button", { name: "Save GeoTIFF" }).click(),
  ]);
  expectMap(readFileSync(await download.path()));
  expect(await section.locator("pre").textContent()).toContain(
    "layers=@later.tif;filename=after=later.tif#1",
  );
  expect(faults).toEqual([]);
});
