import type { Crs } from "./crs.ts";
import type { Transform } from "./projection.ts";

/** How a system lies on its ellipsoid. */
export interface Ground {
  /** In metres. */
  semiMajorAxis: number;
  squaredEccentricity: number;
  /** The nominal length of a unit; for degrees, along the equator. */
  metresPerUnit: number;
  /** Whether a square unit has the same ground area everywhere. */
  equalArea: boolean;
  toLongitudeLatitude: Transform;
}

/** Square metres on the ellipsoid for a square unit: a constant, or a function of the place that is NaN off the globe. */
export type AreaScale = number | ((x: number, y: number) => number);

export const radiansPerDegree = Math.PI / 180;
const wgs84 = { semiMajorAxis: 6378137, squaredEccentricity: 0.0066943799901413165 };
const unmoved: Transform = (x, y) => ({ x, y });
/** The projections that keep areas on an ellipsoid. */
const equalAreaNames = ["aea", "laea", "cea", "sinu", "eqearth", "bonne"];
/** Those that keep them only on a sphere, and that the edge of a world map cuts. */
const sphericalEqualArea = /\+proj=(moll|igh|eck[246]|wag4|hammer|qua_aut|crast)\b/;

function isPlainModern({ definition }: Crs): boolean {
  return (
    /\+(datum=WGS84|ellps=(GRS80|WGS84))/.test(definition) &&
    !/\+(to_meter|units=(?!m\b)|axis|R_A|(rf|[abR])=)/.test(definition)
  );
}

function isPlainEqualArea(crs: Crs): boolean {
  return isPlainModern(crs) && equalAreaNames.some((name) => crs.definition.startsWith(`+proj=${name} `));
}

export async function groundOf(crs: Crs): Promise<Ground> {
  const degree = wgs84.semiMajorAxis * radiansPerDegree;
  if (crs.geographic && isPlainModern(crs))
    return { ...wgs84, metresPerUnit: degree, equalArea: false, toLongitudeLatitude: unmoved };
  const { requireProjection, unproject } = await import("./projection.ts");
  const { a, es, names, to_meter } = requireProjection(crs);
  return {
    // Systems on a sphere, such as Web Mercator and the MODIS grid, project the latitudes of WGS 84.
    ...(es > 0 ? { semiMajorAxis: a, squaredEccentricity: es } : wgs84),
    metresPerUnit: crs.geographic ? degree : (to_meter ?? 1),
    equalArea: es > 0 && names.some((name) => equalAreaNames.includes(name)),
    toLongitudeLatitude: crs.geographic ? unmoved : unproject(crs),
  };
}

/** A place on the ellipsoid in Earth-centred coordinates, which have no seam at the poles or the antimeridian. */
function inSpace(ground: Ground, x: number, y: number): number[] {
  const place = ground.toLongitudeLatitude(x, y);
  const longitude = place.x * radiansPerDegree;
  const latitude = place.y * radiansPerDegree;
  const normal = ground.semiMajorAxis / Math.sqrt(1 - ground.squaredEccentricity * Math.sin(latitude) ** 2);
  const fromAxis = normal * Math.cos(latitude);
  const height = normal * (1 - ground.squaredEccentricity) * Math.sin(latitude);
  return [fromAxis * Math.cos(longitude), fromAxis * Math.sin(longitude), height];
}

/** The area scale of a system. For a projection it is the Jacobian, by central differences over a kilometre. */
export async function groundAreaScale(crs: Crs): Promise<AreaScale> {
  if (isPlainEqualArea(crs)) return 1;
  const ground = await groundOf(crs);
  const { semiMajorAxis, squaredEccentricity, metresPerUnit } = ground;
  if (ground.equalArea) return metresPerUnit ** 2;
  if (crs.geographic) {
    const atEquator = (semiMajorAxis * radiansPerDegree) ** 2 * (1 - squaredEccentricity);
    return (_, y) => {
      const latitude = Math.max(-90, Math.min(90, y)) * radiansPerDegree;
      return (atEquator * Math.cos(latitude)) / (1 - squaredEccentricity * Math.sin(latitude) ** 2) ** 2;
    };
  }
  if (sphericalEqualArea.test(crs.definition)) {
    const { a } = (await import("./projection.ts")).requireProjection(crs);
    const atEquator = ((semiMajorAxis * metresPerUnit) / a) ** 2 * (1 - squaredEccentricity);
    return (x, y) => {
      const latitude = ground.toLongitudeLatitude(x, y).y * radiansPerDegree;
      return atEquator / (1 - squaredEccentricity * Math.sin(latitude) ** 2) ** 2;
    };
  }
  const step = 500 / metresPerUnit;
  const difference = (from: number[], to: number[]): number[] => to.map((value, i) => value - from[i]);
  return (x, y) => {
    const [a, b, c] = difference(inSpace(ground, x - step, y), inSpace(ground, x + step, y));
    const [d, e, f] = difference(inSpace(ground, x, y - step), inSpace(ground, x, y + step));
    return Math.hypot(b * f - c * e, c * d - a * f, a * e - b * d) / (2 * step) ** 2;
  };
}
