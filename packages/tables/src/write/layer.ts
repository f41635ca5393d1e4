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

/** A feature for each row, with the columns that its CSV has. */
export function rowLayer(result: Result, shapes: readonly (Geometry | null)[]): ResultLayer {
  if (shapes.length !== result.rows.length) throw new Error(`${result.job} must give a shape for each row.`);
  const columns = new Map<string, number>();
  const features = result.rows.map((row, i) => {
    const cells: Cell[] = [];
    visitCells(row, (name, cell) => {
      if (!columns.has(name)) columns.set(name, columns.size);
      cells[columns.get(name) as number] = cell;
    });
    return { cells, geometry: shapes[i] };
  });
  return { result, names: [...columns.keys()], features };
}
