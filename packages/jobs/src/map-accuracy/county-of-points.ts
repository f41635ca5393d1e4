/** The county that holds each point, by the rule that counts the map: where the centre of its pixel lies. */
import { toWorld } from "@areaframe/geo/points";
import { boundsOf, type PolygonSet } from "@areaframe/geo/polygons";
import type { RasterMap } from "@areaframe/geo/raster";
import type { ZoneLayer } from "@areaframe/geo/zonal";
import type { LabelRow } from "./label-rows.ts";

/** By the even-odd rule over a polygon's rings. */
function holds(
  { coordinates, ringStarts, polygonStarts }: PolygonSet,
  polygon: number,
  x: number,
  y: number,
): boolean {
  let isInside = false;
  for (let ring = polygonStarts[polygon]; ring < polygonStarts[polygon + 1]; ring++) {
    const end = 2 * ringStarts[ring + 1];
    for (let at = 2 * ringStarts[ring], before = end - 2; at < end; before = at, at += 2) {
      const [fromY, toY] = [coordinates[before + 1], coordinates[at + 1]];
      if (fromY >= y === toY >= y) continue;
      const along = (y - fromY) / (toY - fromY);
      if (coordinates[before] + along * (coordinates[at] - coordinates[before]) > x) isInside = !isInside;
    }
  }
  return isInside;
}

/** Each row's county, which is the first of those that overlap there. `spend` is told of the work. */
export function findCounties(
  rows: readonly LabelRow[],
  { polygons, zoneOfFeature }: ZoneLayer,
  { transform }: RasterMap,
  spend: (steps: number) => void,
): (number | undefined)[] {
  const { coordinates, ringStarts, polygonStarts, featureStarts } = polygons;
  const places = rows.map(({ pixel }): { x: number; y: number; county?: number } => {
    const [column, row] = pixel ?? [Number.NaN, Number.NaN];
    const [x, y] = toWorld(transform, column + 0.5, row + 0.5);
    return { x, y, county: undefined };
  });
  for (let feature = 0; feature + 1 < featureStarts.length; feature++) {
    for (let polygon = featureStarts[feature]; polygon < featureStarts[feature + 1]; polygon++) {
      const [from, to] = [polygon, polygon + 1].map((own) => ringStarts[polygonStarts[own]]);
      const [west, south, east, north] = boundsOf(coordinates.subarray(2 * from, 2 * to));
      const near = places.filter(
        ({ x, y, county }) => x >= west && x <= east && y >= south && y <= north && county === undefined,
      );
      spend((places.length + near.length * (to - from)) / 4);
      for (const place of near)
        if (holds(polygons, polygon, place.x, place.y)) place.county = zoneOfFeature[feature];
    }
  }
  return places.map(({ county }) => county);
}
