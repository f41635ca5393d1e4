/** The files of a simulated wheat survey over real counties, as a user would have them. */
import type { CountRow, InputFile } from "@areaframe/base";
import { Random } from "@areaframe/core/statistics";
import { writeGeoTiff } from "@areaframe/geo/raster";
import { findJob } from "@areaframe/jobs/framework/catalog";
import { runJob } from "@areaframe/jobs/framework/run-job";
import { rowsToCsv } from "@areaframe/tables/write";
import { polygonCentroid } from "d3-polygon";
import type { Feature } from "geojson";
import { kansasCounties } from "./counties.ts";
import { addCloud, classes, sectionMetres, simulateLandscape } from "./landscape.ts";
import { albers, layOutSections, strataFeatures, survey } from "./sections.ts";

export interface ScenePlan {
  counties: readonly string[];
  /** Pixels along a section's side, a multiple of 4. */
  side: number;
  /** The segments to survey in each stratum. */
  sampleSizes: readonly number[];
  seed: number;
}

export interface Scene {
  files: InputFile[];
  /** The hectares of wheat on the simulated ground. */
  truth: { county: string; wheat: number }[];
}

const colors = new Map<number, [number, number, number]>([
  [classes.sorghum, [255, 158, 12]],
  [classes.wheat, [165, 112, 0]],
  [classes.fallow, [191, 191, 119]],
  [classes.grass, [232, 255, 191]],
]);

export async function simulateScene(plan: ScenePlan): Promise<Scene> {
  const random = new Random(plan.seed);
  const counties = kansasCounties(plan.counties);
  const { origin, columns, rows, borders } = await layOutSections(counties);
  const landscape = simulateLandscape(random, columns, rows, plan.side);
  addCloud(landscape, polygonCentroid(borders[borders.length - 1]), 3);
  const raster = (name: string, pixels: Uint8Array): InputFile => {
    const size = {
      width: columns * plan.side,
      height: rows * plan.side,
      pixelSize: sectionMetres / plan.side,
    };
    return {
      name,
      bytes: writeGeoTiff({ ...origin, ...size, pixels, epsg: albers, nodata: classes.cloud, colors }),
    };
  };
  const areas = geoJsonFile("counties.geojson", counties);
  const ground = raster("simulated-ground.tif", landscape.ground);
  const counted = await runJob(findJob("count"), {
    raster: ground,
    zones: areas,
    zoneId: "county",
    classes: classes.wheat,
  });
  const truth = (counted.rows as CountRow[]).map(({ zone, hectares }) => ({
    county: zone,
    wheat: Math.round(hectares),
  }));
  const files = [
    raster("simulated-map.tif", landscape.map),
    ground,
    areas,
    geoJsonFile("simulated-strata.geojson", strataFeatures(landscape, origin), albers),
    geoJsonFile(
      "simulated-segments.geojson",
      survey(landscape, origin, borders, plan.sampleSizes, random),
      albers,
    ),
    { name: "simulated-truth.csv", bytes: new TextEncoder().encode(rowsToCsv(truth)) },
  ];
  return { files, truth };
}

function geoJsonFile(name: string, features: Feature[], epsg?: number): InputFile {
  const crs = epsg ? `"crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::${epsg}"}},` : "";
  const lines = features.map((feature) => JSON.stringify(feature)).join(",\n");
  return {
    name,
    bytes: new TextEncoder().encode(`{"type":"FeatureCollection",${crs}"features":[\n${lines}\n]}\n`),
  };
}
