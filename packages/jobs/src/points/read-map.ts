import { AreaframeError, isUnmapped } from "@areaframe/base";
import { mostCandidates } from "@areaframe/core/point-plan";
import { sum } from "@areaframe/core/statistics";
import { Candidates, type DrawnPart } from "@areaframe/geo/points";
import type { JobContext } from "../framework/context.ts";
import { warnOfFills } from "../land/fills.ts";
import type { LandMap, MapDetails } from "../land/map.ts";
import { passOver } from "../land/pass.ts";
import { readZones, united } from "../shared/zones.ts";
import type { DrawPointsOptions } from "./options.ts";
import { type Lottery, task } from "./task.ts";

export interface MappedClass {
  value: number;
  pixels: number;
  /** In hectares. */
  area: number;
}

/** What one pass over the map finds. */
export interface Scan extends MapDetails {
  map: LandMap;
  /** In ascending order of value. */
  classes: MappedClass[];
  candidates: Candidates;
  /** The hectares without data, and those of the areas that lie off the map. */
  nodata: number;
  outside: number;
}

/** The steps of `Limits.work` in keeping one candidate. */
const stepsPerCandidate = 4;

/** Counts the classes and keeps the candidates of each. */
export async function scanMap(
  map: LandMap,
  options: DrawPointsOptions,
  context: JobContext,
  lottery: Lottery,
): Promise<Scan> {
  const areas = options.areas === undefined ? undefined : await readZones(context, "areas");
  const candidates = new Candidates(mostCandidates(lottery.mostInClass));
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
    { layers: [areas && united(areas)], crossings: [[0]], rule: "center", threads: options.threads },
    { task, extra: lottery, label: "Drawing", collect },
    context.warn,
  );
  const [{ classes: places, pixels, hectares }] = counts.crossings;
  // Where areas vary, the last digits of their sum depend on how the file is tiled, and must not tip an allocation.
  const settled = (area: number): number =>
    counts.raster.pixelHectares === null ? Number(area.toPrecision(9)) : area;
  const found = Array.from(places, (place, i) => ({
    name: counts.classes[place],
    pixels: pixels[i],
    area: settled(hectares[i]),
  }));
  const classes = found
    .filter(({ name }) => !isUnmapped(name))
    .map(({ name, ...size }) => ({ value: Number(name), ...size }));
  if (classes.length === 0) {
    const message = `${map.name} has no pixel with data${areas ? ` whose centre lies in ${areas.name}` : ""}, so there is nothing to draw. Check --nodata${areas ? " and --areas" : ""}.`;
    throw new AreaframeError("input", message, { file: map.name });
  }
  warnOfFills(map, { classes: counts.classes }, context.warn);
  const areaOf = (wanted: string): number => found.find(({ name }) => name === wanted)?.area ?? 0;
  return {
    map,
    raster: counts.raster,
    classes,
    candidates,
    nodata: areaOf("nodata"),
    outside: areaOf("outside"),
  };
}
