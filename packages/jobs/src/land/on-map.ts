import { AreaframeError, quote, type Warn } from "@areaframe/base";
import { metresInDegree, reprojectPolygons } from "@areaframe/geo/crs";
import { boundsOf, wrapLongitudes } from "@areaframe/geo/polygons";
import { cornersOf, type RasterMap } from "@areaframe/geo/raster";
import type { ZoneLayer } from "@areaframe/geo/zonal";
import type { BareZones } from "../shared/zones.ts";

/** How far a reprojected edge may stray, in the map's units: a thousandth of a pixel, kept within 1 to 30 mm. */
function toleranceOf({ transform, crs }: RasterMap): number {
  const metres = crs.geographic ? metresInDegree : 1;
  const pixel = Math.hypot(transform[1], transform[4]) * metres;
  return Math.max(0.001, Math.min(pixel / 1000, 0.03)) / metres;
}

/** West, south, east and north of the map in the zones' system, rounded outward. */
async function mapExtentIn({ crs }: BareZones, map: RasterMap): Promise<number[]> {
  const [west, south, east, north] = boundsOf(cornersOf(map));
  const frame = {
    coordinates: Float64Array.of(west, south, east, south, east, north, west, north),
    ringStarts: Int32Array.of(0, 4),
    polygonStarts: Int32Array.of(0, 1),
    featureStarts: Int32Array.of(0, 1),
  };
  const scale = crs.geographic ? 100 : 1;
  const { coordinates } = await reprojectPolygons(frame, map.crs, crs, 0.1 / scale, () => {});
  return boundsOf(coordinates).map(
    (value, i) => (i < 2 ? Math.floor(value * scale - 1) : Math.ceil(value * scale + 1)) / scale,
  );
}

/** A failure to reproject, with the file, the feature's id, and a command that keeps what lies near the map. */
async function misfit(
  { code, message, place }: AreaframeError,
  zones: BareZones,
  map: RasterMap,
): Promise<AreaframeError> {
  const { name: file, ids } = zones;
  const { row } = place;
  if (row === undefined) return new AreaframeError(code, `${file}: ${message}`, { ...place, file });
  const id = ids.names[ids.codes[row - 1]];
  const named =
    id === String(row) ? message : message.replace(/^Feature \d+/, (start) => `${start} (${quote(id)})`);
  const extent = await mapExtentIn(zones, map).catch(() => ["WEST", "SOUTH", "EAST", "NORTH"]);
  const remedy = `If they are, keep only the features near the map: ogr2ogr -spat ${extent.join(" ")} near.gpkg FILE (add -clipsrc spat_extent if this one reaches the map too).`;
  return new AreaframeError(code, `${file}: ${named} ${remedy}`, { ...place, file });
}

/** The zones in the map's coordinate system. */
export async function onMap(zones: BareZones, map: RasterMap, warn: Warn): Promise<ZoneLayer> {
  const { name, ids } = zones;
  const polygons = await reprojectPolygons(zones.polygons, zones.crs, map.crs, toleranceOf(map), warn).catch(
    async (error) => {
      throw error instanceof AreaframeError ? await misfit(error, zones, map) : error;
    },
  );
  if (!map.crs.geographic) return { name, polygons, zoneOfFeature: ids.codes };
  // A map may run from 0° to 360°, or across the antimeridian.
  const [west, , east] = boundsOf(cornersOf(map));
  const seam = west >= -180 && east <= 180 ? -180 : (west + east) / 2 - 180;
  return { name, polygons: wrapLongitudes(polygons, seam), zoneOfFeature: ids.codes };
}

function extentOf(coordinates: ArrayLike<number>): string {
  const [west, south, east, north] = boundsOf(coordinates).map((value) => Number(value.toPrecision(7)));
  return `x ${west} to ${east} and y ${south} to ${north}`;
}

/** The error for a layer of which no polygon touches the map. */
export function missesMap(zones: BareZones, moved: ZoneLayer, map: RasterMap): AreaframeError {
  const { name, polygons, crs } = zones;
  if (polygons.coordinates.length === 0)
    return new AreaframeError("input", `${name} holds no polygon. Give a layer that has some.`, {
      file: name,
    });
  const own =
    polygons === moved.polygons ? "" : ` (${extentOf(polygons.coordinates)} in their own ${crs.name})`;
  const message = `No polygon of ${name} touches ${map.name}. In ${map.crs.name}, the map spans ${extentOf(cornersOf(map))}, and the polygons ${extentOf(moved.polygons.coordinates)}${own}. Check that they are of the same place, and the coordinate system of each.`;
  return new AreaframeError("input", message, { file: name });
}
