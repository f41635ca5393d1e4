/** Returns that have a row or a polygon for each field, added up to each segment's area of each crop. */
import {
  AreaframeError,
  countOf,
  listOf,
  quote,
  shownAddress,
  suggestNames,
  type Warn,
} from "@areaframe/base";
import { sumBy } from "@areaframe/core/statistics";
import { identifierKey } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { isFeatureCollection } from "../framework/schema/table-or-layer.ts";
import { readZones, type Zones } from "../shared/zones.ts";
import { drawnAreas, type FieldAreas, listedAreas, namesIn } from "./field-areas.ts";
import type { AcreageOptions } from "./options.ts";

/** Every array is in the order of the segments' `ids.names`. */
export interface Fields extends Pick<FieldAreas, "outlinesOf"> {
  /** Each variable's area; NaN in a segment that is left out. */
  values: Float64Array[];
  /** The area of all the fields listed, whatever their crop. */
  listed: Float64Array;
  /** The crops that `--y` does not name. */
  otherCrops: string[];
}

const layerEnding = /\.(geojson|gpkg|shp|fgb|zip|km[lz])$/i;

/** Whether `--fields` names a file of shapes. One that ends in .json may be GeoJSON, or a list of records. */
async function namesLayer({ fields }: AcreageOptions, context: JobContext): Promise<boolean> {
  const names = [fields]
    .flat()
    .map((file) => shownAddress(String(typeof file === "string" ? file : (file as { name?: unknown }).name)));
  if (names.some((name) => layerEnding.test(name))) return true;
  return names.some((name) => /\.json$/i.test(name)) && (await context.table("fields")).rowNoun === "feature";
}

async function readAreas(
  segments: Zones,
  sizes: Float64Array,
  options: AcreageOptions,
  context: JobContext,
): Promise<FieldAreas & { file: string }> {
  const { fields, fieldArea } = options;
  const isObject = isFeatureCollection(fields);
  const isDrawn = !isObject && fieldArea === undefined && (await namesLayer(options, context));
  const layer = isObject || isDrawn ? await readZones(context, "fields") : undefined;
  const table = layer?.table ?? (await context.table("fields"));
  const crops = namesIn(table, options.crop as string, options.dropMissing);
  const areas =
    layer && fieldArea === undefined
      ? await drawnAreas(layer, crops, segments, sizes, options, context.warn)
      : listedAreas(table, crops, segments, options);
  return { ...areas, file: table.name };
}

/** Whether a crop's name may be a slip for another, or a kind of it. */
function resembles(crop: string, variable: string): boolean {
  const [given, wanted] = [crop, variable].map((name) => identifierKey(name.normalize("NFKC")));
  if (!/\p{L}{3}/u.test(wanted) || !/\p{L}{3}/u.test(given)) return false;
  const [sorted, other] = [given, wanted].map((name) => [...name].sort().join(""));
  const isNear =
    wanted.length > 4
      ? suggestNames(wanted, [given]).startsWith("Did you mean")
      : given.length === wanted.length && [...given].filter((letter, i) => letter !== wanted[i]).length === 1;
  return isNear || sorted === other || given.includes(wanted) || wanted.startsWith(given);
}

function otherCropsOf(crops: string[], variables: string[], file: string, warn: Warn): string[] {
  const others = new Map(crops.filter(Boolean).map((crop) => [identifierKey(crop), crop]));
  const absent = variables.find((variable) => !others.has(identifierKey(variable)));
  if (absent !== undefined) {
    const message = `${file} has no field of ${quote(absent)} in any segment. With --fields, --y names crops as --crop has them. ${suggestNames(absent, [...others.values()])}`;
    throw new AreaframeError("input", message, { file, option: "y", value: absent });
  }
  for (const variable of variables) others.delete(identifierKey(variable));
  for (const variable of variables) {
    const alike = [...others.values()].filter((crop) => resembles(crop, variable));
    if (alike.length)
      warn(
        "identifier-spellings",
        `${file}: fields of ${listOf(alike)} were not counted as ${quote(variable)}. If they are that crop, spell them alike.`,
      );
  }
  return [...others.values()];
}

/** `observed` is each segment's observed area, where that is given: it shows that a segment with no fields was visited. */
export async function readFields(
  segments: Zones,
  { sizes, observed }: { sizes: Float64Array; observed?: Float64Array },
  options: AcreageOptions,
  context: JobContext,
): Promise<Fields> {
  const { file, parts, outlinesOf } = await readAreas(segments, sizes, options, context);
  const { names } = segments.ids;
  const variables = [...new Set(options.y)];
  const otherCrops = otherCropsOf(
    parts.map(({ crop }) => crop),
    variables,
    file,
    context.warn,
  );
  const codes = Int32Array.from(parts, ({ segment }) => segment);
  const keys = parts.map(({ crop }) => identifierKey(crop));
  // A field whose crop or area is missing leaves its whole segment without a report.
  const areaOf = (key: string, i: number): number =>
    keys[i] === key ? parts[i].area : keys[i] === "" ? Number.NaN : 0;
  const values = variables.map(identifierKey).map((key) => sumBy(codes, names.length, (i) => areaOf(key, i)));
  const counts = sumBy(codes, names.length, () => 1);
  const empty = [...names.keys()].filter(
    (segment) => counts[segment] === 0 && (!observed || observed[segment] > 0),
  );
  if (empty.length) {
    const problem = `${file} has no field in ${countOf(empty.length, "segment")}: ${listOf(empty.map((segment) => names[segment]))}.`;
    if (!observed && !options.dropMissing) {
      const remedy =
        'If there was no crop, list a field of the crop "none", or give each segment\'s observed area with --observed. If there was no visit, leave such segments out with --drop-missing.';
      throw new AreaframeError("input", `${problem} ${remedy}`, { file, value: names[empty[0]] });
    }
    const taken = observed
      ? "By --observed they were visited, so they count as having none of the crop."
      : "They were left out. If they were visited and had no crop, the estimates are too high.";
    context.warn("no-fields", `${problem} ${taken}`);
    if (!observed) for (const own of values) for (const segment of empty) own[segment] = Number.NaN;
  }
  return { values, otherCrops, outlinesOf, listed: sumBy(codes, names.length, (i) => parts[i].area || 0) };
}
