import { AreaframeError, countOf } from "@areaframe/base";
import { findNetworks, type Networks } from "@areaframe/core/adaptive";
import type { Table } from "@areaframe/tables";
import type { JobContext } from "../../framework/context.ts";
import { refuseOptions } from "../../framework/usage.ts";
import { checkFrameIsGrid } from "./coordinates.ts";
import { gridLayout, parseGrid } from "./grid-layout.ts";
import { type GridSize, type Layout, type LayoutOptions, listUnits } from "./layout.ts";
import { type PairsLayout, pairsLayout } from "./pairs-layout.ts";

/** The units of a table. A unit's number is its row there. */
export interface Units {
  table: Table;
  layout: Layout;
  keys: number[];
  unitOf: Map<number, number>;
}

/** The study region, as far as the options and a frame describe it. */
export interface Region {
  layout: Layout | PairsLayout;
  /** As given, or else the extent of the frame. */
  grid?: GridSize;
  frame?: Units;
  size?: number;
}

export function inputError(table: Table, message: string): AreaframeError {
  return new AreaframeError("input", message, { file: table.name });
}

/** Places a table's rows, and refuses a unit that is listed twice. */
export function unitsIn(table: Table, layout: Layout): Units {
  if (table.rowCount === 0) throw inputError(table, `${table.name} has no rows. List one unit in each row.`);
  const keys = layout.keysOf(table);
  const unitOf = new Map<number, number>();
  keys.forEach((key, unit) => {
    const first = unitOf.get(key);
    if (first === undefined) unitOf.set(key, unit);
    else {
      const problem = `repeats the unit ${layout.nameOf(key)} of ${table.rowNoun} ${table.rowNumber(first)}. List each unit once.`;
      throw table.error(unit, layout.columns[0], problem);
    }
  });
  return { table, layout, keys, unitOf };
}

/** The smallest grid that holds these units, if they lie on one. */
export function extentOf({ keys, layout }: Pick<Units, "keys" | "layout">): GridSize | undefined {
  const extent = { rows: 0, cols: 0 };
  for (const key of keys) {
    const { row, col } = layout.placeOf(key);
    extent.rows = Math.max(extent.rows, row ?? 0);
    extent.cols = Math.max(extent.cols, col ?? 0);
  }
  return extent.rows ? extent : undefined;
}

/** Refuses a frame that lacks any of the units keyed 0 to count − 1. */
function checkComplete(
  { table, layout, unitOf }: Units,
  count: number,
  source: string,
  remedy: string,
): void {
  if (unitOf.size === count) return;
  let key = 0;
  while (unitOf.has(key)) key++;
  const lacking = `${countOf(count - unitOf.size, "unit")} of ${source}, such as ${listUnits(layout, [key])}`;
  throw inputError(
    table,
    `${table.name} lacks ${lacking}. List every unit, with the empty ones too, or ${remedy}.`,
  );
}

/** Reads the layout, and the frame from the option `frameOption` if there is one. */
export async function readRegion(
  options: LayoutOptions,
  context: JobContext,
  frameOption?: string,
  needed: readonly (string | undefined)[] = [],
): Promise<Region> {
  const hasPairs = options.neighbors !== undefined;
  if (hasPairs) refuseOptions(options, ["row", "col", "neighborhood"], "with --neighbors");
  else refuseOptions(options, ["id", "neighborColumns"], "without --neighbors");
  const grid = parseGrid(options.grid);
  const pairs = hasPairs ? await pairsLayout(options, context) : undefined;
  const layout = pairs ?? gridLayout(options, grid);
  if (!frameOption) return { layout, grid: hasPairs ? undefined : grid, size: grid && grid.rows * grid.cols };

  const frame = unitsIn(await context.table(frameOption, [...layout.columns, ...needed]), layout);
  const size = frame.keys.length;
  if (pairs) {
    refuseOptions(options, ["grid"], `with --neighbors and ${frame.table.name}, which list the units`);
    checkComplete(frame, pairs.unitCount(), pairs.file, "remove the pairs that lead outside the region");
    return { layout, frame, size };
  }
  checkFrameIsGrid(frame);
  if (grid)
    checkComplete(frame, grid.rows * grid.cols, "the grid", "leave out --grid if the region is irregular");
  const extent = extentOf(frame) as GridSize;
  if (size < extent.rows * extent.cols) {
    context.warn(
      "irregular-region",
      `${frame.table.name} lists ${countOf(size, "unit")}, which do not fill a grid of ${extent.rows}x${extent.cols}. ` +
        "The others are taken to be outside the region; if they are only empty, list them too.",
    );
  }
  return { layout, grid: extent, frame, size };
}

/** The networks among the units of a table. */
export function networksAmong({ keys, layout, unitOf }: Units, meets: Uint8Array): Networks {
  return findNetworks(meets, (unit) =>
    layout.neighborsOf(keys[unit]).flatMap((key) => unitOf.get(key) ?? []),
  );
}
