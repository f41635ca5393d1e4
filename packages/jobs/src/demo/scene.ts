/** The files of a simulated wheat survey over real counties, as a user would have them. */
import type { CountRow, InputFile } from "@areaframe/base";
import { Random } from "@areaframe/core/statistics";
import { longitudeLatitude, parseCrs, reprojectPolygons } from "@areaframe/geo/crs";
import { boundsOf, layerFromGeoJson, type PolygonSet } from "@areaframe/geo/polygons";
import { writeGeoTiff } from "@areaframe/geo/raster";
import { rowsToCsv } from "@areaframe/tables/write";
import { polygonCentroid, polygonContains } from "d3-polygon";
import type { Feature } from "geojson";
import { findJob } from "../catalog.ts";
import { runJob } from "../run-job.ts";
import { type County, kansasCounties } from "./counties.ts";
import {
  addCloud,
  classes,
  type Landscape,
  sectionMetres,
  sectionsPerBlock,
  simulateLandscape,
  strata,
} from "./landscape.ts";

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

type Point = [number, number];

/** The north-west corner of the grid of sections, in the map's system. */
interface Origin {
  west: number;
  north: number;
}

const albers = 5070;
const ignore = (): void => {};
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
  const counted = await runJob(findJob("count"), {
    raster: raster("ground.tif", landscape.ground),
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

/** A grid of whole blocks over the counties, and their borders in sections from its corner. */
async function layOutSections(
  counties: County[],
): Promise<{ origin: Origin; columns: number; rows: number; borders: Point[][] }> {
  const collection = { type: "FeatureCollection", features: counties };
  const { polygons } = await layerFromGeoJson("counties", collection, { option: "areas", warn: ignore });
  const projected = await reprojectPolygons(
    polygons,
    longitudeLatitude,
    await parseCrs(`EPSG:${albers}`),
    10,
    ignore,
  );
  const block = sectionMetres * sectionsPerBlock;
  const [west, south, east, north] = boundsOf(projected.coordinates).map(
    (edge, i) => (i < 2 ? Math.floor : Math.ceil)(edge / block) * block,
  );
  const borders = ringsOf(projected).map((ring) =>
    ring.map(([x, y]): Point => [(x - west) / sectionMetres, (north - y) / sectionMetres]),
  );
  return {
    origin: { west, north },
    columns: (east - west) / sectionMetres,
    rows: (north - south) / sectionMetres,
    borders,
  };
}

function ringsOf({ coordinates, ringStarts }: PolygonSet): Point[][] {
  return Array.from(ringStarts.subarray(1), (end, ring) =>
    Array.from({ length: end - ringStarts[ring] }, (_, i): Point => {
      const at = 2 * (ringStarts[ring] + i);
      return [coordinates[at], coordinates[at + 1]];
    }),
  );
}

function cornersOf([left, top]: Point, [right, bottom]: Point): Point[] {
  return [
    [left, top],
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
}

function rectangle({ west, north }: Origin, from: Point, to: Point, properties: object): Feature {
  const ring = cornersOf(from, to).map(([x, y]) => [west + x * sectionMetres, north - y * sectionMetres]);
  return { type: "Feature", properties, geometry: { type: "Polygon", coordinates: [ring] } };
}

/** A rectangle for each run of blocks in one stratum. */
function strataFeatures({ columns, rows, stratumAt }: Landscape, origin: Origin): Feature[] {
  const features: Feature[] = [];
  for (let row = 0; row < rows; row += sectionsPerBlock) {
    for (let start = 0, end = sectionsPerBlock; start < columns; end += sectionsPerBlock) {
      if (end < columns && stratumAt(end, row) === stratumAt(start, row)) continue;
      const stratum = strata[stratumAt(start, row)].name;
      features.push(rectangle(origin, [start, row], [end, row + sectionsPerBlock], { stratum }));
      start = end;
    }
  }
  return features;
}

/** A stratified random sample of the sections inside the counties, each with its true hectares of wheat. */
function survey(
  { columns, rows, side, stratumAt, ground }: Landscape,
  origin: Origin,
  borders: Point[][],
  sampleSizes: readonly number[],
  random: Random,
): Feature[] {
  const sections = Array.from(
    { length: columns * rows },
    (_, i): Point => [i % columns, Math.floor(i / columns)],
  );
  const inside = sections.filter(([x, y]) =>
    cornersOf([x, y], [x + 1, y + 1]).every((corner) =>
      borders.some((border) => polygonContains(border, corner)),
    ),
  );
  const chosen = sampleSizes.flatMap((count, stratum) => {
    const frame = inside.filter(([x, y]) => stratumAt(x, y) === stratum);
    return random.sample(frame.length, count).map((i) => frame[i]);
  });
  return chosen.map(([x, y], i) => {
    let pixels = 0;
    for (let row = y * side; row < (y + 1) * side; row++) {
      const start = (row * columns + x) * side;
      pixels += ground.subarray(start, start + side).filter((value) => value === classes.wheat).length;
    }
    const wheat = (pixels * (sectionMetres / side) ** 2) / 10_000;
    return rectangle(origin, [x, y], [x + 1, y + 1], { segment: i + 1, wheat });
  });
}

function geoJsonFile(name: string, features: Feature[], epsg?: number): InputFile {
  const crs = epsg ? `"crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::${epsg}"}},` : "";
  const lines = features.map((feature) => JSON.stringify(feature)).join(",\n");
  return {
    name,
    bytes: new TextEncoder().encode(`{"type":"FeatureCollection",${crs}"features":[\n${lines}\n]}\n`),
  };
}
