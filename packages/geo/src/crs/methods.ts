/** Projections and their parameters, by the names that EPSG, GDAL and Esri give them. */
import { quote } from "@areaframe/base";
import { foldName, projParts, Unsupported } from "./crs.ts";

/** By the names of `parameters`, in degrees and metres. */
export type Values = Record<string, number | undefined>;

function byAlias<Value>(entries: [Value, string][]): Map<string, Value> {
  return new Map(entries.flatMap(([value, names]) => names.split(/\s+/).map((name) => [name, value])));
}

const parameters = byAlias([
  [
    "lat_0",
    `latitudeoforigin latitudeofcenter latitudeofnaturalorigin latitudeoffalseorigin latitudeofprojectioncentre`,
  ],
  [
    "lon_0",
    `centralmeridian longitudeofcenter longitudeoforigin longitudeofnaturalorigin longitudeoffalseorigin
    longitudeofprojectioncentre`,
  ],
  ["lat_1", "standardparallel1 latitudeof1ststandardparallel latitudeofstandardparallel"],
  ["lat_2", "standardparallel2 latitudeof2ndstandardparallel"],
  [
    "k",
    `scalefactor scalefactoratnaturalorigin scalefactoroninitialline scalefactoratprojectioncentre
    scalefactoronpseudostandardparallel ellipsoidscalingfactor`,
  ],
  ["x_0", "falseeasting eastingatfalseorigin eastingatprojectioncentre"],
  ["y_0", "falsenorthing northingatfalseorigin northingatprojectioncentre"],
  ["alpha", "azimuth azimuthofinitialline azimuthatprojectioncentre colatitudeofconeaxis"],
  ["gamma", "rectifiedgridangle anglefromrectifiedtoskewgrid xyplanerotation"],
  ["lat_p", "pseudostandardparallel1 latitudeofpseudostandardparallel"],
  ["h_0", "height projectionplaneoriginheight"],
  ["x_scale", "xscale"],
  ["y_scale", "yscale"],
  ["option", "option"],
  ["a", "semimajor"],
  ["b", "semiminor"],
]);

/** What is left out of a PROJ string, as it is the default. */
const neutral: Values = { lat_0: 0, lon_0: 0, x_0: 0, y_0: 0, k: 1 };

/** The projection, the parameters that it takes beside its central meridian and false origin, and any flag. */
const methods = byAlias([
  ["tmerc lat_0 k", "transversemercator gausskruger transversemercatorcomplex"],
  ["tmerc lat_0 k +south", "transversemercatorsouthorientated"],
  [
    "lcc lat_0 lat_1 lat_2 k",
    `lambertconformalconic lambertconformalconic1sp lambertconformalconic2sp lambertconicconformal1sp
    lambertconicconformal2sp lambertconicconformal2spmichigan lambertconformalconic2spbelgium
    lambertconicconformal2spbelgium`,
  ],
  ["aea lat_0 lat_1 lat_2", "albers albersconicequalarea albersequalarea"],
  ["eqdc lat_0 lat_1 lat_2", "equidistantconic"],
  ["laea lat_0", "lambertazimuthalequalarea lambertazimuthalequalareaspherical"],
  ["aeqd lat_0", "azimuthalequidistant modifiedazimuthalequidistant"],
  ["merc lat_0 lat_1 k", "mercator mercator1sp mercator2sp mercatorvarianta mercatorvariantb"],
  ["merc lat_1 +web", "mercatorauxiliarysphere popularvisualisationpseudomercator"],
  ["cea lat_1", "cylindricalequalarea lambertcylindricalequalarea lambertcylindricalequalareaspherical"],
  ["cea lat_1 +behrmann", "behrmann"],
  ["eqc lat_0 lat_1", "equirectangular equidistantcylindrical equidistantcylindricalspherical platecarree"],
  ["stere lat_0 k", "stereographic"],
  [
    "stere lat_0 lat_1 k +polar",
    `polarstereographic polarstereographicvarianta polarstereographicvariantb stereographicnorthpole
    stereographicsouthpole`,
  ],
  ["sterea lat_0 k", "obliquestereographic doublestereographic"],
  [
    "omerc lat_0 alpha gamma k +no_uoff",
    `hotineobliquemercator hotineobliquemercatorvarianta hotineobliquemercatorazimuthnaturalorigin
    rectifiedskeworthomorphicnaturalorigin`,
  ],
  [
    "omerc lat_0 alpha gamma k",
    `hotineobliquemercatorazimuthcenter hotineobliquemercatorvariantb rectifiedskeworthomorphiccenter
    obliquemercator`,
  ],
  ["somerc lat_0 k", "swissobliquecylindrical"],
  ["labrd lat_0 alpha k", "labordeobliquemercator"],
  ["krovak lat_0 alpha gamma lat_p k x_scale y_scale", "krovak krovaknorthorientated"],
  ["cass lat_0", "cassini cassinisoldner"],
  ["poly lat_0", "polyconic americanpolyconic"],
  ["nzmg lat_0", "newzealandmapgrid"],
  ["col_urban lat_0 h_0", "colombiaurban igacplanocartesiano"],
  ["gnom lat_0", "gnomonic"],
  ["bonne lat_0 lat_1", "bonne"],
  ["sinu", "sinusoidal"],
  ["moll", "mollweide"],
  ["robin", "robinson"],
  ["eqearth", "equalearth"],
  ["eck2", "eckertii"],
  ["eck4", "eckertiv"],
  ["eck6", "eckertvi"],
  ["wag4", "wagneriv"],
  ["hammer", "hammeraitoff"],
  ["crast", "crasterparabolic"],
  ["qua_aut", "quarticauthalic"],
  ["igh", "interruptedgoodehomolosine"],
  ["igh option", "goodehomolosine"],
]);

