/** PROJ strings that users and files give. proj4 passes over what it does not know, so that is refused here. */
import { printable, quote } from "@areaframe/base";
import { type Crs, crsFromProjString, nad27, Unsupported } from "./crs.ts";
import { namedProjections } from "./methods.ts";

const otherProjections = "longlat latlong lonlat latlon utm etmerc geos ob_tran qsc tpers".split(" ");
const numeric =
  `lat_0 lat_1 lat_2 lat_ts lon_0 lon_1 lon_2 lonc lon_wrap alpha gamma azi tilt h h_0 k k_0 x_0 y_0 zone
  a b rf R to_meter o_lat_p o_lon_p`.split(/\s+/);
const worded =
  `proj datum ellps towgs84 nadgrids pm units axis south no_uoff no_off czech approx over R_A sweep
  o_proj`.split(/\s+/);
/** These say nothing of a place on the map. */
const idle = "no_defs wktext type title vunits vto_meter geoidgrids geoid_crs north".split(" ");

export function readProjString(text: string, name = printable(text)): Crs {
  const given = new Map<string, string | undefined>();
  for (const word of text.replace(/\s*=\s*/g, "=").split(/\s+|(?<![=e])(?=\+[a-z])/i)) {
    const [key, value] = word.replace(/^\+/, "").split("=");
    // As in PROJ, the first counts.
    if (key && !given.has(key)) given.set(key, value);
  }
  const projection = given.get("proj") ?? "";
  if (!namedProjections.has(projection) && !otherProjections.includes(projection))
    throw new Unsupported(projection ? `uses the projection ${quote(projection)}` : "has no +proj");
  if (given.has("f")) given.set("rf", String(1 / Number(given.get("f")))).delete("f");
  if (given.has("a") && !["b", "rf", "ellps", "datum"].some((key) => given.has(key)))
    given.set("b", given.get("a"));
  const parts = [...given].flatMap(([key, value]) => {
    if (idle.includes(key)) return [];
    const part = value === undefined ? `+${key}` : `+${key}=${value}`;
    const numbers = value?.split(",").map((number) => Number(number || undefined)) ?? [];
    const count = key === "towgs84" ? [3, 7] : numeric.includes(key) ? [1] : undefined;
    if (count ? !count.includes(numbers.length) || !numbers.every(Number.isFinite) : !worded.includes(key))
      throw new Unsupported(`has the parameter ${quote(part)}`);
    return count ? `+${key}=${numbers}` : part;
  });
  const isNad27 = /^NAD27$/i.test(given.get("datum") ?? "") || /conus/.test(given.get("nadgrids") ?? "");
  return crsFromProjString(name, parts.join(" "), isNad27 ? nad27 : undefined);
}
