/** A coordinate system, as plain data. Coordinates are in the order of GIS files: longitude or easting first. */
export interface Crs {
  /** What messages call it, such as "EPSG:5070" or "NAD83 / Conus Albers". */
  name: string;
  /** A PROJ string or WKT. */
  definition: string;
  /** Whether coordinates are degrees of longitude and latitude. */
  geographic: boolean;
}

/** WGS 84 in longitude and latitude: the system of RFC 7946 GeoJSON. */
export const longitudeLatitude: Crs = {
  name: "EPSG:4326",
  definition: "+proj=longlat +datum=WGS84",
  geographic: true,
};

export function crsFromProjString(name: string, definition: string): Crs {
  return { name, definition, geographic: /\+proj=(longlat|latlong|lonlat|latlon)\b/.test(definition) };
}
