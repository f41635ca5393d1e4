import { AreaframeError, listOf, type Outline } from "@areaframe/base";
import { joinIdentifiers } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import type { MapOptions } from "./outline-options.ts";

export interface Mapped {
  /** With `--areas`: the boundary of each area that has one, named as in the rows. */
  outlines?: Outline[];
}

export async function outlinesOf(names: string[], options: MapOptions, context: JobContext): Promise<Mapped> {
  if (options.areas === undefined) return {};
  const { readZones, zoneOutlines } = await import("./zones.ts");
  const zones = await readZones(context, "areas", options.areaId ?? options.area);

  const drawn = { file: zones.name, names: zones.ids.names };
  const { indices } = joinIdentifiers({ file: "the result", names }, drawn, context.warn);
  const absent = names.filter((_, k) => indices[k] < 0);
  if (absent.length === names.length) {
    const message = `${zones.name} has ${listOf(drawn.names)}, and none of the areas ${listOf(names)}. Name the right attribute with --area-id.`;
    throw new AreaframeError("input", message, { file: zones.name, option: "areaId" });
  }
  if (absent.length)
    context.warn(
      "no-outline",
      `${zones.name} has no boundary for ${listOf(absent)}, so maps leave a gap.`,
      absent,
    );
  const rings = new Map((await zoneOutlines(zones, context)).map((outline) => [outline.area, outline.rings]));
  return {
    outlines: names.flatMap((area, k) => {
      const own = rings.get(drawn.names[indices[k]]);
      return own ? { area, rings: own } : [];
    }),
  };
}
