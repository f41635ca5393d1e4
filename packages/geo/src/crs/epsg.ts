/** Systems by their EPSG or Esri codes, and datums by their names. The tables are loaded only when needed. */
import { type Crs, crsFromProjString, foldName, longitudeLatitude, Unsupported } from "./crs.ts";
import { withProjection } from "./load-projection.ts";

const conusAlbers = "+proj=aea +lon_0=-96 +lat_0=23 +lat_1=29.5 +lat_2=45.5 +ellps=GRS80";

/** The commonest systems, as the table has them, so that most jobs do without it. */
const common = new Map([
  [4326, longitudeLatitude.definition],
  [4258, "+proj=longlat +ellps=GRS80"],
  [4269, "+proj=longlat +ellps=GRS80"],
  [3857, "+proj=merc +a=6378137 +b=6378137"],
  [3035, "+proj=laea +lon_0=10 +lat_0=52 +x_0=4321000 +y_0=3210000 +ellps=GRS80"],
  [5070, conusAlbers],
  [6350, conusAlbers],
]);

/** Runs of codes whose last two digits are a UTM zone. */
const utmRuns = [
  { first: 32601, last: 32660, rest: "+ellps=WGS84" },
  { first: 32701, last: 32760, rest: "+y_0=10000000 +ellps=WGS84" },
  { first: 26901, last: 26923, rest: "+ellps=GRS80" },
  { first: 25828, last: 25837, rest: "+ellps=GRS80" },
];

function commonDefinition(code: number): string | undefined {
  const run = utmRuns.find(({ first, last }) => code >= first && code <= last);
  if (!run) return common.get(code);
  return `+proj=tmerc +lon_0=${6 * (code % 100) - 183} +k=0.9996 +x_0=500000 ${run.rest}`;
}

/** The fields of the line with this key. A table is one text, which loads several times faster than a list. */
function lookUp(table: string, key: string | number): string[] | undefined {
  const start = table.indexOf(`\n${key}|`) + 1;
  return start ? table.slice(start, table.indexOf("\n", start)).split("|").slice(1) : undefined;
}

/** The horizontal part of the system with this code. Files often pass off Esri's codes as EPSG's. */
export async function crsFromCode(code: number, isEsri = false): Promise<Crs> {
  const name = `${isEsri || code > 32767 ? "ESRI" : "EPSG"}:${code}`;
  const known = commonDefinition(code);
  if (known) return crsFromProjString(name, known);
  const { systems } = await import("#crs-tables/systems");
  const [datum, definition] = (isEsri && lookUp(systems, `ESRI${code}`)) || lookUp(systems, code) || [];
  if (!definition) throw new Unsupported("is not among the codes of EPSG and Esri");
  if (datum.startsWith("!")) throw new Unsupported(definition, datum.slice(1));
  return withProjection(crsFromProjString(name, definition, datum));
}

/**
 * A system on the datum that one of these folded names tells, with that datum's shift unless it states its own.
 * An unlisted name is kept, so that two such datums are not taken for one.
 */
export async function onDatum(
  name: string,
  definition: string,
  names: string[],
  stated?: string,
): Promise<Crs> {
  const { datums } = await import("#crs-tables/datums");
  const major = (text: string): number => Number(/\+a=(\S+)/.exec(text)?.[1] ?? 6378137);
  const [listed, , known] =
    names
      .map((key) => lookUp(datums, key))
      .find((found) => found && Math.abs(Number(found[1]) - major(definition)) < 1) ?? [];
  const isNamed =
    definition.includes("+rf=") && !/^$|unknown|unnamed|notspecified|custom|userdefined/.test(names[0]);
  const shift = stated ?? known;
  const datum = listed ?? (isNamed ? names[0] : undefined);
  return crsFromProjString(name, shift ? `${definition} +towgs84=${shift}` : definition, datum);
}

/** The axes of a grid that counts southward and westward, for which Esri's WKT has no word. */
export async function axesNamedBy(title: string): Promise<string | undefined> {
  return lookUp((await import("#crs-tables/datums")).turned, foldName(title))?.[0];
}
