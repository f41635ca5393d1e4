import { mostCandidates } from "@areaframe/core/point-plan";
import { sum } from "@areaframe/core/statistics";
import { Candidates, type DrawnPart } from "@areaframe/geo/points";
import type { JobContext } from "../framework/context.ts";
import { warnOfFills } from "../land/fills.ts";
import type { LandMap, MapDetails } from "../land/map.ts";
import { passOver } from "../land/pass.ts";
import { type Mapped, mappedIn } from "../point-design/mapped.ts";
import { united, type Zones } from "../shared/zones.ts";
import { type Lottery, task } from "./task.ts";

/** What one pass over the map finds. */
export interface Scan extends MapDetails {
  mapped: Mapped;
  candidates: Candidates;
}

/** The steps of `Limits.work` in keeping one candidate. */
const stepsPerCandidate = 4;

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
