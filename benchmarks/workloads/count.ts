/** `count` and `acreage` as whole processes, on a generated scene of 268 million pixels under 100 counties. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { EstimateRow } from "@areaframe/base";
import { assertSameCounts, atMost, count, multiple, pixelsIn, rasterio } from "../counting.ts";
import {
  areaframe,
  assertAgree,
  dataFolder,
  type Finding,
  requirePeer,
  root,
  speedup,
  timeProcesses,
  type Workload,
} from "../harness.ts";
import { python, sceneFile, scenePixels } from "../scene.ts";

const illinois = join(root, "../shared/data/landcover/illinois");
const mostMegabytes = 300;
const rounds = 15;

const layouts: [file: string, title: string, atLeast: number][] = [
  ["tiled_deflate", "8 bits, deflate", 3],
  ["tiled_lzw", "8 bits, LZW", 3],
  ["strip_lzw", "8 bits, LZW in strips", 3],
  ["zstd", "8 bits, ZSTD", 2],
  ["uint16", "16 bits, deflate", 2],
  ["float32", "Float32 classes, deflate", 2],
];

/** Without the option, GDAL would save the histogram and read it back in the next round. */
function histogram(raster: string): string[] {
  return ["gdalinfo", "-hist", "--config", "GDAL_PAM_ENABLED", "NO", raster];
}

function* againstRasterio(): Generator<Finding> {
  const zones = sceneFile("counties.geojson");
  let peak = 0;
  for (const [file, title, atLeast] of layouts) {
    const raster = sceneFile(`${file}.tif`);
    const [ours, peer] = timeProcesses([count(raster, zones), rasterio(raster, zones)], rounds);
    assertSameCounts(ours, peer);
    peak = Math.max(peak, ours.megabytes);
    yield speedup(`${title}, against rasterio on two processes`, ours, peer, atLeast);
  }
  yield {
    name: "peak memory",
    figure: `${Math.round(peak)} MB`,
    target: `under ${mostMegabytes} MB`,
    met: peak < mostMegabytes,
  };
}

function acreage(raster: string, areas: string, format = "csv"): string[] {
  const survey = ["--segments", sceneFile("segments.geojson"), "--y", "corn", "--classes", "1"];
  return areaframe("acreage", raster, "--areas", areas, "--area-id", "zone", ...survey, "--format", format);
}

/** Other ways to go through the same deflated tiles, each against the plain count. */
function* againstPlainCount(): Generator<Finding> {
  const [raster, zones] = [sceneFile("tiled_deflate.tif"), sceneFile("counties.geojson")];
  const countIn = (name: string): string[] => count(sceneFile(`${name}.tif`), sceneFile(`${name}.geojson`));
  const [plain, gdal, coverage, degrees, utm, tenfold, tenfoldEstimated] = timeProcesses(
    [
      count(raster, zones),
      histogram(raster),
      count(raster, zones, "--rule", "coverage"),
      countIn("degrees"),
      countIn("utm"),
      countIn("tenfold"),
      acreage(sceneFile("tenfold.tif"), sceneFile("tenfold.geojson")),
    ],
    rounds,
  );
  const corn = Number(/buckets.*\n(.*)/.exec(gdal.output)?.[1].trim().split(" ")[1]);
  for (const ours of [plain, coverage, degrees, utm])
    assertAgree("class 1", pixelsIn(ours, "1"), corn, ours === coverage ? 1e-9 : 0);
  assertAgree("class 1, tenfold", pixelsIn(tenfold, "1"), 10 * corn, 0);
  assertAgree("all pixels, tenfold", pixelsIn(tenfold), 10 * scenePixels, 0);
  yield speedup("against gdalinfo -hist", plain, gdal, 1);
  yield atMost("time of coverage over center", coverage, plain, 1.5, "seconds");
  yield atMost("time in degrees over equal-area", degrees, plain, 1.25, "seconds");
  yield atMost("time in UTM over equal-area", utm, plain, 1.25, "seconds");
  yield atMost("ten times the pixels, time", tenfold, plain, 10, "seconds");
  yield atMost("ten times the pixels, memory", tenfold, plain, 1.2, "megabytes");
  yield multiple("ten times the pixels, acreage over count", tenfoldEstimated, tenfold);
}

function* acreageAgainstCount(): Generator<Finding> {
  const [raster, zones] = [sceneFile("tiled_deflate.tif"), sceneFile("counties.geojson")];
  const [table, estimatedTable, csv, estimatedCsv, outlined] = timeProcesses(
    [
      areaframe("count", raster, "--zones", zones, "--zone-id", "zone"),
      acreage(raster, zones, "table"),
      count(raster, zones),
      acreage(raster, zones),
      acreage(raster, zones, "json"),
    ],
    rounds,
  );
  const { rows } = JSON.parse(outlined.output) as { rows: EstimateRow[] };
  const mapped = rows.find(({ area, estimator }) => area === null && estimator === "pixel-count");
  assertAgree("the hectares that acreage finds mapped", Number(mapped?.estimate), pixelsIn(csv, "1") * 0.09);
  yield multiple("time of acreage with 300 segments over count", estimatedTable, table);
  yield multiple("the same, both as CSV", estimatedCsv, csv);
  yield multiple("acreage as JSON, with the outlines, over count", outlined, csv);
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
  yield* againstRasterio();
  yield* againstPlainCount();
  yield* acreageAgainstCount();
  yield realMap();
};
