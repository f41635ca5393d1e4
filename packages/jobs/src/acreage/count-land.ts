/** The one pass over the map. */
import type { JobContext } from "../framework/context.ts";
import { averageZones } from "../land/average.ts";
import { countZones } from "../land/count.ts";
import type { LandMap } from "../land/map.ts";
import type { Zones } from "../shared/zones.ts";
import type { LandCounts } from "./land.ts";
import type { AcreageOptions } from "./options.ts";
import type { SurveyLayers } from "./read-survey.ts";
import { byAreaAndStratum, checkAreas } from "./saved-frame.ts";

export async function countLand(
  map: LandMap,
  areas: Zones,
  { segments, strata, frame }: SurveyLayers,
  { continuous, rule, threads }: AcreageOptions,
  context: JobContext,
): Promise<LandCounts> {
  const count: typeof countZones = continuous ? averageZones : countZones;
  if (!frame) {
    return count(context, map, {
      layers: { areas, segments, strata },
      tables: { cells: ["areas", "strata"], segments: ["segments", "areas", "strata"] },
      rule,
      threads,
    });
  }
  const counts = await count(context, map, {
    layers: { areas, segments, strata: frame.cells },
    tables: { cells: ["strata"], segments: ["segments", "strata"], overlaid: ["areas", "strata"] },
    rule,
    threads,
  });
  const { cells, segments: sampled, overlaid } = counts.tables;
  checkAreas(frame, areas, cells, overlaid, context.warn);
  return {
    ...counts,
    tables: { cells: byAreaAndStratum(cells, frame), segments: byAreaAndStratum(sampled, frame) },
  };
}
