/** The polygons behind a job's rows, for `--out result.geojson`. */
import { countRows } from "@areaframe/base";
import type { Cell } from "@areaframe/tables";
import type { AreaFeature } from "@areaframe/tables/write";
import type { Zones } from "../shared/zones.ts";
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
  const { readZones, united } = await import("../shared/zones.ts");
  const { zoneGeometries } = await import("@areaframe/geo/polygons");
  const [option, id] =
    "zones" in options ? ["zones", options.zoneId] : ["areas", options.areaId ?? options.area];
  const read = await context.whenFetched(() => readZones(context, option, id as string));
  // Polygons with no id are counted as one zone.
  const zones = id === undefined && job.rows.name === countRows.name ? united(read) : read;
  const geometries = await zoneGeometries(zones, context.warn);
  const attributes = attributesOf(zones);
  return zones.ids.names.map((id, zone) => ({
    id,
    geometry: geometries[zone],
    attributes: attributes[zone],
  }));
}

/** Each zone's attributes, with null where its features disagree. */
function attributesOf({ ids, table }: Zones): Map<string, Cell>[] {
  const attributes = new Array<Map<string, Cell>>(ids.names.length);
  ids.codes.forEach((zone, feature) => {
    const own = Object.entries(table.record(feature));
    attributes[zone] ??= new Map(own);
    for (const [name, cell] of own) if (attributes[zone].get(name) !== cell) attributes[zone].set(name, null);
  });
  return attributes;
}
