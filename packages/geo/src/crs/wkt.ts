/** From WKT (version 1, version 2 or Esri's) to a PROJ string. Whatever would move a point is used or refused. */
import { quote } from "@areaframe/base";
import { ellipsoidParts, foldName, projParts, Unsupported } from "./crs.ts";
import { checkMethod, isWebMercator, parameterOf, projectionParts, type Values } from "./methods.ts";
import { allOf, oneOf, type WktNode } from "./wkt-tree.ts";

/** The horizontal part of a system. */
export interface Translation {
  /** Without a datum shift. */
  definition: string;
  /** What may tell its datum: the datum's name, then the code and name of its geographic system. */
  datumNames: string[];
  /** The shift to WGS 84 that the text states. */
  shift?: string;
  hasAxes: boolean;
}

const projected = ["PROJCS", "PROJCRS", "PROJECTEDCRS"];
const geographic = ["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS"];
const wrappers = ["COMPD_CS", "COMPOUNDCRS", "HVCOORDSYS", "BOUNDCRS", "SOURCECRS", "COORDINATEMETADATA"];
const units = ["UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"];

/** The system itself, or the part of a compound or bound one that is not vertical. */
export function horizontalOf(node: WktNode): WktNode {
  const inner = wrappers.includes(node.keyword) && oneOf(node, ...projected, ...geographic, ...wrappers);
  return inner ? horizontalOf(inner) : node;
}

/** The EPSG or Esri code that a node gives itself. */
export function codeIn(node: WktNode | undefined): number | undefined {
  const id = allOf(node, "AUTHORITY", "ID").find(({ values }) => /^(EPSG|ESRI)$/i.test(values[0]));
  return Number(id?.values[1]) || undefined;
}

function numberIn(node: WktNode, index: number): number {
  const value = Number(node.values[index] || undefined);
  if (Number.isFinite(value)) return value;
  throw new Unsupported(`gives no number for ${quote(node.values[0] ?? node.keyword)}`);
}

/** The size of a node's unit, in metres or radians. WKT 2 may give it with each axis. */
function unitIn(node: WktNode | undefined): number | undefined {
  const unit = oneOf(node, ...units) ?? oneOf(oneOf(node, "AXIS"), ...units);
  return unit && numberIn(unit, 1);
}

/** Degrees in a unit of this many radians, which writers round. */
function degreesIn(radians = Math.PI / 180): number {
  const degrees = (radians * 180) / Math.PI;
  return [1, 0.9].find((exact) => Math.abs(degrees / exact - 1) < 1e-6) ?? degrees;
}

/** The shift of WKT 1's TOWGS84, or of a bound system's transformation. */
function shiftIn(root: WktNode, datum: WktNode): string | undefined {
  const stated = oneOf(datum, "TOWGS84");
  const bound =
    oneOf(root, "ABRIDGEDTRANSFORMATION") ?? oneOf(oneOf(root, "BOUNDCRS"), "ABRIDGEDTRANSFORMATION");
  const method = oneOf(bound, "METHOD")?.values[0] ?? "";
  let numbers = stated?.values.map((_, index) => numberIn(stated, index)) ?? [];
  if (/^(Geocentric translations|Position Vector|Coordinate Frame)/i.test(method)) {
    const turn = /^Coordinate Frame/i.test(method) ? -1 : 1;
    numbers = allOf(bound, "PARAMETER")
      .map((parameter) => numberIn(parameter, 1))
      .map((value, index) => (index < 3 ? value : index < 6 ? turn * value : (value - 1) * 1e6));
  }
  if (!numbers.some(Boolean)) return undefined;
  const length = numbers.slice(3).some(Boolean) ? 7 : 3;
  return Array.from({ length }, (_, index) => Number((numbers[index] ?? 0).toFixed(8))).join();
}

/** Files put easting first whatever the order here, so only westings and southings count. */
function axesOf(system: WktNode): string | undefined {
  const axes = allOf(system, "AXIS").map(({ values }) => values[1]?.[0].toLowerCase());
  const pair = `${axes[0]}${axes[1]}`;
  return /^(ws|sw|wn|nw|es|se)$/.test(pair) ? `${pair}u` : undefined;
}

