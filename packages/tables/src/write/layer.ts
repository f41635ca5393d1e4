import type { Result } from "@areaframe/base";
import type { Geometry } from "geojson";
import type { Cell } from "../cells.ts";
import { visitCells } from "./flatten.ts";

/** A result as features in longitude and latitude, for any format of a GIS. */
export interface ResultLayer {
  result: Result;
  /** The properties that every feature has. The first names the feature. */
  names: string[];
  features: { cells: Cell[]; geometry: Geometry | null }[];
  /** The figures of the whole region, which has no feature. */
  region?: Record<string, Cell>;
}

/** Its cells are made when they are read, so that a large frame is not held twice. */
class RowFeature {
  readonly geometry: Geometry | null;
  private readonly row: object;
  private readonly columns: ReadonlyMap<string, number>;

  constructor(row: object, columns: ReadonlyMap<string, number>, geometry: Geometry | null) {
    this.row = row;
    this.columns = columns;
    this.geometry = geometry;
  }

  get cells(): Cell[] {
    const cells: Cell[] = [];
    visitCells(this.row, (name, cell) => {
      cells[this.columns.get(name) as number] = cell;
    });
    return cells;
  }
}

/** A feature for each row, with the columns that its CSV has. */
export function rowLayer(result: Result, shapes: readonly (Geometry | null)[]): ResultLayer {
  if (shapes.length !== result.rows.length) throw new Error(`${result.job} must give a shape for each row.`);
  const columns = new Map<string, number>();
  for (const row of result.rows)
    visitCells(row, (name) => columns.has(name) || columns.set(name, columns.size));
  const features = result.rows.map((row, i) => new RowFeature(row, columns, shapes[i]));
  return { result, names: [...columns.keys()], features };
}
