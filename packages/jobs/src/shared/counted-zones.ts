/** The zones and strata of `count` and `average`. The zones may also be given as areas, as in the other jobs. */
import type { JobContext } from "../framework/context.ts";
import { refuseOptions } from "../framework/usage.ts";
import type { CountedZoneOptions } from "./zone-options.ts";
import { type BareZones, readZones } from "./zones.ts";

/** The attributes of millions of fields take much memory, which is free again before the count starts. */
async function readBare(
  context: JobContext,
  option: string,
  idField?: string,
): Promise<BareZones | undefined> {
  if (context.option(option) === undefined) return undefined;
  const { table: _, ...zones } = await readZones(context, option, idField, option !== "strata");
  return zones;
}

export async function readCountedZones(
  options: CountedZoneOptions,
  context: JobContext,
): Promise<Record<"zones" | "strata", BareZones | undefined>> {
  if (options.zones !== undefined) refuseOptions(options, ["areas"], "with --zones, which means the same");
  return {
    zones:
      (await readBare(context, "zones", options.zoneId)) ??
      (await readBare(context, "areas", options.areaId)),
    strata: await readBare(context, "strata", options.stratumId),
  };
}
