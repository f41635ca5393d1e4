/** The land that points are drawn from: as the options give it, or as the design that they extend had it. */
import { AreaframeError, flagOf } from "@areaframe/base";
import type { JobContext } from "../framework/context.ts";
import { usageError } from "../framework/usage.ts";
import { type LandMap, openMap } from "../land/map.ts";
import type { ClassItem } from "../land/options.ts";
import { drawnBoundaries, openDrawnMap, otherReading } from "../point-design/drawn-land.ts";
import type { NamedDesign } from "../point-design/read-design.ts";
import { readZones, type Zones } from "../shared/zones.ts";
import type { DrawPointsOptions } from "./options.ts";
import { task } from "./task.ts";

export interface Ground {
  map: LandMap;
  areas?: Zones;
  classes: ClassItem[] | null;
  seed: number;
  blind: boolean;
}

async function boundariesOf(
  earlier: NamedDesign,
  given: Zones | undefined,
  context: JobContext,
): Promise<Zones | undefined> {
  if (!earlier.areas) {
    if (given)
      throw usageError(
        "areas",
        `has no use here: ${earlier.name} was drawn from the whole map, and so is every later round. Leave it out.`,
      );
    return undefined;
  }
  // Other polygons that hold the same pixels will do, which the count then shows.
  const areas = given ?? (await drawnBoundaries(earlier, context));
  if (areas) return areas;
  const message = `${earlier.name} was drawn within ${earlier.areas.path}, which is not here as it was. Give it as --areas.`;
  throw new AreaframeError("usage", message, { option: "areas" });
}

export async function openGround(
  options: DrawPointsOptions,
  earlier: NamedDesign | undefined,
  context: JobContext,
): Promise<Ground> {
  const reading = { ...options, task: task.name };
  const differs = earlier && {
    seed: options.seed !== undefined && options.seed !== earlier.seed,
    classes: options.classes !== undefined && String(options.classes) !== String(earlier.classes),
  };
  const changed =
    earlier && (otherReading(earlier, options) ?? Object.entries(differs ?? {}).find(([, is]) => is)?.[0]);
  if (earlier && changed)
    throw usageError(
      changed,
      `is not that of ${earlier.name}, and a later round keeps the first one's. Leave ${flagOf(changed)} out.`,
    );
  const map = await (earlier
    ? openDrawnMap(earlier, context, "raster", reading)
    : openMap(context, "raster", reading));
  const given = options.areas === undefined ? undefined : await readZones(context, "areas");
  if (!earlier)
    return {
      map,
      areas: given,
      classes: options.classes ?? null,
      seed: context.seed(),
      blind: options.blind,
    };
  const blind = options.blind || earlier.blind;
  context.adopt("seed", earlier.seed);
  context.adopt("blind", blind);
  return {
    map,
    areas: await boundariesOf(earlier, given, context),
    classes: earlier.classes,
    seed: earlier.seed,
    blind,
  };
}
