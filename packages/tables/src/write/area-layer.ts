import {
  AreaframeError,
  averageRows,
  type CountRow,
  countRows,
  qualifiersOf,
  type Result,
  type RowShape,
  type Series,
  seriesKey,
  type Warn,
} from "@areaframe/base";
import type { Geometry } from "geojson";
import type { Cell } from "../cells.ts";
import { joinIdentifiers } from "../join.ts";
import { distinctNames, foldName } from "../names.ts";
import { visitCells } from "./flatten.ts";
import type { ResultLayer } from "./layer.ts";

/** An area's shape, in longitude and latitude. Features that share an id are one area. */
export interface AreaFeature {
  id: string;
  geometry: Geometry | null;
  /** The polygons' own fields. Of features that share an id, the first gives them. */
  attributes?: ReadonlyMap<string, Cell>;
}

/** Each area's figures, by the position of their column. The whole region is the area null. */
class Figures {
  readonly areas = new Map<string | null, Cell[]>();
  readonly names: string[] = [];
  private readonly positions = new Map<string, number>();

  /** The position of the column with this name, given in parts lest two names run together as one. */
  column(...parts: string[]): number {
    const key = JSON.stringify(parts);
    if (!this.positions.has(key)) this.positions.set(key, this.names.push(parts.join("_")) - 1);
    return this.positions.get(key) as number;
  }

  of(area: string | null): Cell[] {
    if (!this.areas.has(area)) this.areas.set(area, []);
    return this.areas.get(area) as Cell[];
  }
}

function countFigures(rows: CountRow[]): Figures {
  const figures = new Figures();
  for (const row of rows) {
    const cells = figures.of(row.zone);
    for (const measure of ["pixels", "hectares"] as const) {
      const column = figures.column("class", row.class, measure);
      cells[column] = ((cells[column] as number) ?? 0) + row[measure];
    }
  }
  // A class that a counted zone does not list is a true zero.
  for (const cells of figures.areas.values()) for (const column of figures.names.keys()) cells[column] ??= 0;
  return figures;
}

/** A zone's own figures take the plain names, and those of its strata a prefix. */
function averageFigures(rows: Result["rows"]): Figures {
  const figures = new Figures();
  for (const { zone, stratum, ...rest } of rows) {
    const cells = figures.of(zone as string);
    const prefix = stratum === null ? [] : ["stratum", String(stratum)];
    visitCells(rest, (name, cell) => {
      cells[figures.column(...prefix, name)] = cell;
    });
  }
  return figures;
}

/** The first variable's recommended estimator takes the plain names, and all else a prefix. Districts are left out. */
function estimatorFigures({ rows: all, details }: Result): Figures {
  const figures = new Figures();
  const rows = all.filter(({ area, district }) => area !== null || (district ?? null) === null);
  const mapped = rows.filter(({ area }) => area !== null);
  const keyOf = (row: Result["rows"][number]): string => seriesKey(row as Series);
  const candidates = mapped.filter((row) => keyOf(row) === keyOf(mapped[0]));
  const lead = candidates.find(({ estimator }) => estimator === details.recommended) ?? candidates[0];
  const isLead = (row: Result["rows"][number]): boolean =>
    row.estimator === lead.estimator && keyOf(row) === keyOf(lead);
  const hasSeveralVariables = rows.some(({ variable }) => variable !== lead.variable);
  for (const row of rows.filter(isLead)) {
    const cells = figures.of(row.area as string | null);
    visitCells(row, (name, cell) => {
      if (name !== "area") cells[figures.column(name)] = cell;
    });
  }
  for (const row of rows) {
    if (isLead(row)) continue;
    const { area, areaName: _name, district: _, variable, estimator, measure, date, since, ...rest } = row;
    const qualifiers = qualifiersOf({ measure, date, since } as Series);
    const prefix = [...(hasSeveralVariables ? [variable] : []), ...qualifiers, estimator].map(String);
    const cells = figures.of(area as string | null);
    visitCells(rest, (name, cell) => {
      cells[figures.column(...prefix, name)] = cell;
    });
  }
  return figures;
}

/** The figures of rows that are by zone, by the name of their shape. */
const zoneFigures = new Map<string, (rows: Result["rows"]) => Figures>([
  [countRows.name, (rows) => countFigures(rows as CountRow[])],
  [averageRows.name, averageFigures],
]);