/** The projections that have a name in WKT, as PROJ calls them. */
export const namedProjections = new Set(Array.from(methods.values(), (method) => method.split(" ")[0]));

/** What `Values` calls a parameter, and how it is measured. */
export function parameterOf(name: string): { key?: string; kind: "angle" | "length" | "plain" } {
  const key = parameters.get(foldName(name));
  if (/^(lat_|lon_|alpha|gamma)/.test(key ?? "")) return { key, kind: "angle" };
  return { key, kind: /^[xy]_0/.test(key ?? "") ? "length" : "plain" };
}

export function checkMethod(name: string): void {
  if (!methods.has(foldName(name))) throw new Unsupported(`uses the projection ${quote(name)}`);
}

function isAbout(value: number | undefined, expected: number): boolean {
  return value === undefined || Math.abs(value - expected) < 1e-6;
}

type Parts = Parameters<typeof projParts>[0];

/** What PROJ calls otherwise, or wants spelt out. `undefined` for a form of the projection that is not supported. */
function respelt(proj: string, flag: string | undefined, name: string, values: Values): Parts | undefined {
  const { lat_0 = 0, lon_0, lat_1, lat_2, k = 1, alpha, gamma, x_0 = 0, y_0 = 0 } = values;
  const scaledAt = (latitude?: number): Parts => ({ lat_1: undefined, lat_ts: latitude || undefined });
  switch (proj) {
    case "tmerc":
      if (flag) return x_0 || y_0 ? undefined : { axis: "wsu" };
      return k < 0 ? { k: -k, x_0: -x_0, y_0: -y_0, axis: "wsu" } : {};
    case "lcc":
    case "aea":
    case "eqdc": {
      const parallels = [lat_1 ?? lat_0, lat_2 ?? lat_1 ?? lat_0];
      return { lat_1: Math.min(...parallels), lat_2: Math.max(...parallels) };
    }
    case "merc":
      // Old versions of GDAL wrote the standard parallel as the latitude of origin.
      return (lat_0 && lat_1) || ((lat_0 || lat_1) && k !== 1)
        ? undefined
        : { ...scaledAt(lat_1 || lat_0), lat_0: undefined };
    case "cea":
    case "eqc":
      return scaledAt(lat_1 ?? (flag === "behrmann" ? 30 : 0));
    case "stere": {
      const latitude = lat_1 ?? values.lat_0 ?? (/south/i.test(name) ? -90 : 90);
      if (!flag) return {};
      if (isAbout(Math.abs(latitude), 90)) return { ...scaledAt(), lat_0: Math.sign(latitude) * 90 };
      return k === 1 && latitude ? { ...scaledAt(latitude), lat_0: Math.sign(latitude) * 90 } : undefined;
    }
    case "omerc":
      if (alpha === undefined) return undefined;
      if (!flag && isAbout(alpha, 90) && isAbout(gamma, 90))
        return { proj: "somerc", alpha: undefined, gamma: undefined };
      return { lon_0: undefined, lonc: lon_0 ?? 0, gamma: gamma ?? alpha };
    case "bonne":
      return lat_0 && lat_1 ? undefined : { lat_0: undefined, lat_1: lat_1 ?? lat_0 };
    case "labrd":
      return { alpha: undefined, azi: alpha };
    case "krovak": {
      // Esri turns the axes by these three. The cone itself is fixed in proj4.
      const turn = [values.x_scale, values.y_scale, gamma].join();
      const isKnown = [",,", "1,1,0", "-1,1,90"].includes(turn);
      if (!isKnown || !isAbout(alpha, 30.2881397) || !isAbout(values.lat_p, 78.5)) return undefined;
      const used = {
        alpha: undefined,
        gamma: undefined,
        lat_p: undefined,
        x_scale: undefined,
        y_scale: undefined,
      };
      return { ...used, axis: turn === "1,1,0" ? "swu" : undefined };
    }
    case "igh":
      return /^interrupted/i.test(name) || values.option === 1 ? { option: undefined } : undefined;
    default:
      return {};
  }
}

/** Whether the projection takes the ellipsoid as a sphere, as Web Mercator does. */
export function isWebMercator(name: string): boolean {
  return methods.get(foldName(name))?.endsWith("+web") ?? false;
}

/**
 * A projection as parts of a PROJ string. A parameter that it does not take is refused, unless it changes nothing:
 * `written` gives its name in the file.
 */
export function projectionParts(name: string, values: Values, written: Record<string, string> = {}): string {
  checkMethod(name);
  const [proj, ...words] = (methods.get(foldName(name)) as string).split(" ");
  const flag = words.find((word) => word.startsWith("+"))?.slice(1);
  const keys = ["lon_0", ...words.filter((word) => !word.startsWith("+")), "x_0", "y_0"];
  for (const [key, value] of Object.entries(values)) {
    if (!keys.includes(key) && value !== undefined && value !== (neutral[key] ?? 0))
      throw new Unsupported(
        `gives the projection ${quote(name)} the parameter ${quote(written[key] ?? key)}`,
      );
  }
  const changes = respelt(proj, flag, name, values);
  if (!changes) throw new Unsupported(`uses an uncommon form of the projection ${quote(name)}`);
  const parts: Parts = { proj, ...Object.fromEntries(keys.map((key) => [key, values[key]])), ...changes };
  for (const key of Object.keys(neutral)) if (parts[key] === neutral[key]) parts[key] = undefined;
  if (flag === "no_uoff") parts[flag] = true;
  return projParts(parts);
}
