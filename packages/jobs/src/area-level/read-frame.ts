import { AreaframeError, aboutAreas, listOf, quote, type Warn } from "@areaframe/base";
import { sumBy } from "@areaframe/core/statistics";
import { joinIdentifiers, type Labels, type Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { refuseOptions, usageError } from "../framework/usage.ts";
import { isCountTable, requireComplete } from "../shared/frame-rows.ts";
import { readCounts } from "../shared/read-counts.ts";
import type { EstimateOptions } from "./options.ts";
import type { DirectEstimates } from "./read-sample.ts";

/** Every area to be estimated, with what is known of it. */
export interface AreaFrame {
  names: string[];
  /** For each area of the sample, its place here. */
  places: Int32Array;
  /** As the model takes them: for one unit of size, where there are sizes. */
  x: { name: string; values: Float64Array }[];
  groups?: Labels;
  sizes?: Float64Array;
  /** Where the frame came from a map: the share of each area under cloud or off it. */
  unseenShare?: Float64Array;
}

/** A table, and the area of each of its rows. */
interface Listing {
  table: Table;
  area: Int32Array;
}

interface Counted {
  names: string[];
  hectares: Float64Array;
  /** The mapped hectares of the classes. */
  mapped: Float64Array;
  unseenShare: Float64Array;
}

export async function readFrame(
  sample: DirectEstimates,
  options: EstimateOptions,
  context: JobContext,
): Promise<AreaFrame> {
  const frame = options.frame === undefined ? undefined : await context.table("frame");
  const counted = frame && countedIn(frame, options, context.warn);
  const listed = frame && !counted ? areasIn(frame, options.frameArea ?? options.area) : undefined;
  const known = counted?.names ?? listed?.names ?? sample.areas.names;
  const { indices: places, names } = join(sample, { file: frame?.name ?? "", names: known }, context.warn);
  const ofSample = { table: sample.table, area: sample.areas.codes.map((code) => places[code]) };
  const listingOf = (column: string): Listing =>
    frame && listed && (frame.has(column) || !sample.table.has(column))
      ? { table: frame, area: listed.codes }
      : ofSample;
  const numbersOf = (column: string): Float64Array => {
    const listing = listingOf(column);
    requireComplete(listing.table, [], [column], "every area needs it");
    return byArea(listing, column, listing.table.numbers(column), names);
  };

  const isTotal = options.statistic === "total";
  if (options.size !== undefined) refuseNoSize(listingOf(options.size).table, options.size);
  const sizes =
    options.size === undefined ? (isTotal ? counted?.hectares : undefined) : numbersOf(options.size);
  const x = [...new Set(options.x)].map((name) => ({
    name,
    values: numbersOf(name).map((value, area) => value / (sizes?.[area] ?? 1)),
  }));
  if (counted) {
    const values = counted.mapped.map((hectares, area) => hectares / counted.hectares[area]);
    x.unshift({ name: `mapped share of ${options.classes?.join(",")}`, values });
  }
  const groups =
    options.group === undefined ? undefined : groupsIn(listingOf(options.group), options.group, names);
  return { names, places, x, groups, sizes, unseenShare: counted?.unseenShare };
}

function join(
  { table, areas }: DirectEstimates,
  frame: { file: string; names: string[] },
  warn: Warn,
): ReturnType<typeof joinIdentifiers> {
  const joined = joinIdentifiers({ file: table.name, names: areas.names }, frame, warn);
  const absent = areas.names.filter((_, area) => joined.indices[area] < 0);
  if (absent.length === 0) return joined;
  const message = `${table.name} has ${listOf(absent)}, for which ${frame.file} has no land. Its areas are ${listOf(frame.names)}. Spell the names alike, or check --frame-area.`;
  throw aboutAreas(absent, new AreaframeError("input", message, { file: table.name, value: absent[0] }));
}

function areasIn(frame: Table, column: string): Labels {
  requireComplete(frame, [column], []);
  const areas = frame.labels(column);
  const seen = new Set<number>();
  const row = areas.codes.findIndex((code) => seen.size === seen.add(code).size);
  if (row >= 0) throw frame.error(row, column, "is listed twice. Give each area one row.");
  return areas;
}

/** What `count` wrote, added up over each zone's strata. A zone with no land is left out. */
function countedIn(frame: Table, options: EstimateOptions, warn: Warn): Counted | undefined {
  const { classes, frameArea } = options;
  if (!classes) {
    if (!isCountTable(frame)) return undefined;
    throw usageError("classes", `is needed, since count wrote ${frame.name}. Give the classes of the crop.`);
  }
  refuseOptions(options, ["size"], "with --classes, as the counts give each area's size");
  const stratum =
    frame.has("stratum") && frame.optionalLabels("stratum").names.length ? "stratum" : undefined;
  const request = { x: ["mapped"], classes, segmentSize: 1, stratum, frameArea, frameTotal: "hectares" };
  // The warning of cloud is about a sample's own auxiliaries, and here there are none.
  const cells = readCounts(
    frame,
    request,
    (code, message) => code !== "partly-unseen" && warn(code, message),
  );
  const totalOf = (share: (cell: number) => number): Float64Array =>
    sumBy(
      cells.area.codes,
      cells.area.names.length,
      (cell) => cells.size[cell] && cells.size[cell] * share(cell),
    );
  const hectares = totalOf(() => 1);
  const hasLand = (_: unknown, area: number): boolean => hectares[area] > 0;
  const mapped = totalOf((cell) => cells.means[0][cell]);
  const unknown = cells.area.names.filter((_, area) => Number.isNaN(mapped[area]));
  if (unknown.length) {
    const message = `${frame.name} shows nothing of a stratum in ${listOf(unknown)}. Count a map that covers it, or count without strata.`;
    throw aboutAreas(unknown, new AreaframeError("input", message, { file: frame.name }));
  }
  const empty = cells.area.names.filter((name, area) => !hasLand(name, area));
  if (empty.length)
    warn("empty-area", `${frame.name} has no land in ${listOf(empty)}, which is left out.`, empty);
  return {
    names: cells.area.names.filter(hasLand),
    hectares: hectares.filter(hasLand),
    mapped: mapped.filter(hasLand),
    unseenShare: totalOf((cell) => cells.unseenShare[cell])
      .map((unseen, area) => unseen / hectares[area])
      .filter(hasLand),
  };
}

function refuseNoSize(table: Table, column: string): void {
  const row = table.optionalNumbers(column).findIndex((size) => size <= 0);
  if (row >= 0) throw table.error(row, column, "is not a size. Give one above zero, or remove the area.");
}

function groupsIn(listing: Listing, column: string, names: string[]): Labels {
  requireComplete(listing.table, [column], [], "every area needs it");
  const labels = listing.table.labels(column);
  return { names: labels.names, codes: Int32Array.from(byArea(listing, column, labels.codes, names)) };
}

/** Each area's value, on which its rows must agree. */
function byArea(
  { table, area }: Listing,
  column: string,
  values: ArrayLike<number>,
  names: string[],
): Float64Array {
  const found = new Float64Array(names.length).fill(Number.NaN);
  area.forEach((own, row) => {
    if (Number.isNaN(found[own])) found[own] = values[row];
    else if (found[own] !== values[row])
      throw table.error(row, column, "differs from another row of the same area. Give an area one value.");
  });
  const lacking = names.filter((_, own) => Number.isNaN(found[own]));
  if (lacking.length === 0) return found;
  const message = `${table.name} gives no ${quote(column)} for ${listOf(lacking)}. Add a row for each, with the estimate empty.`;
  throw aboutAreas(lacking, new AreaframeError("input", message, { file: table.name, column }));
}
