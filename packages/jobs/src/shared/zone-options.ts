import type * as z from "zod";
import type { Options } from "../framework/job.ts";
import * as field from "../framework/schema/fields.ts";

export type ZoneOptions<Option extends string> = Record<
  `${Option}Crs` | `${Option}Layer`,
  z.ZodOptional<z.ZodString>
>;

/** The companions of a polygon option, which `readZones` obeys: for "zones", `zonesCrs` and `zonesLayer`. */
export function zoneOptions<const Option extends string>(option: Option): ZoneOptions<Option> {
  const crs = `the coordinate system of the ${option}, such as EPSG:5070 (default: the file's own)`;
  const layer = `the layer of ${option} in a GeoPackage or zip that holds several`;
  return {
    [`${option}Crs`]: field.text("CRS", crs).optional(),
    [`${option}Layer`]: field.text("NAME", layer).optional(),
  } as ZoneOptions<Option>;
}

/** For `Job.needs`, in the jobs that take strata as polygons. */
export const strataNeeds = {
  strata: ["stratumId"],
  stratumId: ["strata"],
  strataCrs: ["strata"],
  strataLayer: ["strata"],
};

/** The polygons of `count` and `average`, which `readCountedZones` reads. */
export const countedZoneOptions = {
  areas: field.polygons('the polygons to work in (default: the whole map, as the zone "all")').optional(),
  areaId: field.column("areas", "the field that names each area").optional(),
  zones: field.polygons("the same as --areas").optional(),
  zoneId: field.column("zones", "the same as --area-id, with --zones").optional(),
  strata: field.polygons("polygons that divide the areas into strata").optional(),
  stratumId: field.column("strata", "the field that names each stratum").optional(),
};

export type CountedZoneOptions = Options<typeof countedZoneOptions>;

export const countedZoneFiles = {
  ...zoneOptions("areas"),
  ...zoneOptions("zones"),
  ...zoneOptions("strata"),
};

export const countedZoneNeeds = {
  areas: ["areaId"],
  areaId: ["areas"],
  areasCrs: ["areas"],
  areasLayer: ["areas"],
  zones: ["zoneId"],
  zoneId: ["zones"],
  zonesCrs: ["zones"],
  zonesLayer: ["zones"],
  ...strataNeeds,
};
