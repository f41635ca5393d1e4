/** The sample's tables, with the places of their rows. */
import { AreaframeError } from "@areaframe/base";
import type { Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import type { PointTable } from "../shared/point-layer.ts";
import {
  areDegrees,
  checkDegrees,
  findPlaces,
  noPlaces,
  type PlaceOptions,
  warnOfOtherPlaces,
  withoutPlaceholders,
} from "../shared/point-places.ts";
import type { EstimateOptions } from "./options.ts";
import { exportColumns, uploaded } from "./plot-exports.ts";

/** Where places are "unused" by the estimate, any that can be read still tell which rows are one point. */
export type PlaceUse = "needed" | "if-any" | "unused";

type Placed = Partial<PointTable> & { table: Table };

async function layerOf(context: JobContext): Promise<PointTable | undefined> {
  return (await import("../shared/point-layer.ts")).readPointLayer(context, "sample");
}

function settingsOf(table: Table, options: EstimateOptions, { warn }: JobContext): PlaceOptions {
  const { lon, lat, sampleCrs: crs, dropMissing, design } = options;
  const ignores = exportColumns(table).plot ? uploaded : undefined;
  return { option: "sample", lon, lat, crs, mayLack: dropMissing || design !== undefined, ignores, warn };
}

async function withAnyPlaces(table: Table, options: EstimateOptions, context: JobContext): Promise<Placed> {
  try {
    const layer = ["feature", "record"].includes(table.rowNoun) ? await layerOf(context) : undefined;
    const placed =
      layer ??
      (await findPlaces(table.quiet(), {
        ...settingsOf(table, options, context),
        mayLack: true,
        warn: () => {},
      }));
    if (placed?.table.rowCount !== table.rowCount) return { table };
    const isKnown = !placed.crs.geographic || areDegrees(placed);
    return { ...withoutPlaceholders(placed), table, crs: isKnown ? placed.crs : undefined };
  } catch (error) {
    if (error instanceof AreaframeError) return { table };
    throw error;
  }
}

export async function readPlaced(
  options: EstimateOptions,
  context: JobContext,
  use: PlaceUse,
): Promise<Placed[]> {
  const each = context.each("sample");
  const layers: (PointTable | undefined)[] = [];
  if (use !== "unused") for (const own of each) layers.push(await layerOf(own));
  const tables = layers.some(Boolean) ? [] : await context.tables("sample");
  const all: Placed[] = [];
  for (const [i, own] of each.entries()) {
    const layer = layers[i];
    const table = layer?.table ?? tables[i] ?? (await own.table("sample"));
    if (use === "unused") {
      all.push(await withAnyPlaces(table, options, own));
      continue;
    }
    const settings = settingsOf(table, options, context);
    const byShapes = options.lon ? undefined : layer;
    if (byShapes) warnOfOtherPlaces(byShapes, "its shapes", settings);
    const placed = byShapes ?? (await findPlaces(table, settings));
    if (placed) checkDegrees(placed, "sample");
    else if (use === "needed" && table.rowCount > 0) throw noPlaces(table);
    all.push(placed ? withoutPlaceholders(placed) : { table });
  }
  return all;
}