function merged(geometries: Geometry[]): Geometry | null {
  if (geometries.length < 2) return geometries[0] ?? null;
  const polygons = geometries.map((part) =>
    part.type === "Polygon"
      ? [part.coordinates]
      : part.type === "MultiPolygon"
        ? part.coordinates
        : undefined,
  );
  return polygons.every((part) => part !== undefined)
    ? { type: "MultiPolygon", coordinates: polygons.flat() }
    : { type: "GeometryCollection", geometries };
}

/** What to call each of the polygons' own fields. GIS formats ignore letter case, so "AREA" would clash with "area". */
function sourceNames(fields: readonly string[], ours: readonly string[]): string[] {
  const reserved = new Set(ours.map(foldName));
  const taken = new Set([...ours, ...fields].map(foldName));
  return fields.map((field) => {
    if (!reserved.has(foldName(field))) return field;
    let name = `source_${field}`;
    while (taken.has(foldName(name))) name = `source_${name}`;
    taken.add(foldName(name));
    return name;
  });
}

/**
 * A result as a layer with one feature for each area, and the same flat properties in all.
 * An area with no shape has a null geometry, and a shape with no figures has null figures.
 * A property that is null in every feature is left out, since a GIS could not tell its type.
 */
export function areaLayer(
  result: Result,
  rowShape: RowShape,
  features: readonly AreaFeature[],
  warn: Warn = () => {},
): ResultLayer {
  const ofZones = zoneFigures.get(rowShape.name);
  if (!ofZones && !result.rows.some((row) => typeof row.area === "string" && "estimator" in row)) {
    const message = `This result of ${result.job} has no figures by area to map. Save it as .csv or .json.`;
    throw new AreaframeError("usage", message, { option: "out" });
  }
  const figures = ofZones ? ofZones(result.rows) : estimatorFigures(result);
  const shapes = new Map<string, Geometry[]>();
  const attributesOf = new Map<string, AreaFeature["attributes"]>();
  const fieldSet = new Set<string>();
  for (const { id, geometry, attributes } of features) {
    if (!attributesOf.has(id)) attributesOf.set(id, attributes);
    for (const field of attributes?.keys() ?? []) fieldSet.add(field);
    if (!shapes.has(id)) shapes.set(id, []);
    if (geometry) shapes.get(id)?.push(geometry);
  }
  const [ids, geometries] = [[...shapes.keys()], [...shapes.values()]];
  const areas = [...figures.areas.keys()].filter((area) => area !== null);
  const join = joinIdentifiers(
    { file: "the result", names: areas },
    { file: "the polygons", names: ids },
    warn,
  );
  const { details } = result;
  const unit = typeof details.unit === "string" ? [details.unit] : [];
  const ours = distinctNames([ofZones ? "zone" : "area", ...unit.map(() => "unit"), ...figures.names]);
  const ourCells = (id: string | null, cells: Cell[]): Cell[] => [
    id,
    ...unit,
    ...figures.names.map((_, i) => cells[i] ?? null),
  ];
  const isOurId = (field: string): boolean =>
    foldName(field) === ours[0] && ids.every((id) => String(attributesOf.get(id)?.get(field)) === id);
  const fields = [...fieldSet].filter((field) => !isOurId(field));
  const names = [...ours, ...sourceNames(fields, ours)];
  const entry = (id: string, cells: Cell[], shape: number): { cells: Cell[]; parts: Geometry[] } => ({
    cells: ourCells(id, cells).concat(
      fields.map((field) => attributesOf.get(ids[shape])?.get(field) ?? null),
    ),
    parts: geometries[shape] ?? [],
  });

  const entries = areas.map((area, i) =>
    entry(join.names[join.indices[i]] ?? area, figures.of(area), join.indices[i]),
  );
  const used = new Set(join.indices);
  for (const [shape, id] of ids.entries()) if (!used.has(shape)) entries.push(entry(id, [], shape));
  const filled = [...names.keys()].filter((i) => entries.some(({ cells }) => cells[i] !== null));
  const whole = figures.areas.has(null) ? ourCells(null, figures.of(null)) : undefined;
  const region = whole && Object.fromEntries(whole.map((cell, i) => [ours[i], cell]).slice(1));
  return {
    result,
    names: filled.map((i) => names[i]),
    features: entries.map(({ cells, parts }) => ({
      cells: filled.map((i) => cells[i]),
      geometry: merged(parts),
    })),
    region,
  };
}
