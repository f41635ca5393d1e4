import { type Crs, crsFromProjString, longitudeLatitude } from "./crs.ts";
import { hiddenShift, turnedGrid } from "./exceptions.ts";

/** The datums on this ellipsoid (NAD83, ETRS89, GDA2020, SIRGAS) agree with WGS 84 to about two metres. */
const grs80 = "+ellps=GRS80 +towgs84=0,0,0";
const wgs84 = "+datum=WGS84";
const conusAlbers = `+proj=aea +lat_1=29.5 +lat_2=45.5 +lat_0=23 +lon_0=-96 ${grs80}`;
const malayaGrid = "+lat_0=4 +lonc=102.25 +alpha=323.0257905 +gamma=323.130102361111 +k=0.99984";
const krovak = "+proj=krovak +axis=swu +lat_0=49.5 +k=0.9999 +ellps=bessel +towgs84=589,76,480";
export const webMercator = "+proj=merc +a=6378137 +b=6378137 +nadgrids=@null";

/** The commonest systems, which then need no table, and those in wide use that are newer than the table. */
const definitions = new Map<number, string>([
  [4326, longitudeLatitude.definition],
  [4979, longitudeLatitude.definition],
  ...[4258, 4269, 6318, 7844].map((code): [number, string] => [code, `+proj=longlat ${grs80}`]),
  ...[3857, 102100, 900913].map((code): [number, string] => [code, webMercator]),
  [5070, conusAlbers],
  [6350, conusAlbers],
  [3035, `+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 ${grs80}`],
  [7755, `+proj=lcc +lat_0=24 +lon_0=80 +lat_1=12.472955 +lat_2=35.1728044444444 +x_0=4e6 +y_0=4e6 ${wgs84}`],
  [7845, `+proj=lcc +lat_0=0 +lon_0=134 +lat_1=-18 +lat_2=-36 ${grs80}`],
  [8857, `+proj=eqearth ${wgs84}`],
  [9377, `+proj=tmerc +lat_0=4 +lon_0=-73 +k=0.9992 +x_0=5000000 +y_0=2000000 ${grs80}`],
  [9473, `+proj=aea +lat_0=0 +lon_0=132 +lat_1=-18 +lat_2=-36 ${grs80}`],
  // The table has these four wrong.
  [
    3303,
    "+proj=utm +zone=7 +south +ellps=intl +towgs84=347.175,1077.618,2623.677,33.9058,-70.6776,9.4013,186.0647",
  ],
  [3167, `+proj=omerc +no_uoff ${malayaGrid} +x_0=804670.24 +ellps=evrst69 +to_meter=20.116756`],
  [5513, `${krovak} +lon_0=24.8333333333333`],
  [2065, `${krovak} +lon_0=42.5 +pm=ferro`],
  // Esri's own codes, which files often pass off as EPSG's.
  [54009, `+proj=moll ${wgs84}`],
  [102001, `+proj=aea +lat_0=40 +lon_0=-96 +lat_1=50 +lat_2=70 ${grs80}`],
  [102003, `+proj=aea +lat_0=37.5 +lon_0=-96 +lat_1=29.5 +lat_2=45.5 ${grs80}`],
  [102008, `+proj=aea +lat_0=40 +lon_0=-96 +lat_1=20 +lat_2=60 ${grs80}`],
  [102022, `+proj=aea +lat_0=0 +lon_0=25 +lat_1=20 +lat_2=-23 ${wgs84}`],
  [102039, conusAlbers],
]);

/** Runs of codes whose last two digits are a UTM zone. */
const utmRuns = [
  { first: 32601, last: 32660, rest: wgs84 },
  { first: 32701, last: 32760, rest: `+south ${wgs84}` },
  { first: 26901, last: 26923, rest: grs80 },
  { first: 25828, last: 25837, rest: grs80 },
  { first: 7846, last: 7859, rest: `+south ${grs80}` },
];

async function definitionOf(code: number): Promise<string | undefined> {
  const run = utmRuns.find(({ first, last }) => code >= first && code <= last);
  const known = run
    ? `+proj=utm +zone=${code % 100} ${run.rest}`
    : (definitions.get(code) ?? turnedGrid(code));
  if (known) return known;
  const { default: table } = await import("proj4js-definitions");
  const name = `EPSG:${code}`;
  const listed = table.find(([key]) => key === name)?.[1];
  const shift = hiddenShift(code);
  if (!listed || !shift || /towgs84=\S*[1-9]/.test(listed)) return listed;
  return `${listed.replace(/ \+towgs84=\S+/, "")} +towgs84=${shift}`;
}

/** The system with this EPSG code, if it is known. */
export async function crsFromCode(code: number): Promise<Crs | undefined> {
  const definition = await definitionOf(code);
  // The geographic systems on the meridian of Paris count in grads, which a PROJ string cannot say.
  if (/longlat.*pm=paris/.test(definition ?? "")) return undefined;
  return definition ? crsFromProjString(`${code > 32767 ? "ESRI" : "EPSG"}:${code}`, definition) : undefined;
}
