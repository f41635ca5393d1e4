/** Coordinate systems from the keys of a GeoTIFF (OGC GeoTIFF standard 1.1, annexes B and C). */
import { printable } from "@areaframe/base";
import { type Crs, crsFromProjString, ellipsoidParts, foldName, projParts, Unsupported } from "./crs.ts";
import { crsFromCode, onDatum } from "./epsg.ts";
import { checkMethod, projectionParts } from "./methods.ts";
import { attempt, readCrs, usable } from "./parse-crs.ts";

/** The keys by name, as `getGeoKeys` of geotiff.js gives them. */
export type GeoKeys = Readonly<Record<string, unknown>>;

const userDefined = 32767;
const metresPerUnit = new Map([
  [9001, 1],
  [9002, 0.3048],
  [9003, 1200 / 3937],
  [9036, 1000],
]);
const greenwich = 8901;
/** The major axis and inverse flattening. */
const ellipsoids = new Map([
  [7004, [6377397.155, 299.1528128]],
  [7008, [6378206.4, 294.978698213898]],
  [7019, [6378137, 298.257222101]],
  [7022, [6378388, 297]],
  [7024, [6378245, 298.3]],
  [7030, [6378137, 298.257223563]],
]);

/** For each code of ProjCoordTransGeoKey, the projection and what it takes beside its meridian and false origin. */
const methods = new Map([
  [1, "Transverse_Mercator lat_0 k"],
  [2, "Modified_Alaska_Transverse_Mercator"],
  [3, "Hotine_Oblique_Mercator lat_0 alpha gamma k"],
  [4, "Laborde_Oblique_Mercator lat_0 alpha k"],
  [5, "Rosenmund_Oblique_Mercator"],
  [6, "Spherical_Oblique_Mercator"],
  [7, "Mercator lat_0 lat_1 k"],
  [8, "Lambert_Conformal_Conic lat_0 lat_1 lat_2"],
  [9, "Lambert_Conformal_Conic lat_0 k"],
  [10, "Lambert_Azimuthal_Equal_Area lat_0"],
  [11, "Albers lat_0 lat_1 lat_2"],
  [12, "Azimuthal_Equidistant lat_0"],
  [13, "Equidistant_Conic lat_0 lat_1 lat_2"],
  [14, "Stereographic lat_0 k"],
  [15, "Polar_Stereographic lat_0 lat_1 k"],
  [16, "Oblique_Stereographic lat_0 k"],
  [17, "Equirectangular lat_0 lat_1"],
  [18, "Cassini lat_0"],
  [19, "Gnomonic lat_0"],
  [20, "Miller_Cylindrical"],
  [21, "Orthographic"],
  [22, "Polyconic lat_0"],
  [23, "Robinson"],
  [24, "Sinusoidal"],
  [25, "Van_der_Grinten"],
  [26, "New_Zealand_Map_Grid lat_0"],
  [27, "Transverse_Mercator_South_Orientated lat_0 k"],
  [28, "Cylindrical_Equal_Area lat_1"],
  [9815, "Hotine_Oblique_Mercator_Azimuth_Center lat_0 alpha gamma k"],
]);

