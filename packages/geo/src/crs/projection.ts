/** All that touches proj4. It is imported on demand, since most jobs do without it. */
import { AreaframeError, type Warn } from "@areaframe/base";
import proj4 from "proj4";
import type { Crs } from "./crs.ts";
import { hiddenShift } from "./exceptions.ts";

/** Moves a point. Both coordinates are NaN where it has no place in the target. */
export type Transform = (x: number, y: number) => { x: number; y: number };

/** The parts of proj4's projection object that are read here. */
export interface Projection {
  names: string[];
  a: number;
  es: number;
  to_meter?: number;
  lat1?: number;
  lat_ts?: number;
  axis: string;
  datumCode?: string;
  datum: { datum_type: number; datum_params?: number[] };
  init(): void;
}

/** One is not a map, and the others land kilometres from where GDAL puts them. */
const unsupported = ["geocent", "mill", "ortho", "vandg"];
const gridShift = 3;
const noDatum = 5;
const nowhere = { x: Number.NaN, y: Number.NaN };
/** The mean shift of NAD27 in the conterminous United States (EPSG transformation 1173). */
const meanNad27 = "+proj=longlat +ellps=clrk66 +towgs84=-8,160,176";

function build(definition: string): Projection {
  return new proj4.Proj(definition) as unknown as Projection;
}

/** Puts right what proj4 reads otherwise than GDAL does, as a comparison over the EPSG systems showed. */
function mend(projection: Projection, { definition }: Crs): void {
  const isWkt = !definition.startsWith("+");
  const is = (name: string): boolean => projection.names.includes(name);
  const shift = !shiftOf(projection) && hiddenShift(/\bDATUM\s*\[\s*"([^"]*)"/.exec(definition)?.[1] ?? "");
  if (shift) projection.datum = build(`+proj=longlat +ellps=GRS80 +towgs84=${shift}`).datum;
  // proj4 may swap axes as WKT lists them, but files ignore that order. Only westings and southings count.
  if (isWkt && !/^(ws|sw)/.test(projection.axis)) projection.axis = "enu";
  if (is("krovak") && /"X_Scale",\s*1/.test(definition)) projection.axis = "swu";
  if (is("eqc")) projection.es = 0;
  else if (is("merc") || is("cea")) projection.lat_ts ??= (isWkt && projection.lat1) || 0;
  else return;
  projection.init();
}

/** A new projection object, or `undefined` if proj4 cannot work with the system. */
export function projectionOf(crs: Crs): Projection | undefined {
  try {
    const projection = build(crs.definition);
    mend(projection, crs);
    const { names, a, es, to_meter = 1 } = projection;
    const isSupported =
      names.includes("longlat") === crs.geographic && !names.some((name) => unsupported.includes(name));
    // Bounds that any model of the Earth keeps, and that keep the halving of edges finite.
    const isEarth =
      a > 6e6 && a < 7e6 && es >= 0 && es < 0.1 && (crs.geographic || (to_meter > 1e-4 && to_meter < 1e4));
    return isSupported && isEarth ? projection : undefined;
  } catch {
    return undefined;
  }
}

export function requireProjection(crs: Crs): Projection {
  const projection = projectionOf(crs);
  if (projection) return projection;
  const message = `The coordinate system ${crs.name} is not supported. Reproject the file with ogr2ogr or gdalwarp.`;
  throw new AreaframeError("input", message);
}

function shiftOf({ datum }: Projection): number[] | undefined {
  return datum.datum_type !== noDatum && datum.datum_params?.some(Boolean) ? datum.datum_params : undefined;
}

/** Whether latitudes and longitudes are those of WGS 84 to about two metres. Spheres borrow them by custom. */
function isModern(projection: Projection): boolean {
  const { a, es } = projection;
  const isGrs80 = Math.abs(a - 6378137) < 0.5 && Math.abs(es - 0.00669438) < 1e-8;
  return (isGrs80 || es === 0) && !shiftOf(projection);
}

/** Chooses the datum shift between two projections, by changing them, and says what it may cost. */
function settleDatums(ends: [Crs, Projection][], warn: Warn): void {
  const [source, target] = ends.map(([, projection]) => projection);
  const needsGrid = ends.map(
    ([, { datum, datumCode }]) => datum.datum_type === gridShift || /4267|1927|nad27/i.test(`${datumCode}`),
  );
  const sameEllipsoid = Math.abs(source.a - target.a) < 0.01 && Math.abs(source.es - target.es) < 1e-9;
  const shifts = [shiftOf(source), shiftOf(target)];
  const sameShift = [0, 1, 2].every((i) => shifts[0]?.[i] === shifts[1]?.[i]);
  const oneUnstated = !isModern(source) && !isModern(target) && !(shifts[0] && shifts[1]);
  if ((isModern(source) && isModern(target)) || (sameEllipsoid && (sameShift || oneUnstated))) {
    source.datum.datum_type = target.datum.datum_type = noDatum;
    return;
  }
  const move = `${ends[0][0].name} and ${ends[1][0].name} have different datums`;
  const remedy = "If that matters, reproject the polygons first with ogr2ogr";
  ends.forEach(([crs, projection], end) => {
    if (isModern(projection)) projection.datum = build("WGS84").datum;
    else if (needsGrid[end] && Math.abs(projection.a - 6378206.4) < 0.01) {
      if (!shifts[end]) projection.datum = build(meanNad27).datum;
      warn(
        "datum-grid-missing",
        `${move}, and the grid that NAD27 needs is not included. A mean shift was used, which is good to about 10 m in the conterminous United States and worse elsewhere. ${remedy} and PROJ's grids.`,
      );
    } else if (shifts[end]) {
      warn(
        "datum-shift-approximate",
        `${move}. One shift was used for the whole of ${crs.name}, so borders may be off by a few metres, and by far more for some old datums. ${remedy} and PROJ's grids.`,
      );
    } else {
      projection.datum.datum_type = noDatum;
      warn(
        "datum-shift-unknown",
        `${move}, and no shift is known for ${crs.name}. None was made, so borders may be off by hundreds of metres. ${remedy}, or name the system by its EPSG code.`,
      );
    }
  });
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

export function transformBetween(from: Crs, to: Crs, warn: Warn): Transform {
  const ends = [from, to].map((crs): [Crs, Projection] => [crs, requireProjection(crs)]);

  settleDatums(ends, warn);
  return connect(ends[0][1], ends[1][1]);
}

/** To longitude and latitude on the system's own datum. */
export function unproject(crs: Crs): Transform {
  const [source, target] = [requireProjection(crs), build("WGS84")];

  source.datum.datum_type = noDatum;
  return connect(source, target);
}
