/** The equal-area projections of world maps that proj4 lacks, from d3. Like PROJ, they take the Earth as a sphere. */
import {
  geoCrasterRaw,
  geoEckert2Raw,
  geoEckert4Raw,
  geoHammerRaw,
  geoHomolosineRaw,
  geoWagner4Raw,
  type RawProjection,
} from "d3-geo-projection";
import proj4 from "proj4";

interface Point {
  x: number;
  y: number;
}

/** What proj4 sets on a projection, in metres and radians. */
interface Settings {
  a: number;
  long0: number;
  x0: number;
  y0: number;
}

const degree = Math.PI / 180;

/** The eastern edge and central meridian of each of Goode's lobes, in degrees (Goode 1925). */
const lobes = {
  north: [
    [-40, -100],
    [Infinity, 30],
  ],
  south: [
    [-100, -160],
    [-20, -60],
    [80, 20],
    [Infinity, 140],
  ],
};

/** The lobes meet on the equator, where x is the longitude, so one test serves both ways. */
function meridianAt(x: number, y: number): number {
  return degree * (lobes[y >= 0 ? "north" : "south"].find(([edge]) => x <= edge * degree)?.[1] ?? 0);
}

const homolosine: RawProjection = Object.assign(
  (longitude: number, latitude: number): [number, number] => {
    const meridian = meridianAt(longitude, latitude);
    const [x, y] = geoHomolosineRaw(longitude - meridian, latitude);
    return [x + meridian, y];
  },
  {
    invert(x: number, y: number): [number, number] {
      const meridian = meridianAt(x, y);
      const [longitude, latitude] = geoHomolosineRaw.invert(x - meridian, y);
      return [longitude + meridian, latitude];
    },
  },
);

const raws: Record<string, RawProjection> = {
  igh: homolosine,
  eck2: geoEckert2Raw,
  eck4: geoEckert4Raw,
  wag4: geoWagner4Raw,
  hammer: geoHammerRaw(2, 2),
  qua_aut: geoHammerRaw(Infinity, Infinity),
  crast: geoCrasterRaw,
};

function wrapped(longitude: number): number {
  if (Math.abs(longitude) <= Math.PI + 1e-9) return longitude;
  return longitude - 2 * Math.PI * Math.round(longitude / (2 * Math.PI));
}

/** In the form that proj4 takes. */
const worldProjections = Object.entries(raws).map(([name, raw]) => ({
  names: [name],
  forward(this: Settings, point: Point): Point {
    const [x, y] = raw(wrapped(point.x - this.long0), point.y);
    return Object.assign(point, { x: this.x0 + this.a * x, y: this.y0 + this.a * y });
  },
  inverse(this: Settings, point: Point): Point {
    const [longitude, latitude] =
      raw.invert((point.x - this.x0) / this.a, (point.y - this.y0) / this.a) ?? [];
    return Object.assign(point, { x: wrapped(this.long0 + (longitude ?? Number.NaN)), y: latitude });
  },
}));

export function addWorldProjections(): void {
  const { projections } = proj4.Proj;
  worldProjections.forEach((projection, index) => {
    if (!projections.get(projection.names[0])) projections.add(projection as never, index);
  });
}
