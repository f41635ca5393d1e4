/** What the survey found in each segment. */

import { AreaframeError, countOf, listOf, quote, suggestNames } from "@areaframe/base";
import { sumBy } from "@areaframe/core/statistics";
import { groundHectares } from "@areaframe/geo/polygons";
import { joinIdentifiers, type Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { unitsPerHectare } from "../land/table.ts";
import type { Zones } from "../shared/zones.ts";
import type { NamedValues } from "../small-area/survey.ts";
import { observedShares, statedSizes } from "./observed.ts";
import type { AcreageOptions } from "./options.ts";
import { type Fields, readFields } from "./read-fields.ts";
import type { SurveyLayers } from "./read-survey.ts";

/** The segments that have a report. Every array is in the order of `segments`. */
export interface Reports {
  file: string;
  /** Places in the layer's `ids.names`. */
  segments: Int32Array;
  /** The number by which the user knows each one's first feature or row, and what it counts. */
  noun: string;
  features: Int32Array;
  /** The polygons' ground area, in the unit of the result. */
  size: Float64Array;
  /** Each is expanded to its whole segment, like the fields' `listed`. */
  y: NamedValues[];
  /** With `--observed`, `--fields` and `--out-of-fold`. */
  observedShares?: Float64Array;
  fields?: Omit<Fields, "values">;
  outOfFold?: NamedValues[];
  /** The attributes and any observations, whose other columns may tell of the design. */
  tables: SegmentTable[];
}

/** A table, and the segment of each row. */
export interface SegmentTable {
  table: Table;
  segments: Int32Array;
}

/** Some segments for a message: "features 3, 17 and 2 more". */
export function featuresNamed({ features, noun }: Reports, which: readonly number[]): string {
  const more = which.length > 5 ? ` and ${which.length - 5} more` : "";
  return `${noun}${which.length > 1 ? "s" : ""} ${which
    .slice(0, 5)
    .map((i) => features[i])
    .join(", ")}${more}`;
}

export async function readReports(
  { segments: layer, frame }: SurveyLayers,
  options: AcreageOptions,
  context: JobContext,
): Promise<Reports> {
  const { names, codes } = layer.ids;
  const variables = [...new Set(options.y)];
  // Observations given alone are the layer's own table.
  const joined =
    options.observations === undefined || options.segments === undefined
      ? undefined
      : await observationReader(layer, options, context);
  const read = joined?.read ?? attributeReader;
  const column = (name: string): Float64Array => read(name, layer, options.dropMissing);
  const hectares = await groundHectares(layer.polygons, layer.crs);
  const size = sumBy(codes, names.length, (feature) => hectares[feature] * unitsPerHectare[options.unit]);
  const observed = options.observed === undefined ? undefined : column(options.observed);
  const shares =
    observed &&
    observedShares(observed, statedSizes(layer, size, frame !== undefined, options), layer, options);
  const fields =
    options.fields === undefined
      ? undefined
      : await readFields(layer, { sizes: size, observed }, options, context);
  const expand = (areas: Float64Array): Float64Array =>
    shares ? areas.map((area, i) => area / shares[i]) : areas;
  const values = (fields?.values ?? variables.map(column)).map(expand);
  const outOfFold = options.outOfFold?.map((name) => ({ name, values: column(name) }));
  const needed = [...values, ...(outOfFold ?? []).map((own) => own.values)];
  const segments = Int32Array.from(names.keys()).filter((i) => needed.every((own) => !Number.isNaN(own[i])));
  if (segments.length < names.length) {
    const dropped = countOf(names.length - segments.length, "segment");
    context.warn("rows-dropped", `${layer.name}: left out ${dropped} with no report, as if never drawn.`);
  }
  if (!joined && !fields && codes.length > names.length) {
    const message = `${layer.name}: ${countOf(codes.length, "feature")} make ${countOf(names.length, "segment")}. The reports of features with one ${quote(options.segmentId)} were added up.`;
    context.warn("reports-summed", message);
  }
  const firstFeature = new Int32Array(names.length);
  for (let feature = codes.length - 1; feature >= 0; feature--)
    firstFeature[codes[feature]] = layer.table.rowNumber(feature);
  const pick = (all: Float64Array): Float64Array => Float64Array.from(segments, (i) => all[i]);
  return {
    file: layer.name,
    segments,
    noun: layer.table.rowNoun,
    features: segments.map((i) => firstFeature[i]),
    size: pick(size),
    tables: [{ table: layer.table, segments: codes }, ...(joined ? [joined.source] : [])],
    y: variables.map((name, j) => ({ name, values: pick(values[j]) })),
    observedShares: shares && pick(shares),
    fields: fields && {
      otherCrops: fields.otherCrops,
      outlinesOf: fields.outlinesOf,
      listed: pick(expand(fields.listed)),
    },
    outOfFold: outOfFold?.map((own) => ({ ...own, values: pick(own.values) })),
  };
}

/** Gives a variable's value for each segment; NaN where it is missing and may be. */
type Reader = (variable: string, layer: Zones, mayBeMissing: boolean) => Float64Array;

function cropAreas(table: Table, column: string, mayBeMissing: boolean): Float64Array {
  const values = table.optionalNumbers(column);
  const gap = mayBeMissing ? -1 : values.findIndex(Number.isNaN);
  if (gap >= 0) {
    throw table.error(
      gap,
      column,
      "is a missing value. Fill it in, or leave such segments out with --drop-missing.",
    );
  }
  const row = values.findIndex((value) => value < 0);
  if (row < 0) return values;
  throw table.error(row, column, "is below zero, which no area is. If it means no report, empty it.");
}

function attributeReader(variable: string, { table, ids }: Zones, mayBeMissing: boolean): Float64Array {
  const values = cropAreas(table, variable, mayBeMissing);
  return sumBy(ids.codes, ids.names.length, (feature) => values[feature]);
}

/** Joins the table of observations to the polygons, one row to each segment. */
async function observationReader(
  layer: Zones,
  options: AcreageOptions,
  context: JobContext,
): Promise<{ read: Reader; source: SegmentTable }> {
  const column = options.observationId ?? options.segmentId ?? "segment";
  const whole = await context.table("observations");
  if (options.observationId === undefined && whole.rowCount > 0 && !whole.has(column)) {
    const message = `${whole.name} has no column ${quote(column)}. Name its column of segments with --observation-id. ${suggestNames(column, whole.columnNames)}`;
    throw new AreaframeError("input", message, { file: whole.name, column });
  }
  const table = options.dropMissing ? whole.withoutMissing([column], context.warn) : whole;
  const ids = table.labels(column);
  const polygons = { file: layer.name, names: layer.ids.names };
  const { indices } = joinIdentifiers({ file: table.name, names: ids.names }, polygons, context.warn);
  const rowOf = new Int32Array(polygons.names.length).fill(-1);
  ids.codes.forEach((code, row) => {
    const segment = indices[code];
    if (segment < 0)
      throw table.error(row, column, `has no polygon in ${layer.name}. Correct it, or add the polygon.`);
    if (rowOf[segment] >= 0) {
      throw table.error(
        row,
        column,
        `is also on row ${table.rowNumber(rowOf[segment])}. Give one row for each segment.`,
      );
    }
    rowOf[segment] = row;
  });
  const unreported = polygons.names.filter((_, segment) => rowOf[segment] < 0);
  if (unreported.length && !options.dropMissing) {
    const message = `${table.name} has no row for ${column} ${listOf(unreported)} of ${layer.name}. Add one, with 0 if there was none of the crop, or leave such segments out with --drop-missing.`;
    throw new AreaframeError("input", message, { file: table.name, value: unreported[0] });
  }
  const read: Reader = (variable, _layer, mayBeMissing) => {
    const values = cropAreas(table, variable, mayBeMissing);
    return Float64Array.from(rowOf, (row) => (row < 0 ? Number.NaN : values[row]));
  };
  return { read, source: { table, segments: ids.codes.map((code) => indices[code]) } };
}
