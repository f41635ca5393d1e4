import { AreaframeError, isUnmapped } from "@areaframe/base";
import { mostCandidates } from "@areaframe/core/point-plan";
import { sum } from "@areaframe/core/statistics";
import { Candidates, type DrawnPart } from "@areaframe/geo/points";
import type { JobContext } from "../framework/context.ts";
import { countZones } from "../land/count.ts";
import { warnOfFills } from "../land/fills.ts";
import type { LandMap, MapDetails } from "../land/map.ts";
import { passOver } from "../land/pass.ts";
import { classTotals, type LandTable } from "../land/table.ts";
import type { PointDesign } from "../point-design/design.ts";
import { united, type Zones } from "../shared/zones.ts";
import { type Lottery, task } from "./task.ts";

/** The land of each class in ascending order, and then that without data and off the map. */
export type Mapped = PointDesign["mapped"];

/** What one pass over the map finds. */
export interface Scan extends MapDetails {
  mapped: Mapped;
  candidates: Candidates;
}

/** The steps of `Limits.work` in keeping one candidate. */
const stepsPerCandidate = 4;

function mappedIn(table: LandTable, { raster }: MapDetails, map: LandMap, areas?: Zones): Mapped {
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

/** Counts the classes and keeps the candidates of each. */
export async function scanMap(
  map: LandMap,
  areas: Zones | undefined,
  lottery: Lottery,
  threads: number | undefined,
  context: JobContext,
): Promise<Scan> {
  const mostIn = new Map(lottery.mostByClass);
  const candidates = new Candidates((value) => mostCandidates(mostIn.get(value) ?? lottery.mostInClass));
  const collect = (part: DrawnPart): void => {
    context.spend(
      stepsPerCandidate * sum(part.candidates.map(({ tickets }) => tickets.length / 4)),
      "Draw fewer points.",
    );
    candidates.add(part.candidates);
  };
  const counts = await passOver(
    context,
    map,
    { layers: [areas && united(areas)], crossings: [[0]], rule: "center", threads },
    { task, extra: lottery, label: "Drawing", collect },
    context.warn,
  );
  const mapped = mappedIn({ ...counts.crossings[0], names: counts.classes }, counts, map, areas);
  warnOfFills(map, { classes: counts.classes }, context.warn);
  return { raster: counts.raster, mapped, candidates };
}
