/** Which drawn point each row of a file of labels is. */
import { AreaframeError, countOf, formatNumber, quote, type Warn } from "@areaframe/base";
import { mean } from "@areaframe/core/statistics";
import { metresBetween, NearbyPlaces, type Place } from "@areaframe/geo/points";
import type { Table } from "@areaframe/tables";
import { groupByName, hasPlace } from "../shared/point-identity.ts";
import type { DesignPoint } from "./design.ts";
import type { NamedDesign } from "./read-design.ts";

/** A row of labels. Its place is in WGS 84, and NaN where it has none. */
export interface LabelPlace extends Place {
  row: number;
  id?: string;
  /** How far, in metres, the rounding of its coordinates may have moved it. */
  rounding: number;
}

export interface LabelFile {
  table: Table;
  rows: readonly LabelPlace[];
  idColumn?: string;
}

export interface Joined {
  /** The point of each row. */
  points: DesignPoint[];
  /** "id alone" where no row has a place to check it by. */
  by: "id" | "id alone" | "place";
}

/** Half the diagonal of a plot of one hectare, in metres. A labelling tool may put its samples anywhere in the plot. */
const usualPlot = 71;
/** Where rounding does not settle it, a label's point must be this many times nearer than any other. */
const clearlyNearer = 3;

/** The reach of a plot from its centre: of a pixel or a hectare, or as Collect Earth Online's export states it. */
function plotReach({ strata }: NamedDesign, { table }: LabelFile): number {
  const pixel = Math.max(...strata.map(({ hectares, pixels }) => 100 * Math.sqrt(hectares / pixels)));
  const stated = table.has("size_m")
    ? table.optionalNumbers("size_m").reduce((most, own) => Math.max(most, own || 0), 0)
    : 0;
  return Math.max(usualPlot, Math.max(pixel, stated) / Math.SQRT2);
}

/** Each row's point by its place, or the first row that has none for sure. */
function byPlace(
  { points }: NamedDesign,
  rows: readonly LabelPlace[],
  reach: number,
): DesignPoint[] | LabelPlace {
  const placeless = rows.find((row) => !hasPlace(row));
  if (placeless) return placeless;
  const nearby = new NearbyPlaces(points);
  const found = new Map<LabelPlace, DesignPoint>();
  for (const plot of groupByName(rows, 2 * reach).points) {
    const [{ rounding }] = plot;
    const centre = { lon: mean(plot.map(({ lon }) => lon)), lat: mean(plot.map(({ lat }) => lat)) };
    const [first, second] = nearby.within(centre, clearlyNearer * (reach + rounding));
    const next = second?.metres ?? Infinity;
    const isSure =
      first?.metres <= rounding
        ? next > rounding || next > clearlyNearer * first.metres
        : first?.metres <= reach + rounding && next > clearlyNearer * first.metres;
    if (!isSure) return plot[0];
    for (const row of plot) found.set(row, points[first.index]);
  }
  return rows.map((row) => found.get(row) as DesignPoint);
}

function mismatch(
  design: NamedDesign,
  file: LabelFile,
  strays: LabelPlace[],
  unplaced: LabelPlace,
): AreaframeError {
  const { table, rows, idColumn } = file;
  const where = ({ row }: LabelPlace): string => `${table.rowNoun} ${table.rowNumber(row)}`;
  const fault = (row: LabelPlace, problem: string): AreaframeError =>
    new AreaframeError("input", `${table.name}${problem}`, {
      file: table.name,
      row: table.rowNumber(row.row),
      value: row.id,
    });
  const sameDraw = "Give the design that was saved with these points, which after a top-up is the latest.";
  if (idColumn === undefined)
    return fault(
      unplaced,
      `, ${where(unplaced)}, lies at no one point of ${design.name}, and the file has no column of ids. If its labels are of another draw: ${sameDraw} Otherwise name the ids with --point.`,
    );
  const [stray] = strays;
  const point = design.points[Number(stray.id) - 1];
  const own = point
    ? `point ${quote(stray.id)} lies ${formatNumber(metresBetween(stray, point), 2)} m from where it was drawn, at longitude ${point.lon} and latitude ${point.lat}`
    : `${design.name} has no point ${quote(stray.id ?? "")}, as its ids run from 1 to ${design.points.length}`;
  if (point && strays.length < rows.length / 10)
    return fault(
      stray,
      `, ${where(stray)}: ${own}. ${countOf(strays.length, "row")} of ${rows.length} differ from ${design.name}. A point may not be moved: restore its id and place, or remove its label.`,
    );
  return fault(
    stray,
    ` holds labels of another draw than ${design.name}: ${formatNumber(strays.length, 9)} of its ${countOf(rows.length, "row")} match no point by id and place. At ${where(stray)}, ${own}. ${sameDraw}`,
  );
}

/** Joins by id where every row's place agrees, and otherwise by place. Anything else is refused. */
export function joinLabels(design: NamedDesign, file: LabelFile, warn: Warn): Joined {
  const { table, rows, idColumn } = file;
  const isPlaced = rows.some(hasPlace);
  if (idColumn === undefined && !isPlaced) {
    const message = `${table.name} has neither ids nor coordinates, so its labels cannot be joined to ${design.name}. Name its column of ids with --point.`;
    throw new AreaframeError("usage", message, { file: table.name, option: "point" });
  }
  const reach = plotReach(design, file);
  const points = rows.map(({ id }) => design.points[Number(id) - 1]);
  const straysOf = (placeOf: (row: Place) => Place): LabelPlace[] =>
    rows.filter((row, i) => !points[i] || metresBetween(placeOf(row), points[i]) > reach + row.rounding);
  const strays = straysOf((row) => row);
  if (strays.length === 0) return { points, by: isPlaced ? "id" : "id alone" };
  if (straysOf(({ lon, lat }) => ({ lon: lat, lat: lon })).length === 0) {
    warn(
      "coordinates-swapped",
      `${table.name} has its longitude and latitude swapped. The places in ${design.name} were used.`,
    );
    return { points, by: "id" };
  }
  const placed = byPlace(design, rows, reach);
  if (!Array.isArray(placed)) throw mismatch(design, file, strays, placed);
  if (idColumn !== undefined)
    warn(
      "points-joined",
      `The ids in ${quote(idColumn)} of ${table.name} are not those of ${design.name}, but each row lies at one of its points, so the labels were joined by place.`,
    );
  return { points: placed, by: "place" };
}
