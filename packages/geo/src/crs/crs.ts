/** A coordinate system, as plain data. Coordinates are in the order of GIS files: longitude or easting first. */
export interface Crs {
  /** What messages call it, such as "EPSG:5070" or "NAD83 / Conus Albers". */
  name: string;
  /** A PROJ string. */
  definition: string;
  /** Whether coordinates are degrees of longitude and latitude. */
  geographic: boolean;
  /** The folded name of its datum, if that is known and is not taken as WGS 84. Many datums share an ellipsoid. */
  datum?: string;
}

/** WGS 84 in longitude and latitude: the system of RFC 7946 GeoJSON. */
export const longitudeLatitude: Crs = {
  name: "EPSG:4326",
  definition: "+proj=longlat +datum=WGS84",
  geographic: true,
};

/** Along the equator, and near enough along a meridian. */
export const metresInDegree = 111_320;
export const squareMetresInHectare = 10_000;

export const nad27 = "northamerican1927";

/** Why a system cannot be used. The message goes on from "it", as in `uses the projection "Fuller"`. */
export class Unsupported extends Error {
  /** The system's own name, where it is known. */
  title?: string;

  constructor(message: string, title?: string) {
    super(message);
    this.title = title;
  }
}

export function crsFromProjString(name: string, definition: string, datum?: string): Crs {
  const geographic = /\+proj=(longlat|latlong|lonlat|latlon)\b/.test(definition);
  return datum ? { name, definition, geographic, datum } : { name, definition, geographic };
}

/** A name as all forms of WKT would agree on it. */
export function foldName(name: string): string {
  return name.toLowerCase().replace(/^(d|gcs)_|[^a-z0-9]/g, "");
}

/** Parts of a PROJ string. Twelve digits are a few micrometres, and hide how each writer rounds. */
export function projParts(values: Record<string, number | string | true | undefined>): string {
  const parts = Object.entries(values).flatMap(([key, value]) => {
    if (value === undefined) return [];
    if (value === true) return `+${key}`;
    return `+${key}=${typeof value === "number" ? Number(value.toPrecision(12)) : value}`;
  });
  return parts.join(" ");
}

/** An ellipsoid as parts of a PROJ string. A sphere's inverse flattening is 0. */
export function ellipsoidParts(a: number, rf: number): string {
  if (a === 6378137 && Math.abs(rf - 298.2572229) < 1e-5)
    return rf > 298.2572229 ? "+ellps=WGS84" : "+ellps=GRS80";
  return projParts(rf ? { a, rf } : { a, b: a });
}
