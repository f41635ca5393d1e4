/** The grid of sections over the counties, and the strata and segments that are cut from it. */
import type { Random } from "@areaframe/core/statistics";
import { longitudeLatitude, parseCrs, reprojectPolygons } from "@areaframe/geo/crs";
import { boundsOf, layerFromGeoJson, type PolygonSet } from "@areaframe/geo/polygons";
import { polygonContains } from "d3-polygon";
import type { Feature } from "geojson";
import type { County } from "./counties.ts";
import { classes, type Landscape, sectionMetres, sectionsPerBlock, strata } from "./landscape.ts";

type Point = [number, number];

/** The north-west corner of the grid of sections, in the map's system. */
interface Origin {
  west: number;
  north: number;
}

export const albers = 5070;
const ignore = (): void => {};

/** A grid of whole blocks over the counties, and their borders in sections from its corner. */
export async function layOutSections(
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
export function strataFeatures({ columns, rows, stratumAt }: Landscape, origin: Origin): Feature[] {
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
export function survey(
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
