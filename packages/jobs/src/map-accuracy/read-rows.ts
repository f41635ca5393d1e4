/** The sample's files as rows, each of which is one label of a point. */
import { AreaframeError, groupBy } from "@areaframe/base";
import { mean } from "@areaframe/core/statistics";
import type { Crs } from "@areaframe/geo/crs";
import type { Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import type { PointTable } from "../shared/point-layer.ts";
import type { EstimateOptions } from "./options.ts";

/** Later steps fill in what the rasters and the boundaries say of a row, and turn its labels into classes. */
export interface LabelRow {
  /** Its place in its table. */
  row: number;
  /** The point's identifier, and in an export the sample within that plot. */
  id?: string;
  part?: string;
  /** Absent where it is blank or flagged. */
  label?: string;
  map?: string;
  stratum?: string;
  /** The hectares that `draw points` gave it. */
  weight?: number;
  /** Its coordinates, or its plot's centre. NaN where they are not known. */
  x: number;
  y: number;
  pixel?: [column: number, row: number];
  county?: number;
  /** Why it belongs to no stratum. */
  astray?: "outside" | "nodata" | "outside-areas";
}

export interface SampleFile {
  table: Table;
  rows: LabelRow[];
  crs?: Crs;
  /** Whether Collect Earth Online wrote it. */
  isExport: boolean;
  idColumn?: string;
  /** The columns that were read. */
  used: (string | undefined)[];
}

function columnLike(table: Table, pattern: RegExp): string | undefined {
  return table.columnNames.find((name) => pattern.test(name));
}

function textsIn(table: Table, column: string | undefined): (string | undefined)[] {
  if (column === undefined) return [];
  const { names, codes } = table.optionalLabels(column);
  return Array.from(codes, (code) => names[code]);
}

/** The columns of an export of Collect Earth Online, if the table is one. */
function exportColumns(table: Table): Partial<Record<"plot" | "part" | "flagged", string>> {
  const [plot, part, flagged, interpreter] = [
    /^plot_?id$/i,
    /^sample_?id$/i,
    /^flagged$/i,
    /^(email|user_id)$/i,
  ].map((pattern) => columnLike(table, pattern));
  return plot && (flagged || (part && interpreter)) ? { plot, part, flagged } : {};
}

/** A plot was drawn as one unit, so all the samples within it take the place of its centre. */
function centrePlots(rows: readonly LabelRow[]): void {
  for (const plot of groupBy(rows, ({ id }) => id).values()) {
    const parts = Array.from(groupBy(plot, ({ part }) => part).values(), ([first]) => first);
    if (parts.length === 1) continue;
    const centre = { x: mean(parts.map(({ x }) => x)), y: mean(parts.map(({ y }) => y)) };
    for (const row of plot) Object.assign(row, centre);
  }
}

function readFile(
  { table, x, y, crs }: Partial<PointTable> & { table: Table },
  findsPoints: boolean,
  options: EstimateOptions,
  { warn }: JobContext,
): SampleFile {
  if (table.rowCount === 0)
    throw new AreaframeError("input", `${table.name} has no points.`, { file: table.name });
  const { plot, part, flagged } = exportColumns(table);
  const hasDesign = options.design !== undefined;
  const usualId = hasDesign
    ? (columnLike(table, /^(pl_)?(point|plot_?id)$/i) ?? columnLike(table, /^(id|point_?id|plot)$/i))
    : findsPoints
      ? columnLike(table, /^(point|plotid)$/i)
      : undefined;
  const idColumn = options.point ?? plot ?? usualId;
  const design = [options.map, options.stratum, options.point].filter((column) => column !== undefined);
  // An export lists the plots that nobody could label, and a second interpreter may have done so. A design names them.
  const needed = plot || hasDesign ? design : [...design, options.reference];
  if (hasDesign) table.optionalLabels(options.reference);
  if (options.dropMissing) table.withoutMissing(needed, warn);
  else for (const column of needed) table.labels(column);
  const isDrawn = columnLike(table, /^(pl_)?stratum$/i) && columnLike(table, /^(point|plot_?id)$/i);
  const weightColumn = isDrawn && columnLike(table, /^(pl_)?weight$/i);
  const [ids, parts, flags, labels, maps, strata, weights] = [
    idColumn,
    part,
    flagged,
    options.reference,
    options.map,
    options.stratum,
    weightColumn,
  ].map((column) => textsIn(table, column));
  const rows = Array.from({ length: table.rowCount }, (_, row): LabelRow => {
    const isFlagged = /^(true|t|yes|1)$/i.test(flags[row] ?? "");
    return {
      row,
      id: ids[row],
      part: parts[row],
      label: isFlagged ? undefined : labels[row],
      map: maps[row],
      stratum: strata[row],
      weight: Number(weights[row]?.replace(",", ".")) || undefined,
      x: x?.[row] ?? Number.NaN,
      y: y?.[row] ?? Number.NaN,
    };
  }).filter(
    ({ id, map, stratum }) =>
      (!options.map || map) && (!options.stratum || stratum) && (!options.point || id),
  );
  if (plot && !hasDesign) centrePlots(rows);
  return {
    table,
    rows,
    crs,
    isExport: Boolean(plot),
    idColumn,
    used: [...design, options.reference, idColumn],
  };
}

/** Where places are "unused", coordinates are read only from exports, to tell apart plots that share a number. */
export async function readRows(
  options: EstimateOptions,
  context: JobContext,
  places: "needed" | "if-any" | "unused",
): Promise<SampleFile[]> {
  const needsPlaces = places === "needed";
  const each = context.each("sample");
  const layers: (PointTable | undefined)[] = [];
  if (places !== "unused") {
    const { readPointLayer } = await import("../shared/point-layer.ts");
    for (const own of each) layers.push(await readPointLayer(own, "sample"));
  }
  const tables = layers.some(Boolean) ? [] : await context.tables("sample");
  const files: SampleFile[] = [];
  for (const [i, own] of each.entries()) {
    const table = layers[i]?.table ?? tables[i] ?? (await own.table("sample"));
    let placed = options.lon ? undefined : layers[i];
    if (!placed && (places !== "unused" || exportColumns(table).plot)) {
      const { coordinateColumns, withCoordinates } = await import("./coordinates.ts");
      if (needsPlaces || coordinateColumns(table, options)) placed = await withCoordinates(table, options);
    }
    files.push(readFile(placed ?? { table }, needsPlaces || each.length > 1, options, context));
  }
  return files;
}

/** "1205", or for a point that has no identifier "row 7". */
export function nameOfRow({ table }: SampleFile, { id, row }: LabelRow): string {
  return id ?? `${table.rowNoun} ${table.rowNumber(row)}`;
}

/** The files as one name, for messages. */
export function nameOfFiles(files: readonly SampleFile[]): string {
  const [{ table }] = files;
  return files.length > 1 ? `The sample of ${files.length} files` : table.name;
}
