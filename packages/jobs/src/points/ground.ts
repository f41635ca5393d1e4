/** The land that points are drawn from: as the options give it, or as the design that they extend had it. */

import { AreaframeError, listOf, quote } from "@areaframe/base";
import type { JobContext } from "../framework/context.ts";
import { usageError } from "../framework/usage.ts";
import { type Legend, parseClasses } from "../land/classes.ts";
import { type LandMap, openMap } from "../land/map.ts";
import type { ClassItem } from "../land/options.ts";
import { bordersMap, layBorders } from "../point-design/borders.ts";
import type { Borders } from "../point-design/design.ts";
import { drawnBoundaries, openDrawnMap, otherReading } from "../point-design/drawn-land.ts";
import { countClasses, type Mapped } from "../point-design/mapped.ts";
import type { NamedDesign } from "../point-design/read-design.ts";
import { readZones, type Zones } from "../shared/zones.ts";
import { classesOf } from "./classes.ts";
import type { PlanningOptions } from "./options.ts";
import { task } from "./task.ts";

export interface Ground {
  map: LandMap;
  areas?: Zones;
  classes: ClassItem[] | null;
  /** With --borders: the strata, their map, and the land of the classes of `map`. */
  borders?: { layout: Borders; map: LandMap; mapped: Mapped };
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

/** The map whose values are the strata, or make them up. */
export function drawnFrom({ map, borders }: Ground): LandMap {
  return borders?.map ?? map;
}

/** `--borders` names one class or group. A group that it defines joins `--classes`. */
function borderedClass(
  { borders = [], classes }: PlanningOptions,
  legend: Legend,
): { name: string; classes: ClassItem[] | null } {
  const groups = parseClasses(classes ?? [], legend).filter(({ isGroup }) => isGroup);
  if (groups.some(({ name }) => name === String(borders)))
    return { name: String(borders), classes: classes ?? null };
  const [own, another] = parseClasses(borders, legend, { option: "borders" });
  if (!another && own.isGroup)
    return { name: own.name, classes: [...(groups.length ? (classes ?? []) : []), ...borders] };
  if (!another && own.values.length === 1) return { name: own.values[0], classes: classes ?? null };
  throw usageError("borders", "takes one class. To join several, name them as in --borders cleared=1+2+3.");
}

/** The classes are counted first, as their shares decide the far strata. */
async function withBorders(plain: Ground, options: PlanningOptions, context: JobContext): Promise<Ground> {
  const { name, classes } = borderedClass(options, plain.map.legend);
  const ground = { ...plain, classes };
  const mapped = await countClasses(ground.map, ground.areas, options.threads, context);
  const found = classesOf(ground, mapped);
  const own = found.find((known) => known.name === name);
  if (!own)
    throw usageError(
      "borders",
      `names class ${quote(name)}, which is not among the map's: ${listOf(
        found.map((known) => known.name),
        20,
      )}.`,
    );
  const layout = layBorders(own, found);
  return { ...ground, borders: { layout, map: await bordersMap(ground.map, layout, context), mapped } };
}

async function earlierGround(
  options: PlanningOptions,
  earlier: NamedDesign,
  context: JobContext,
): Promise<Ground> {
  const { seed, classes, borders: layout, mapped } = earlier;
  const map = await openDrawnMap(earlier, context, "raster", { ...options, task: task.name });
  const asked = options.borders
    ? borderedClass({ ...options, classes: classes ?? undefined }, map.legend).name
    : undefined;
  const differs = {
    seed: options.seed !== undefined && options.seed !== seed,
    classes: options.classes !== undefined && String(options.classes) !== String(classes),
    borders: asked !== undefined && asked !== layout?.class,
  };
  const changed = otherReading(earlier, options) ?? Object.entries(differs).find(([, is]) => is)?.[0];
  if (changed)
    throw usageError(
      changed,
      `is not that of ${earlier.name}, and a later round keeps the first one's. Leave it out.`,
    );
  const given = options.areas === undefined ? undefined : await readZones(context, "areas");
  const blind = options.blind || earlier.blind;
  context.adopt("seed", seed);
  context.adopt("blind", blind);
  const borders = layout && { layout, map: await bordersMap(map, layout, context), mapped };
  return { map, areas: await boundariesOf(earlier, given, context), classes, borders, seed, blind };
}

export async function openGround(
  options: PlanningOptions,
  earlier: NamedDesign | undefined,
  context: JobContext,
): Promise<Ground> {
  if (earlier) return earlierGround(options, earlier, context);
  const map = await openMap(context, "raster", { ...options, task: options.borders ? undefined : task.name });
  const areas =
    options.areas === undefined ? undefined : await readZones(context, "areas", context.option("areaId"));
  const ground = {
    map,
    areas,
    classes: options.classes ?? null,
    seed: context.seed(),
    blind: options.blind ?? false,
  };
  return options.borders ? withBorders(ground, options, context) : ground;
}
