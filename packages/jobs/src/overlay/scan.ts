import type { ClassFile, PaintedPart, Painting } from "@areaframe/geo/overlay";
import type { CountPlan, ZonalCounts } from "@areaframe/geo/zonal";
import type { JobContext } from "../framework/context.ts";
import type { LandMap, MapDetails } from "../land/map.ts";
import { passOver } from "../land/pass.ts";
import type { BareZones } from "../shared/zones.ts";
import { Combinations } from "./combinations.ts";
import { Picture } from "./picture.ts";
import { task } from "./task.ts";

export interface Scan extends ZonalCounts, MapDetails {
  picture: Picture;
  /** For a map with no rules. The counts and the picture hold their numbers. */
  combinations: Combinations;
}

/** One pass over the derived map, which counts it, and hands its tiles to `file` if there is one. */
export async function scanMap(
  context: JobContext,
  map: LandMap,
  zones?: BareZones,
  file?: ClassFile,
): Promise<Scan> {
  const combinations = new Combinations();
  let picture!: Picture;
  const extra = ({ extent }: CountPlan): Painting => {
    picture = new Picture(map, extent);
    return { picture: { columns: picture.columns, rows: picture.rows }, packsTiles: file !== undefined };
  };
  const collect = ({ tallies, dots, tiles, combinations: own }: PaintedPart): void => {
    const numbers: number[] = [];
    const numberOf = (code: number): number => {
      if (!own || !Number.isFinite(code)) return code;
      numbers[code] ??= combinations.numberOf(own[code]);
      return numbers[code];
    };
    if (own) for (let at = 1; at < tallies.length; at += 4) tallies[at] = numberOf(tallies[at]);
    for (let at = 0; at < dots.length; at += 2) picture.dots[dots[at]] = numberOf(dots[at + 1]);
    for (const tile of tiles) file?.add(tile);
  };
  const counts = await passOver(
    context,
    map,
    { layers: [zones], crossings: [[0]], rule: "center", threads: context.option("threads") },
    { task, extra, label: file ? "Making the map" : "Overlaying", collect },
    context.warn,
  );
  return { ...counts, picture, combinations };
}
