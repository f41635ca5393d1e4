/** The polygons behind a job's rows, for `--out result.geojson`. */
import type { AreaFeature } from "@areaframe/tables/write";
import { JobContext } from "./context.ts";
import type { Host } from "./host.ts";
import type { Job } from "./job.ts";
import { parseOptions } from "./schema/parse-options.ts";

/** Whether these options give the polygons that the result's areas or zones stand for. */
export function hasAreas(options: Record<string, unknown>): boolean {
  return (options.zones ?? options.areas) !== undefined;
}

/** Those polygons whole, in longitude and latitude. The job itself has given any warnings about them. */
export async function areaFeatures(job: Job, given: unknown, host: Host = {}): Promise<AreaFeature[]> {
  const options = parseOptions(job, given);
  const context = new JobContext(options, host);
  const { readZones } = await import("./count/zones.ts");
  const { zoneGeometries } = await import("@areaframe/geo/polygons");
  const [option, id] =
    "zones" in options ? ["zones", options.zoneId] : ["areas", options.areaId ?? options.area];
  const zones = await readZones(context, option, id as string);
  const geometries = await zoneGeometries(zones, context.warn);
  return zones.ids.names.map((name, zone) => ({ id: name, geometry: geometries[zone] }));
}
