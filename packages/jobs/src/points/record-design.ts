import { shownAddress } from "@areaframe/base";
import type { JobContext } from "../framework/context.ts";
import { checksumOf, type DesignPoint, designFormat, type PointDesign } from "../point-design/design.ts";
import { boundariesDigest, mapDigests, readingOf } from "../point-design/drawn-land.ts";
import type { Mapped } from "../point-design/mapped.ts";
import type { NamedDesign } from "../point-design/read-design.ts";
import type { Ground } from "./ground.ts";
import type { DrawPointsOptions } from "./options.ts";
import type { Plan } from "./plan.ts";
import type { DrawPointsDetails } from "./results.ts";

export interface Draw {
  ground: Ground;
  mapped: Mapped;
  plan: Plan;
  points: DesignPoint[];
  earlier?: NamedDesign;
}

/** An input's paths as they were given, wildcards too, or else the names of its files. */
function pathsOf(option: string, context: JobContext): string[] {
  const given = [context.option(option)].flat();
  return given.every((item) => typeof item === "string")
    ? given.map(shownAddress)
    : context.sources(option).map(({ name }) => name);
}

/** The design of all the rounds so far, sealed together with the rows and the plan that its result shows. */
export async function recordDesign(
  { ground, mapped, plan, points, earlier }: Draw,
  rows: readonly unknown[],
  { allocation, classes }: Pick<DrawPointsDetails, "allocation" | "classes">,
  options: DrawPointsOptions,
  context: JobContext,
): Promise<PointDesign> {
  const { map, areas, seed, blind } = ground;
  const boundaries = areas && {
    path: typeof options.areas === "string" ? shownAddress(options.areas) : areas.name,
    ...(options.areas === undefined ? earlier?.areas : { crs: options.areasCrs, layer: options.areasLayer }),
    sha256: await boundariesDigest(areas),
  };
  const whole = {
    format: designFormat,
    seed,
    blind,
    allocation: earlier ? earlier.allocation : allocation,
    map: {
      paths: pathsOf("raster", context),
      sha256: await mapDigests(context, "raster"),
      ...readingOf(earlier?.map ?? options),
    },
    areas: boundaries ?? null,
    classes: ground.classes,
    borders: ground.borders?.layout,
    legend: Object.fromEntries(map.legend),
    mapped,
    strata: plan.strata.map(({ name, pixels, area }) => ({ stratum: name, pixels, hectares: area })),
    rounds: [
      ...(earlier?.rounds ?? []),
      {
        points: rows.length,
        extends: earlier?.name ?? null,
        steered: options.sample === undefined ? undefined : true,
      },
    ],
  };
  // What is absent is left out, as it is once saved.
  const design = { ...JSON.parse(JSON.stringify(whole)), points };
  return { ...design, sha256: await checksumOf(design, rows, classes) };
}
