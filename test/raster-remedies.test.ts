/** Each message that gives a remedy for a raster is followed here. The rasters are simulated. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { findJob, runJob } from "@areaframe/jobs";
import { openFile } from "@areaframe/runner";
import { expect, test } from "vitest";
import { root, scratch } from "./support/command.ts";
import { testNeeding } from "./support/needs.ts";

const fault = (path) => join(root, "test/faults", path);
const run = (job, options) => runJob(findJob(job), options, { open: openFile });
const meanOf = async (options) => (await run("average", options)).rows[0].mean;
const marksOf = async (raster) =>
  (await run("average", { raster })).warnings.flatMap(
    ({ message }) => /--nodata=(\S+)\.$/.exec(message)?.[1] ?? [],
  );

// The means are numpy's.
test.each([
  ["fill1e+20.tif", 48.413],
  ["fill-3000.tif", 47.912],
])("the one value of %s that is far outside the rest is named", async (name, mean) => {
  const raster = fault(`fill-values-unnoticed/${name}`);
  const [nodata, other] = await marksOf(raster);
  expect(other).toBeUndefined();
  expect(await meanOf({ raster, nodata })).toBeCloseTo(mean, 3);
  expect((await run("average", { raster, nodata })).warnings).toEqual([]);
});

/** A raster of 100 × 100 floats. */
function rasterOf(valueAt) {
  const header = "ncols 100\nnrows 100\nxllcorner 0\nyllcorner 2000000\ncellsize 30\n";
  const values = Array.from({ length: 10_000 }, (_, i) => valueAt(i, ((i + 1) * 0.6180339887) % 1));
  const cwd = scratch({ "a.asc": header + values.join(" ") });
  execFileSync("gdal_translate", "-q -ot Float32 -a_srs EPSG:5070 a.asc a.tif".split(" "), { cwd });
  return join(cwd, "a.tif");
}

testNeeding("gdal_translate")("fills are told from long tails, zeros and masks", async () => {
  for (const [valueAt, marks] of [
    [(i, u) => (i % 9 ? 100 * u : 254), ["254"]],
    [(i, u) => (i === 77 ? -99.9 : 20 * u), ["-99.9"]],
    [(i, u) => (i < 6000 ? 0 : 280 + 20 * u), ["0"]],
    [(i, u) => (i < 500 ? -3000 : i < 900 ? 32761 : 100 * u), ["-3000", "32761"]],
    [(_, u) => 1 / u, []],
    [(i, u) => (i % 2 ? 0 : 30 + 70 * u), []],
    [(i) => (i % 2) * 100, []],
  ])
    expect(await marksOf(rasterOf(valueAt)), String(valueAt)).toEqual(marks);
});

testNeeding("gdal_translate")("the command that converts a raster keeps its values", async () => {
  const cwd = scratch();
  const half = fault("float16-remedy-rounds/half.tif");
  const made = (name, options) => {
    execFileSync("gdal_translate", ["-q", ...options.split(" "), half, name], { cwd });
    return join(cwd, name);
  };
  for (const raster of [
    half,
    made("lzma.tif", "-co NBITS=32 -co COMPRESS=LZMA"),
    made("complex.tif", "-ot CFloat32 -co NBITS=64"),
    made("erdas.img", "-of HFA -co NBITS=32"),
  ]) {
    const { message } = await run("average", { raster }).catch((error) => error);
    const words = /gdal_translate (.*) IN OUT\.tif/.exec(message)[1].split(" ");
    execFileSync("gdal_translate", ["-q", ...words, raster, "out.tif"], { cwd });
    expect(await meanOf({ raster: join(cwd, "out.tif") }), message).toBeCloseTo(0.375, 6);
  }
});
