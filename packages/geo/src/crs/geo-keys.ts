/** Coordinate systems from the keys of a GeoTIFF (OGC GeoTIFF standard 1.1, annexes B and C). */
import { printable } from "@areaframe/base";
import { type Crs, crsFromProjString } from "./crs.ts";
import { crsFromCode } from "./epsg.ts";
import { tryParseCrs, usable } from "./parse-crs.ts";

/** The keys by name, as `getGeoKeys` of geotiff.js gives them. */
export type GeoKeys = Readonly<Record<string, unknown>>;

const userDefined = 32767;
const metresPerUnit = new Map([
  [9001, 1],
  [9002, 0.3048],
  [9003, 1200 / 3937],
  [9036, 1000],
]);
const ellipsoids = new Map([
  [7008, "+ellps=clrk66"],
  [7019, "+ellps=GRS80"],
  [7022, "+ellps=intl"],
  [7030, "+ellps=WGS84"],
]);

/** For each code of ProjCoordTransGeoKey, the projection and the parameters it takes beside its false origin. */
const methods = new Map([
  [1, "tmerc lat_0 lon_0 k"],
  [3, "omerc lat_0 lonc alpha gamma k +no_uoff"],
  [7, "merc lon_0 lat_ts k"],
  [8, "lcc lat_0 lon_0 lat_1 lat_2"],
  [9, "lcc lat_0 lon_0 k"],
  [10, "laea lat_0 lon_0"],
  [11, "aea lat_0 lon_0 lat_1 lat_2"],
  [12, "aeqd lat_0 lon_0"],
  [13, "eqdc lat_0 lon_0 lat_1 lat_2"],
  [14, "stere lat_0 lon_0 k"],
  [15, "stere lon_0 k"],
  [16, "sterea lat_0 lon_0 k"],
  [17, "eqc lat_0 lon_0 lat_ts"],
  [18, "cass lat_0 lon_0"],
  [22, "poly lat_0 lon_0"],
  [24, "sinu lon_0"],
  [28, "cea lon_0 lat_ts"],
  [9815, "omerc lat_0 lonc alpha gamma k"],
]);
const polarStereographic = 15;

/** The keys that may hold each parameter. Writers disagree on which origin a projection has. */
const longitudeKeys = ["FalseOriginLong", "NatOriginLong", "CenterLong", "StraightVertPoleLong"];
const parameterKeys: Record<string, string[]> = {
  lat_0: ["FalseOriginLat", "NatOriginLat", "CenterLat"],
  lon_0: longitudeKeys,
  lonc: longitudeKeys,
  lat_1: ["StdParallel1"],
  lat_2: ["StdParallel2"],
  lat_ts: ["StdParallel1"],
  k: ["ScaleAtNatOrigin", "ScaleAtCenter"],
  alpha: ["AzimuthAngle"],
  gamma: ["RectifiedGridAngle"],
  x_0: ["FalseOriginEasting", "FalseEasting", "CenterEasting"],
  y_0: ["FalseOriginNorthing", "FalseNorthing", "CenterNorthing"],
};

function numberAt(keys: GeoKeys, name: string): number | undefined {
  const value = keys[`${name}GeoKey`];
  return typeof value === "number" ? value : undefined;
}

function codeAt(keys: GeoKeys, name: string): number | undefined {
  const code = numberAt(keys, name);
  return code && code !== userDefined ? code : undefined;
}

function parameter(keys: GeoKeys, name: string): number | undefined {
  const values = parameterKeys[name].map((key) => numberAt(keys, `Proj${key}`));
  return values.find(Boolean) ?? values.find((value) => value === 0);
}

/** The ellipsoid, datum and prime meridian, as parts of a PROJ string. */
async function datumOf(keys: GeoKeys): Promise<string | undefined> {
  // EPSG numbers a geographic system 2000 below its datum.
  const datum = codeAt(keys, "GeogGeodeticDatum");
  const code = codeAt(keys, "GeographicType") ?? (datum && datum > 6000 ? datum - 2000 : undefined);
  const listed = code ? await crsFromCode(code) : undefined;
  if (listed?.geographic) return listed.definition.replace("+proj=longlat ", "");
  const major = numberAt(keys, "GeogSemiMajorAxis");
  const flattening = numberAt(keys, "GeogInvFlattening");
  const shape = flattening ? `+rf=${flattening}` : `+b=${numberAt(keys, "GeogSemiMinorAxis") ?? major}`;
  const ellipsoid = major ? `+a=${major} ${shape}` : ellipsoids.get(codeAt(keys, "GeogEllipsoid") ?? 0);
  const shift = Array.from((keys.GeogTOWGS84GeoKey ?? []) as ArrayLike<number>);
  const meridian = numberAt(keys, "GeogPrimeMeridianLong");
  const rest = `${shift.length ? ` +towgs84=${shift}` : ""}${meridian ? ` +pm=${meridian}` : ""}`;
  return ellipsoid && ellipsoid + rest;
}

