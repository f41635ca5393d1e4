import { AreaframeError, flagOf } from "@areaframe/base";
import { type Crs, longitudeLatitude, Unsupported } from "../crs/crs.ts";
import { mendModis } from "../crs/modis.ts";
import { attempt, parseCrs, readCrs, refusalOf, reprojectRemedy } from "../crs/parse-crs.ts";
import type { LayerOptions, RawLayer } from "./layer.ts";
import { boundsOf, encloses } from "./rings.ts";

const latitudeFirst = "+axis=neu";

async function statedCrs(raw: RawLayer, options: LayerOptions): Promise<Crs | undefined> {
  const option = `${options.option}Crs`;
  if (options.crs !== undefined) return parseCrs(options.crs, { option });
  const flag = flagOf(option);
  let refusal: string | undefined;
  for (const text of raw.statedCrs) {
    const crs = await attempt(readCrs(text));
    if (!(crs instanceof Unsupported)) return mendModis(crs, { file: raw.name, flag }, options.warn);
    if (!refusal || crs.title) refusal = refusalOf(text, crs);
  }
  if (!refusal) return undefined;
  const message = `${raw.name}: the ${refusal} If that is not its system, give the right one with ${flag}. Otherwise reproject the file: ${reprojectRemedy}`;
  throw new AreaframeError("input", message, { file: raw.name, option });
}

function swapAxes(coordinates: Float64Array): void {
  for (let at = 0; at < coordinates.length; at += 2) {
    const first = coordinates[at];
    coordinates[at] = coordinates[at + 1];
    coordinates[at + 1] = first;
  }
}

/** The layer's system, checked against its coordinates. They are swapped in place if it puts latitude first. */
export async function settleCrs(raw: RawLayer, options: LayerOptions): Promise<Crs> {
  const stated = await statedCrs(raw, options);
  let crs = stated ?? longitudeLatitude;
  if (crs.definition.includes(latitudeFirst)) {
    swapAxes(raw.polygons.coordinates);
    crs = { ...crs, definition: crs.definition.replace(latitudeFirst, "").trim() };
  }
  if (!crs.geographic) return crs;

  const option = `${options.option}Crs`;
  const flag = flagOf(option);
  const bounds = boundsOf(raw.polygons.coordinates);
  if (encloses([-360.001, -90.001, 360.001, 90.001], bounds)) {
    if (!stated && !raw.defaultsToDegrees) {
      const message = `${raw.name} names no coordinate system, and was taken as longitude and latitude (EPSG:4326). If it is not, give its system with ${flag}.`;
      options.warn("crs-assumed", message);
    }
    return crs;
  }
  const [west, south, east, north] = bounds.map((value) => Number(value.toPrecision(8)));
  const claim = stated ? `is said to be in degrees (${crs.name})` : "names no coordinate system";
  const remedy = encloses([-90, -180, 90, 180], bounds)
    ? `Latitude seems to come first: if so, add ${flag} "${longitudeLatitude.definition} ${latitudeFirst}".`
    : `They look projected: give their system with ${flag}, as in ${flag} EPSG:5070.`;
  const message = `${raw.name} ${claim}, but its coordinates (x ${west} to ${east}, y ${south} to ${north}) are not longitude and latitude. ${remedy}`;
  throw new AreaframeError("input", message, { file: raw.name, option });
}
