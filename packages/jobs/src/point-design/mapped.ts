/** The land of each class of a map, as a design records it. */
import { AreaframeError, isUnmapped } from "@areaframe/base";
import type { JobContext } from "../framework/context.ts";
import { countZones } from "../land/count.ts";
import type { LandMap, MapDetails } from "../land/map.ts";
import { classTotals, type LandTable } from "../land/table.ts";
import { united, type Zones } from "../shared/zones.ts";
import type { PointDesign } from "./design.ts";

/** The land of each class in ascending order, and then that without data and off the map. */
export type Mapped = PointDesign["mapped"];

export function mappedIn(table: LandTable, { raster }: MapDetails, map: LandMap, areas?: Zones): Mapped {
  const [pixels, hectares] = [classTotals(table, "pixels"), classTotals(table)];
  // Where areas vary, the last digits of their sum depend on how the file is tiled, and must not tip an allocation.
  const settled = (area: number): number =>
    raster.pixelHectares === null ? Number(area.toPrecision(9)) : area;
  if (table.names.some((name) => !isUnmapped(name)))
    return table.names.map((name, k) => ({ class: name, pixels: pixels[k], hectares: settled(hectares[k]) }));
  const message = `${map.name} has no pixel with data${areas ? ` whose centre lies in ${areas.name}` : ""}, so there is nothing to draw. Check --nodata${areas ? " and --areas" : ""}.`;
  throw new AreaframeError("input", message, { file: map.name });
}

/** Counts the classes, and no more. */
export async function countClasses(
  map: LandMap,
  areas: Zones | undefined,
  threads: number | undefined,
  context: JobContext,
): Promise<Mapped> {
  const counts = await countZones(context, map, {
    layers: { region: areas && united(areas) },
    tables: { cells: ["region"] },
    threads,
  });
  return mappedIn(counts.tables.cells, counts, map, areas);
}