function unitOf(keys: GeoKeys): number | undefined {
  return metresPerUnit.get(numberAt(keys, "ProjLinearUnits") ?? 0) ?? numberAt(keys, "ProjLinearUnitSize");
}

function projectionFrom(keys: GeoKeys, unit: number): string | undefined {
  const conversion = codeAt(keys, "Projection") ?? 0;
  const zone = conversion % 100;
  if (conversion > 16000 && conversion <= 16160 && zone >= 1 && zone <= 60)
    return `+proj=utm +zone=${zone}${conversion > 16100 ? " +south" : ""}`;
  const method = numberAt(keys, "ProjCoordTrans") ?? 0;
  const [projection, ...names] = methods.get(method)?.split(" ") ?? [];
  if (!projection) return undefined;
  const parts = [...names, "x_0", "y_0"].flatMap((name) => {
    if (name.startsWith("+")) return name;
    const value = parameter(keys, name);
    return value === undefined ? [] : `+${name}=${name === "x_0" || name === "y_0" ? value * unit : value}`;
  });
  if (method === polarStereographic) {
    const latitude = parameter(keys, "lat_0") ?? 90;
    parts.push(`+lat_0=${latitude < 0 ? -90 : 90} +lat_ts=${latitude}`);
  }
  return `+proj=${projection} ${parts.join(" ")}`;
}

async function fromParameters(keys: GeoKeys, projected: boolean): Promise<Crs | undefined> {
  const unit = unitOf(keys) ?? (numberAt(keys, "ProjLinearUnits") ? undefined : 1);
  const inDegrees = [9102, 9122].includes(codeAt(keys, "GeogAngularUnits") ?? 9102);
  const datum = await datumOf(keys);
  if (!datum || !unit || !inDegrees) return undefined;
  const projection = projected ? projectionFrom(keys, unit) : "+proj=longlat";
  if (!projection) return undefined;
  const definition = `${projection} ${datum}${projected && unit !== 1 ? ` +to_meter=${unit}` : ""}`;
  return usable(crsFromProjString(printable(definition), definition));
}

/** A listed system in the unit that the file names, which overrides the system's own. */
function withUnit(crs: Crs, unit: number | undefined): Crs {
  const written = /\+(?:units|to_meter)=(\S+)/.exec(crs.definition);
  const own = { m: 1, ft: 0.3048, "us-ft": 1200 / 3937 }[written?.[1] ?? "m"] ?? Number(written?.[1]);
  if (crs.geographic || !unit || !(Math.abs(unit / own - 1) > 1e-9)) return crs;
  const definition = `${crs.definition.replace(written?.[0] ?? "", "")} +to_meter=${unit}`;
  return crsFromProjString(`${crs.name} in units of ${unit} m`, definition);
}

/** The system of a GeoTIFF, or `undefined` if its keys give none that is understood. */
export async function crsFromGeoKeys(geoKeys: GeoKeys | null | undefined): Promise<Crs | undefined> {
  const keys = geoKeys ?? {};
  const model = codeAt(keys, "GTModelType");
  const hasProjection = ["ProjectedCSType", "ProjCoordTrans", "Projection"].some((key) =>
    numberAt(keys, key),
  );
  const projected = model ? model === 1 : hasProjection;
  const code = codeAt(keys, projected ? "ProjectedCSType" : "GeographicType");
  const citation = [keys.PCSCitationGeoKey, keys.GTCitationGeoKey, keys.GeogCitationGeoKey].join("|");
  const esri = /ESRI PE String = ([^|]*\])/.exec(citation)?.[1];
  // Esri's files name the geographic system beneath a projection that only the citation describes.
  const listed = code && (projected || model || !esri) ? await crsFromCode(code) : undefined;
  if (listed) return withUnit(listed, unitOf(keys));
  // Its keys have no way to say that Web Mercator treats the ellipsoid as a sphere.
  if (projected && /Web.Mercator|Pseudo.Mercator/i.test(citation)) return crsFromCode(3857);
  if (esri) return (await tryParseCrs(esri)) ?? (projected ? fromParameters(keys, true) : undefined);
  return fromParameters(keys, projected);
}
