/** The one pass over the map. */

import { averageZones } from "../average/average-zones.ts";
import { countZones, type Overlay, type ZoneCounts } from "../count/count-zones.ts";
import type { JobContext } from "../framework/context.ts";
import type { Zones } from "../shared/zones.ts";
import type { Crop } from "./crops.ts";
import type { LandCounts } from "./land.ts";
import type { AcreageOptions } from "./options.ts";
import { byteFills } from "./possible-fill.ts";
import type { SurveyLayers } from "./read-survey.ts";
import { byAreaAndStratum, checkAreas } from "./saved-frame.ts";

type Layer = "areas" | "segments" | "strata";

export async function countLand(
  areas: Zones,
  { segments, strata, frame }: SurveyLayers,
  crops: Crop[],
  options: AcreageOptions,
  context: JobContext,
): Promise<LandCounts> {
  const count = async <Cross extends string>(
    overlay: Overlay<Layer, Cross>,
  ): Promise<ZoneCounts<Layer, Cross>> => {
    if (options.continuous) return averageZones(context, options, overlay);
    const reading = {
      kind: "few",
      classes: [...new Set([...crops.flatMap(({ classes }) => classes), ...byteFills])] as number[],
      allWithin: "segments",
    } as const;
    const quick = await countZones(context, options, { ...overlay, reading });
    // A crop that the map lacks is refused with a list of all that it has.
    const isMapped = ({ classes }: Crop): boolean =>
      classes.some((value) => quick.classes.includes(String(value)));
    return crops.every(isMapped) ? quick : countZones(context, options, overlay);
  };
  if (!frame) {
    return count({
      layers: { areas, segments, strata },
      crossings: { cells: ["areas", "strata"], segments: ["segments", "areas", "strata"] },
    });
  }
  const counts = await count({
    layers: { areas, segments, strata: frame.cells },
    crossings: { cells: ["strata"], segments: ["segments", "strata"], overlaid: ["areas", "strata"] },
  });
  const { cells, segments: sampled, overlaid } = counts.crossings;
  checkAreas(frame, areas, cells, overlaid, context.warn);
  return {
    ...counts,
    crossings: { cells: byAreaAndStratum(cells, frame), segments: byAreaAndStratum(sampled, frame) },
  };
}
