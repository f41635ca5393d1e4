import { countOf } from "@areaframe/base";
import { type Census, cellsOfSegments, takeCensus } from "@areaframe/core/small-area";
import { sumBy } from "@areaframe/core/statistics";
import type { Labels, Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { refuseOptions, usageError } from "../framework/usage.ts";
import { districtsOf, type Place, placesOf } from "../shared/districts.ts";
import { requireComplete, sizesIn } from "../shared/frame-rows.ts";
import { readCounts } from "../shared/read-counts.ts";
import { strataOf, type TableStrata } from "../shared/strata.ts";
import type { EstimateOptions, EvaluateOptions } from "./options.ts";
import type { AreaFrame } from "./survey.ts";

/** A table, and its column of areas. */
export interface AreaTable {
  table: Table;
  area: string;
}

/** The hectares of each area of a frame, and of its largest segment. */
export interface Ground {
  areas: Float64Array;
  largest: number;
}

/**
 * Reads a frame with a row for each cell or each segment, or one that `count` wrote.
 * Its rows are never dropped for a missing value, since land would go missing from the totals.
 */
export async function readFrame(
  options: EstimateOptions,
  context: JobContext,
): Promise<{ frame: AreaFrame; source: AreaTable; ground?: Ground }> {
  const table = await context.table("frame");
  const { classes, segmentSize } = options;
  const isSegments = options.frameSize === undefined && table.has("segment") && table.has("area");
  const area = options.frameArea ?? (classes ? "zone" : isSegments ? "area" : options.area);
  const source = { table, area };
  if (!classes || !segmentSize) {
    const frame = isSegments ? readSegments(source, options) : readCells(source, options);
    const listed = isSegments ? listedGround(source) : undefined;
    return { frame, source, ground: segmentSize ? groundOf(frame, segmentSize) : listed };
  }
  refuseOptions(options, ["frameSize", "frameMean"], "with --classes and --segment-size");
  const [frameTotal, another] = options.frameTotal ?? [];
  if (another) throw usageError("frameTotal", "is one column with --classes: pixels or hectares.");
  const counts = readCounts(table, { ...options, classes, segmentSize, frameTotal }, context.warn);
  return { frame: { ...counts, sizesAreApproximate: true }, source, ground: groundOf(counts, segmentSize) };
}

function groundOf({ area, size }: AreaFrame, segmentSize: number): Ground {
  return {
    areas: sumBy(area.codes, area.names.length, (cell) => size[cell] * segmentSize),
    largest: segmentSize,
  };
}

/** Only `frame` writes both of these columns, so that its `hectares` are known to be all of a segment's ground. */
function listedGround({ table, area }: AreaTable): Ground | undefined {
  if (!table.has("hectares") || !table.has("unseenHectares")) return undefined;
  const [{ codes, names }, hectares] = [table.labels(area), table.optionalNumbers("hectares")];
  return {
    areas: sumBy(codes, names.length, (row) => hectares[row]),
    largest: hectares.reduce((most, own) => Math.max(most, own), 0),
  };
}

/** A frame with a row for each segment, as `frame` writes. Its auxiliaries are named as the sample's, unless the options say. */
function readSegments({ table, area }: AreaTable, options: EstimateOptions): AreaFrame {
  const columns = options.frameTotal ?? options.frameMean ?? options.x;
  if (columns.length !== options.x.length)
    throw usageError("frameTotal", "must name one column for each --x, in the same order.");
  const stratum = options.frameStratum ?? options.stratum;
  requireComplete(table, ["segment", area, stratum], columns);
  const ids = table.labels("segment").codes;
  const repeated = ids.findIndex((code, row) => code !== row);
  if (repeated >= 0) throw table.error(repeated, "segment", "is listed twice. Give each segment one row.");
  const [areas, strata] = [table.labels(area), strataOf(table, stratum)];
  const cells = cellsOfSegments(
    areas.codes,
    strata.codes,
    strata.names.length,
    columns.map((column) => table.numbers(column)),
  );
  return {
    file: table.name,
    area: { names: areas.names, codes: cells.area },
    stratum: stratum === undefined ? undefined : { names: strata.names, codes: cells.stratum },
    size: cells.size,
    means: cells.means,
  };
}

function readCells({ table, area }: AreaTable, options: EstimateOptions): AreaFrame {
  const { frameSize, frameMean, frameTotal, x } = options;
  const columns = frameMean ?? frameTotal;
  const forCounts = "For a frame that count wrote, give --classes and --segment-size instead.";
  if (frameSize === undefined)
    throw usageError("frameSize", `is needed: the frame's column of segments. ${forCounts}`);
  if (!columns) throw usageError("frameMean", "or --frame-total is needed: the frame's column for each --x.");
  if (frameMean && frameTotal)
    throw usageError("frameMean", "and --frame-total say the same. Give only one.");
  if (columns.length !== x.length) {
    const problem = `names ${countOf(columns.length, "column")}, but --x names ${x.length}.`;
    throw usageError(
      frameMean ? "frameMean" : "frameTotal",
      `${problem} Give one for each, in the same order.`,
    );
  }
  const stratum = options.frameStratum ?? options.stratum;
  requireComplete(table, [area, stratum], [frameSize]);
  const size = sizesIn(table, frameSize);
  requireComplete(table.select([...size.keys()].filter((row) => size[row] > 0)), [], columns);
  return {
    file: table.name,
    numbering: { numberOf: (row) => table.rowNumber(row), noun: table.rowNoun },
    area: table.labels(area),
    stratum: stratum === undefined ? undefined : table.labels(stratum),
    size,
    means: columns.map((column) => {
      const values = table.optionalNumbers(column);
      return frameMean ? values : values.map((total, row) => total / size[row]);
    }),
  };
}

/** Every segment of a region, with a census of each variable. */
export interface KnownPopulation {
  variables: string[];
  areas: string[];
  places: Place[];
  strata: TableStrata;
  censuses: Census[];
}

export async function readPopulation(
  options: EvaluateOptions,
  context: JobContext,
): Promise<KnownPopulation> {
  const variables = [...new Set(options.y)];
  const table = await context.table("population", [
    options.area,
    options.stratum,
    options.district,
    ...variables,
    ...options.x,
  ]);
  const strata = strataOf(table, options.stratum);
  const areas = table.labels(options.area);
  const x = options.x.map((column) => table.numbers(column));
  context.spend(variables.length * table.rowCount * x.length ** 2, "Give fewer variables or auxiliaries.");
  const counts = { areaCount: areas.names.length, stratumCount: strata.names.length };
  const district =
    options.district === undefined
      ? undefined
      : districtsOf(areas.names, { table, areas, column: options.district }, context.warn);
  const population = { ...counts, district: district?.codes, area: areas.codes, stratum: strata.codes, x };
  const censuses = variables.map((variable) => takeCensus({ ...population, y: table.numbers(variable) }));
  return { variables, areas: areas.names, places: placesOf(areas.names, district), strata, censuses };
}

/** Each area's district, from the first of the frame, the boundaries and the sample that has the column. */
export async function readDistricts(
  names: string[],
  [frame, sample]: AreaTable[],
  { district: column, ...options }: EstimateOptions,
  context: JobContext,
): Promise<Labels | undefined> {
  if (column === undefined) return undefined;
  if (!frame.table.has(column) && options.areas !== undefined) {
    const { readZones } = await import("../shared/zones.ts");
    const { table, ids } = await readZones(context, "areas", options.areaId ?? options.area);
    if (table.has(column)) return districtsOf(names, { table, areas: ids, column }, context.warn);
  }
  const { table, area } = !frame.table.has(column) && sample.table.has(column) ? sample : frame;
  return districtsOf(names, { table, areas: table.labels(area), column }, context.warn);
}