/** The keys that may hold each parameter. Writers disagree on which origin a projection has. */
const parameterKeys: Record<string, string[]> = {
  lat_0: ["FalseOriginLat", "NatOriginLat", "CenterLat"],
  lon_0: ["FalseOriginLong", "NatOriginLong", "CenterLong", "StraightVertPoleLong"],
  lat_1: ["StdParallel1"],
  lat_2: ["StdParallel2"],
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

function statedEllipsoid(keys: GeoKeys): number[] | undefined {
  const major = numberAt(keys, "GeogSemiMajorAxis");
  if (!major) return ellipsoids.get(codeAt(keys, "GeogEllipsoid") ?? 0);
  const minor = numberAt(keys, "GeogSemiMinorAxis") ?? major;
  return [major, numberAt(keys, "GeogInvFlattening") || (minor === major ? 0 : major / (major - minor))];
}

/** The geographic system, which is beneath any projection. */
async function baseOf(keys: GeoKeys): Promise<Crs> {
  // EPSG numbers a geographic system 2000 below its datum.
  const datum = codeAt(keys, "GeogGeodeticDatum");
  const code = codeAt(keys, "GeographicType") ?? (datum && datum > 6000 ? datum - 2000 : undefined);
  const listed = code ? await attempt(crsFromCode(code)) : undefined;
  const [major, flattening] = statedEllipsoid(keys) ?? [];
  if (listed && !(listed instanceof Unsupported) && listed.geographic) {
    // A sphere that is given beside the code of WGS 84 comes first, as in GDAL.
    const isSphere = major && !flattening && !listed.definition.includes("+a=");
    if (!isSphere || !("GeogSemiMinorAxisGeoKey" in keys || "GeogInvFlatteningGeoKey" in keys)) return listed;
  }
  const pm = numberAt(keys, "GeogPrimeMeridianLong");
  if (!major) throw listed instanceof Unsupported ? listed : new Unsupported("names no ellipsoid");
  if (pm === undefined && (codeAt(keys, "GeogPrimeMeridian") ?? greenwich) !== greenwich)
    throw new Unsupported("does not give the longitude of its prime meridian");
  // GDAL and ArcGIS name a datum that has no code in the citation.
  const names = ["Datum", "GCS Name"].map((key) =>
    foldName(new RegExp(`${key} = ([^|]*)`).exec(String(keys.GeogCitationGeoKey))?.[1] ?? ""),
  );
  const shift = Array.from((keys.GeogTOWGS84GeoKey ?? []) as ArrayLike<number>);
  const definition = `+proj=longlat ${ellipsoidParts(major, flattening)} ${projParts({ pm: pm || undefined })}`;
  return onDatum("", definition.trim(), names, shift.some(Boolean) ? shift.join() : undefined);
}

function unitOf(keys: GeoKeys): number | undefined {
  return metresPerUnit.get(numberAt(keys, "ProjLinearUnits") ?? 0) ?? numberAt(keys, "ProjLinearUnitSize");
}

function projectionFrom(keys: GeoKeys, unit: number): string {
  const conversion = codeAt(keys, "Projection") ?? 0;
  const zone = conversion % 100;
  if (conversion > 16000 && conversion <= 16160 && zone >= 1 && zone <= 60)
    return `+proj=utm +zone=${zone}${conversion > 16100 ? " +south" : ""}`;
  const [method, ...names] = methods.get(numberAt(keys, "ProjCoordTrans") ?? 0)?.split(" ") ?? [];
  if (!method) throw new Unsupported("names no projection that is known");
  checkMethod(method);
  const values = Object.fromEntries(["lon_0", ...names].map((name) => [name, parameter(keys, name)]));
  if (method === "Mercator" && values.lat_1) values.lat_0 = values.k = undefined;
  if (method === "Polar_Stereographic") values.lat_1 ||= undefined;
  const [x_0, y_0] = ["x_0", "y_0"].map((name) => (parameter(keys, name) ?? 0) * unit);
  return projectionParts(method, { ...values, x_0, y_0 });
}

async function fromParameters(keys: GeoKeys, projected: boolean): Promise<Crs> {
  const unit = unitOf(keys) ?? (numberAt(keys, "ProjLinearUnits") ? undefined : 1);
  if (!unit) throw new Unsupported(`has the unit ${numberAt(keys, "ProjLinearUnits")}`);
  if (![9102, 9122].includes(codeAt(keys, "GeogAngularUnits") ?? 9102))
    throw new Unsupported("does not count in degrees");
  const projection = projected ? projectionFrom(keys, unit) : "+proj=longlat";
  const base = await baseOf(keys);
  const scale = projected && unit !== 1 ? ` +to_meter=${unit}` : "";
  const definition = base.definition.replace("+proj=longlat", projection) + scale;
  return usable(crsFromProjString(printable(definition), definition, base.datum));
}

/** A listed system in the unit that the file names, which overrides the system's own. */
function withUnit(crs: Crs, unit: number | undefined): Crs {
  const written = / \+to_meter=(\S+)/.exec(crs.definition);
  const own = Number(written?.[1] ?? 1);
  if (crs.geographic || !unit || !(Math.abs(unit / own - 1) > 1e-9)) return crs;
  const definition = `${crs.definition.replace(written?.[0] ?? "", "")} +to_meter=${unit}`;
  return crsFromProjString(`${crs.name} in units of ${unit} m`, definition, crs.datum);
}

/** The system of a GeoTIFF, or `undefined` if its keys give none. It throws `Unsupported`. */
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
  const isCoded = code && (projected || model || !esri);
  const readings = [
    isCoded && (async () => withUnit(await crsFromCode(code), unitOf(keys))),
    // Its keys have no way to say that Web Mercator treats the ellipsoid as a sphere.
    projected && /Web.Mercator|Pseudo.Mercator/i.test(citation) && (() => crsFromCode(3857)),
    esri && (() => readCrs(esri)),
    (projected ? hasProjection : !esri && Object.keys(keys).some((key) => key.startsWith("Geog"))) &&
      (() => fromParameters(keys, projected)),
  ];
  let refusal: Unsupported | undefined;
  for (const reading of readings) {
    const crs = reading && (await attempt(reading()));
    if (crs instanceof Unsupported) refusal ??= crs;
    else if (crs) return crs;
  }
  if (refusal) throw refusal;
  return undefined;
}
