/** `count` as a whole process, on a generated scene of 268 million pixels. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import {
  areaframe,
  assertAgree,
  dataFolder,
  describeTiming,
  type Finding,
  requirePeer,
  root,
  speedup,
  type Timing,
  timeProcesses,
  type Workload,
} from "../harness.ts";
import { python, sceneFile, scenePixels } from "../scene.ts";

const illinois = join(root, "../shared/data/landcover/illinois");
const mostMegabytes = 300;
const rounds = 5;

function count(raster: string, zones: string, ...more: string[]): string[] {
  return areaframe("count", raster, "--zones", zones, "--zone-id", "zone", "--format", "csv", ...more);
}

function rasterio(raster: string, zones: string): string[] {
  return [python, join(root, "benchmarks/peers/count_rasterio.py"), raster, zones, "2"];
}

/** Without the option, GDAL would save the histogram and read it back in the next round. */
function histogram(raster: string): string[] {
  return ["gdalinfo", "-hist", "--config", "GDAL_PAM_ENABLED", "NO", raster];
}

function rowsOf({ output }: Timing): string[][] {
  return output
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));
}

function pixelsIn(ours: Timing, name?: string): number {
  return rowsOf(ours).reduce(
    (sum, row) => sum + (name === undefined || row[2] === name ? Number(row[3]) : 0),
    0,
  );
}

function assertSameCounts(ours: Timing, peer: Timing): void {
  const expected = new Set(rowsOf(peer).map((row) => row.join()));
  const found = rowsOf(ours).filter((row) => row[2] !== "nodata" && row[2] !== "outside");
  const odd = found.find(([zone, , name, pixels]) => !expected.has(`${zone},${name},${pixels}`));
  if (odd || found.length !== expected.size)
    throw new Error(`The counts differ from rasterio's: ${odd ?? "rows are missing"}.`);
}

function atMost(
  name: string,
  ours: Timing,
  base: Timing,
  most: number,
  measure: "seconds" | "megabytes",
): Finding {
  const ratio = ours[measure] / base[measure];
  const figure = `${ratio.toFixed(2)}× (${describeTiming(ours)} against ${describeTiming(base)})`;
  return { name, figure, target: `${most}× at most`, met: ratio <= most };
}

function* scene(layout: string, peaks: number[]): Generator<Finding> {
  const raster = sceneFile(`${layout}.tif`);
  for (const name of layout.startsWith("tiled") ? ["counties", "fields"] : ["counties"]) {
    const zones = sceneFile(`${name}.geojson`);
    const others = name === "counties" ? [histogram(raster), count(raster, zones, "--rule", "coverage")] : [];
    const [ours, peer, gdal, coverage] = timeProcesses(
      [count(raster, zones), rasterio(raster, zones), ...others],
      rounds,
    );
    assertSameCounts(ours, peer);
    peaks.push(ours.megabytes);
    const title = `${layout.replace("_", " ")}, ${name}`;
    yield speedup(`${title}, against rasterio on two processes`, ours, peer, 3);
    if (!gdal) continue;
    const buckets = /buckets.*\n(.*)/.exec(gdal.output)?.[1].trim().split(" ") ?? [];
    assertAgree("class 1", pixelsIn(ours, "1"), Number(buckets[1]), 0);
    assertAgree("class 1 by coverage", pixelsIn(coverage, "1"), Number(buckets[1]));
    yield speedup(`${title}, against gdalinfo -hist`, ours, gdal, 1);
    yield atMost(`${title}, time of coverage over center`, coverage, ours, 1.5, "seconds");
  }
}

function* tenfold(): Generator<Finding> {
  const commands = [
    count(sceneFile("tenfold.tif"), sceneFile("tenfold.geojson")),
    count(sceneFile("tiled_deflate.tif"), sceneFile("counties.geojson")),
  ];
  const [large, small] = timeProcesses(commands, rounds);
  assertAgree("all pixels", pixelsIn(large), 10 * scenePixels, 0);
  assertAgree("class 1", pixelsIn(large, "1"), 10 * pixelsIn(small, "1"), 0);
  yield atMost("ten times the pixels, time", large, small, 10, "seconds");
  yield atMost("ten times the pixels, memory", large, small, 1.2, "megabytes");
}

function realMap(): Finding {
  const name = "Cropland Data Layer of southwest Illinois, 25 Mpx, against rasterio on two processes";
  if (!existsSync(illinois)) return { name, figure: `not run: ${illinois} is missing` };
  const raster = join(illinois, "cdl_2014_sw_illinois_mosaic.tif");
  const zones = join(dataFolder, "illinois.geojson");
  const polygons = ["-explodecollections", "-sql", "SELECT fips AS zone, geom FROM counties"];
  if (!existsSync(zones))
    spawnSync("ogr2ogr", [zones, join(illinois, "counties_5070.gpkg"), ...polygons], { stdio: "inherit" });
  const [ours, peer] = timeProcesses([count(raster, zones), rasterio(raster, zones)], rounds);
  assertSameCounts(ours, peer);
  return speedup(name, ours, peer);
}

export const run: Workload = async function* () {
  requirePeer("rasterio", [python, "-c", "import rasterio"], "python3-rasterio");
  requirePeer("GDAL", ["gdalinfo", "--version"], "gdal-bin");
  const peaks: number[] = [];
  for (const layout of ["tiled_deflate", "tiled_lzw", "strip_lzw"]) yield* scene(layout, peaks);
  const peak = Math.max(...peaks);
  yield {
    name: "peak memory",
    figure: `${Math.round(peak)} MB`,
    target: `under ${mostMegabytes} MB`,
    met: peak < mostMegabytes,
  };
  yield* tenfold();
  yield realMap();
};
