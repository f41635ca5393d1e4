import type * as z from "zod";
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
