/** All that touches proj4. It is imported on demand, since most jobs do without it. */
import { AreaframeError, quote, type Warn } from "@areaframe/base";
import proj4 from "proj4";
import { type Crs, nad27, Unsupported } from "./crs.ts";
import { meanNad27, nad27ShiftAt, needsShift, type Placed } from "./datums.ts";

/** Moves a point. Both coordinates are NaN where it has no place in the target. */
export type Transform = (x: number, y: number) => { x: number; y: number };

/** The parts of proj4's projection object that are read here. */
export interface Projection {
  names: string[];
  a: number;
  es: number;
  to_meter?: number;
  from_greenwich?: number;
  axis: string;
  datum: { datum_type: number; datum_params?: number[]; a: number; es: number };
  init?(): void;
}

const noDatum = 5;
const nowhere = { x: Number.NaN, y: Number.NaN };

function build(definition: string): Projection {
  return new proj4.Proj(definition) as unknown as Projection;
}

function nad27Datum(shift: string): Projection["datum"] {
  return build(`+proj=longlat +ellps=clrk66 +towgs84=${shift}`).datum;
}

/** Builds a projection, putting right what proj4 reads otherwise than PROJ does, as scripts/crs-sweep shows. */
function buildAsProj({ definition, datum }: Crs): Projection {
  const has = (pattern: RegExp): boolean => pattern.test(definition);
  // proj4 takes a standard parallel of 0 as absent, and leaves that of cea without a default.
  let text = definition.replace(/(\+lat_[12])=0(?= |$)/g, "$1=1e-11").replace(" +R_A", "");
  if (has(/=cea\b/) && !has(/lat_ts/)) text += " +lat_ts=0";
  if (has(/=(e?tmerc|utm)\b/) && has(/\+R=|\+a=(\S+) \+b=\1/)) text += " +approx";
  const projection = build(text);
  if (datum === nad27 && !projection.datum.datum_params) projection.datum = nad27Datum(meanNad27);
  if (has(/\+R_A|=(eqc|eck6)\b/)) {
    const { a, es } = projection;
    const radius = has(/\+R_A/) ? a * (1 - es * (1 / 6 + es * (17 / 360 + (es * 67) / 3024))) : a;
    Object.assign(projection, { a: radius, b: radius, es: 0, e: 0, sphere: true }).init?.();
  }
  return projection;
}

/** The part of a PROJ string that names something which proj4 does not know, and so left at its default. */
function unknownName(
  definition: string,
  { datum, to_meter, from_greenwich }: Projection,
): string | undefined {
  const isDefault = datum.a === 6378137 && Math.abs(datum.es - 0.00669437999014) < 1e-13;
  const suspects = [
    isDefault && /\+ellps=(?!WGS84)\S*/i,
    isDefault && !datum.datum_params && /\+datum=\S*/,
    !to_meter && !/=(longlat|latlong)/.test(definition) && /\+units=(?!m\b)\S*/,
    Number.isNaN(from_greenwich) && /\+pm=(?!greenwich)\S*/i,
    /\+pm=[-\d.]+[^-\d.e ]\S*/,
    /=utm\b/.test(definition) && !/\+zone=([1-9]|[1-5]\d|60)\b/.test(definition) && /\+zone=\S*|\+proj=utm/,
    // proj4 drops it in the equatorial aspect.
    /=stere\b/.test(definition) && !/\+lat_0=(?!0( |$))/.test(definition) && /\+y_0=(?!0( |$))\S*/,
  ];
  return suspects.map((pattern) => (pattern ? pattern.exec(definition)?.[0] : undefined)).find(Boolean);
}

/** A new projection object. It throws `Unsupported` if proj4 cannot work with the system. */
export function projectionOf(crs: Crs): Projection {
  let projection: Projection;
  try {
    projection = buildAsProj(crs);
  } catch {
    throw new Unsupported("has parameters that make no projection");
  }
  const unknown = unknownName(crs.definition, projection);
  if (unknown) throw new Unsupported(`has the parameter ${quote(unknown)}`);
  const { a, es, to_meter = 1 } = projection;
  // Bounds that any model of the Earth keeps, and that keep the halving of edges finite.
  if (!(a > 6e6 && a < 7e6 && es >= 0 && es < 0.1)) throw new Unsupported("is not of the Earth");
  if (!crs.geographic && !(to_meter > 1e-4 && to_meter < 1e6))
    throw new Unsupported(`has a unit of ${to_meter} m`);
  return projection;
}

export function requireProjection(crs: Crs): Projection {
  try {
    return projectionOf(crs);
  } catch (error) {
    const message = `The coordinate system ${crs.name} is not supported: it ${(error as Error).message}. Reproject the file with ogr2ogr or gdalwarp.`;
    throw new AreaframeError("input", message);
  }
}

function placed(crs: Crs, { datum }: Projection): Placed {
  const shift = datum.datum_params?.some(Boolean) ? datum.datum_params : undefined;
  return { crs, a: datum.a, es: datum.es, shift };
}

function connect(source: Projection, target: Projection): Transform {
  const turned = source.axis !== "enu" || target.axis !== "enu";
  const move = proj4.transform as unknown as (...values: unknown[]) => ReturnType<Transform> | undefined;
  return (x, y) => {
    try {
      const point = move(source, target, { x, y }, turned);
      return point && Number.isFinite(point.x) && Number.isFinite(point.y) ? point : nowhere;
    } catch {
      return nowhere;
    }
  };
}

/** The central meridian of EPSG:31300, whose method turns the cone by 29″. PROJ leaves that out, and so do we. */
const belgianVariant = "+lon_0=4.35693972222";

function warnOfDisputed(ends: Crs[], warn: Warn): void {
  const [disputed, both] = ends.filter(({ definition }) => definition.includes(belgianVariant));
  if (!disputed || both) return;
  warn(
    "projection-disputed",
    `${disputed.name} was read as GDAL reads it, which is about 750 m from EPSG's own definition. If the file did not come from GDAL, name its system as EPSG:31370.`,
  );
}

/** `bounds` are the west, south, east and north of what will be moved, by which a regional shift is chosen. */
export function transformBetween(from: Crs, to: Crs, warn: Warn, bounds?: number[]): Transform {
  const projections = [requireProjection(from), requireProjection(to)];
  const ends = [placed(from, projections[0]), placed(to, projections[1])];
  warnOfDisputed([from, to], warn);
  const isShifted = needsShift(ends[0], ends[1], warn);
  projections.forEach((projection, end) => {
    if (!isShifted) projection.datum.datum_type = noDatum;
    else if (!ends[end].shift) projection.datum = build("WGS84").datum;
    else if (bounds && ends[end].crs.datum === nad27 && `${ends[end].shift}` === meanNad27) {
      const toDegrees = unproject(from);
      const corners = [0, 2].flatMap((x) => [1, 3].map((y) => toDegrees(bounds[x], bounds[y])));
      projection.datum = nad27Datum(nad27ShiftAt(corners));
    }
  });
  return connect(projections[0], projections[1]);
}

/** To longitude and latitude on the system's own datum. */
export function unproject(crs: Crs): Transform {
  const [source, target] = [requireProjection(crs), build("WGS84")];
  source.datum.datum_type = noDatum;
  return connect(source, target);
}
