/** How much of each listed field lies in each segment: as a table says, or as its polygon shows. */
import { AreaframeError, countOf, groupBy, quote, suggestNames, type Warn } from "@areaframe/base";
import { sumBy } from "@areaframe/core/statistics";
import { loadCutter } from "@areaframe/geo/grid";
import { groundHectares, type PolygonSet } from "@areaframe/geo/polygons";
import { identifierKey, type Table } from "@areaframe/tables";
import { unitsPerHectare } from "../land/table.ts";
import type { Zones } from "../shared/zones.ts";
import type { AcreageOptions } from "./options.ts";

/** The land of one crop in one segment, in the unit of the result. */
export interface CropPart {
  segment: number;
  crop: string;
  area: number;
}

export interface FieldAreas {
  parts: CropPart[];
  /** For fields that have polygons: a feature for each of these segments, with all its fields' ground. */
  outlinesOf?(segments: number[]): PolygonSet;
}

/** Each row's name, read alone: spellings that differ in case or zeros are one name here, and need no warning. */
export function namesIn(table: Table, column: string, mayBeMissing: boolean | undefined): string[] {
  return Array.from({ length: table.rowCount }, (_, row) => {
    const own = table.select([row]);
    return (mayBeMissing ? own.optionalLabels(column) : own.labels(column)).names[0] ?? "";
  });
}

function idColumnOf({ observationId, segmentId }: AcreageOptions, table: Table): string | undefined {
  return [observationId, segmentId, "segment"].find((column) => column !== undefined && table.has(column));
}

function segmentsOfRows(table: Table, column: string, { name, ids }: Zones): number[] {
  const [exact, folded] = [String, identifierKey].map((key) =>
    groupBy([...ids.names.keys()], (i) => key(ids.names[i])),
  );
  return namesIn(table, column, true).map((id, row) => {
    const found = exact.get(id) ?? folded.get(identifierKey(id));
    if (found?.length === 1) return found[0];
    throw table.error(row, column, `is not a segment of ${name}. Correct it, or remove the field.`);
  });
}

/** Fields that say their segment and their area. */
export function listedAreas(
  table: Table,
  crops: string[],
  segments: Zones,
  options: AcreageOptions,
): FieldAreas {
  const { unit, fieldArea, segmentId = "segment" } = options;
  const refuse = (column: string, remedy: string): never => {
    const message = `${table.name} has no column ${quote(column)}. ${remedy} ${suggestNames(column, table.columnNames)}`;
    throw new AreaframeError("input", message, { file: table.name, column });
  };
  const id =
    idColumnOf(options, table) ?? refuse(segmentId, "Name its column of segments with --observation-id.");
  const usual = [unit, unit === "hectares" ? "ha" : "ac", "size", "area"].find((name) => table.has(name));
  const column =
    fieldArea ??
    usual ??
    refuse(unit, `Name the column of each field's area, in ${unit}, with --field-area.`);
  const areas = options.dropMissing ? table.optionalNumbers(column) : table.numbers(column);
  const negative = areas.findIndex((area) => area < 0);
  if (negative >= 0) throw table.error(negative, column, "is below zero, which no area is. Correct it.");
  return {
    parts: segmentsOfRows(table, id, segments).map((segment, row) => ({
      segment,
      crop: crops[row],
      area: areas[row],
    })),
  };
}

/** A field with less than this share of itself, and of the segment, in a segment only touches it. */
const sliver = 0.02;

/** Fields as polygons, cut at the borders of their segments. Without a column of segments, their places decide. */
export async function drawnAreas(
  fields: Zones,
  crops: string[],
  segments: Zones,
  sizes: Float64Array,
  options: AcreageOptions,
  warn: Warn,
): Promise<FieldAreas> {
  const { table } = fields;
  const cutter = await (await loadCutter()).cutterOf(fields, segments, warn);
  const measure = async (set: PolygonSet, { crs }: Zones): Promise<Float64Array> =>
    (await groundHectares(set, crs)).map((hectares) => hectares * unitsPerHectare[options.unit]);
  const id = idColumnOf(options, table);
  const pairs = id
    ? segmentsOfRows(table, id, segments).map((zone, field) => ({ zone, field }))
    : segments.ids.names.flatMap((_, zone) => cutter.near(zone).map((field) => ({ zone, field })));
  const whole = await measure(fields.polygons, fields);
  const inside = await measure(
    cutter.within(pairs.map(({ zone, field }) => ({ zone, features: [field] }))),
    segments,
  );
  const lies = pairs.map(({ zone, field }, i) => inside[i] > sliver * Math.min(whole[field], sizes[zone]));
  const homes = sumBy(
    Int32Array.from(pairs, ({ field }) => field),
    whole.length,
    (i) => Number(lies[i]),
  );
  const strays = [...whole.keys()].filter((field) => homes[field] === 0 && (whole[field] > 0 || !id));
  if (id && strays.length)
    throw table.error(
      strays[0],
      id,
      "is not where this field lies. Correct the name, or the polygons' coordinate system.",
    );
  if (strays.length) {
    const first = `from feature ${table.rowNumber(strays[0])}`;
    warn(
      "rows-dropped",
      `${fields.name}: left out ${countOf(strays.length, "field")} in no surveyed segment, ${first}.`,
    );
  }
  // A neighbour's field that spills over the border does not show that a segment was visited.
  const visited = new Set(pairs.flatMap(({ zone }, i) => (id || lies[i] ? zone : [])));
  const kept = pairs.filter(({ zone }) => visited.has(zone));
  const groupOf = (own: typeof pairs): { zone: number; features: number[] } => ({
    zone: own[0].zone,
    features: own.map(({ field }) => field),
  });
  const groups = Array.from(
    groupBy(kept, ({ zone, field }) => `${zone} ${identifierKey(crops[field])}`).values(),
    groupOf,
  );
  const areas = await measure(cutter.within(groups), segments);
  const bySegment = groupBy(kept, ({ zone }) => zone);
  return {
    parts: groups.map(({ zone, features }, i) => ({
      segment: zone,
      crop: crops[features[0]],
      area: areas[i],
    })),
    outlinesOf: (wanted) =>
      cutter.within(
        wanted.map((zone) => ({ zone, features: bySegment.get(zone)?.map(({ field }) => field) ?? [] })),
      ),
  };
}