function projectionIn(system: WktNode, base: WktNode, shape: [number, number]): string {
  const conversion = oneOf(system, "CONVERSION") ?? system;
  const method = oneOf(conversion, "PROJECTION", "METHOD")?.values[0] ?? "";
  checkMethod(method);
  const metres = unitIn(system) ?? 1;
  const values: Values = {};
  const written: Record<string, string> = {};
  for (const parameter of allOf(conversion, "PARAMETER")) {
    const [name] = parameter.values;
    const { key = foldName(name), kind } = parameterOf(name);
    const own = unitIn(parameter);
    const size =
      kind === "angle" ? degreesIn(own ?? unitIn(base)) : (own ?? (kind === "length" ? metres : 1));
    values[key] = numberIn(parameter, 1) * size;
    written[key] = name;
  }
  const { a, b, ...rest } = values;
  const isWeb =
    isWebMercator(method) ||
    (/^Mercator/i.test(method) &&
      (/Web.Mercator|Pseudo.Mercator|Google/i.test(system.values[0]) || codeIn(system) === 3857));
  // GeoTools, and so Earth Engine, give the figure that is projected as parameters, apart from the datum.
  const [major, minor] = [a ?? shape[0], b ?? (isWeb ? (a ?? shape[0]) : undefined)];
  const isSphere = minor === major;
  const ownMinor = shape[1] ? shape[0] * (1 - 1 / shape[1]) : shape[0];
  const isOwn = Math.abs(major - shape[0]) < 0.01 && Math.abs((minor ?? ownMinor) - ownMinor) < 0.01;
  if (!isOwn && !(isSphere && ellipsoidParts(...shape).startsWith("+ellps")))
    throw new Unsupported("projects another ellipsoid than that of its datum");
  // Versions of PROJ differ by kilometres on which sphere that means.
  if (shape[1] && /Equal Area \(Spherical/i.test(method))
    throw new Unsupported(`uses the projection ${quote(method)} on an ellipsoid`);
  const projection = projectionParts(method, rest, written);
  const axis = projection.includes("+axis") ? undefined : axesOf(system);
  const ellipsoid = isOwn ? ellipsoidParts(...shape) : ellipsoidParts(major, 0);
  return `${projection} ${ellipsoid} ${projParts({ axis, to_meter: metres === 1 ? undefined : metres })}`;
}

/** The PROJ string that GDAL adds where WKT 1 cannot say all, and then prefers. */
export function extensionIn(system: WktNode): string | undefined {
  return allOf(system, "EXTENSION").find(({ values }) => values[0] === "PROJ4")?.values[1];
}

export function translateWkt(root: WktNode): Translation {
  const system = horizontalOf(root);
  const isProjected = projected.includes(system.keyword);
  const base = isProjected ? oneOf(system, "GEOGCS", "BASEGEOGCRS", "BASEGEODCRS") : system;
  const isFlat =
    isProjected ||
    (geographic.includes(system.keyword) && !/cartesian/i.test(oneOf(system, "CS")?.values[0] ?? ""));
  const datum = oneOf(base, "DATUM", "GEODETICDATUM", "TRF", "ENSEMBLE");
  const ellipsoid = oneOf(datum, "SPHEROID", "ELLIPSOID");
  if (!isFlat || !base || !datum || !ellipsoid || oneOf(system, "DERIVINGCONVERSION"))
    throw new Unsupported("is neither a map projection nor longitude and latitude");
  if (!isProjected && degreesIn(unitIn(system)) !== 1) throw new Unsupported("does not count in degrees");
  const shape: [number, number] = [numberIn(ellipsoid, 1) * (unitIn(ellipsoid) ?? 1), numberIn(ellipsoid, 2)];
  const meridian = oneOf(base, "PRIMEM", "PRIMEMERIDIAN");
  // WKT 1 gives the meridian in degrees whatever the unit, except that some writers give Paris in grads.
  const written = meridian ? numberIn(meridian, 1) * degreesIn(unitIn(meridian)) : 0;
  const pm = Math.abs(written - 2.5969213) < 1e-7 ? written * 0.9 : written;
  const main = isProjected ? projectionIn(system, base, shape) : `+proj=longlat ${ellipsoidParts(...shape)}`;
  return {
    definition: `${main.trim()} ${projParts({ pm: pm || undefined })}`.trim(),
    datumNames: [datum.values[0], String(codeIn(base) ?? ""), base.values[0]].map((name) =>
      foldName(name ?? ""),
    ),
    shift: shiftIn(root, datum),
    hasAxes: allOf(system, "AXIS").length > 0,
  };
}
