/** The draw's strata: the map's classes, or the zones along one class's borders. */
import { isUnmapped } from "@areaframe/base";
import type { PointDesign } from "../point-design/design.ts";
import type { Mapped } from "../point-design/mapped.ts";
import { classesOf, type LandClass } from "./classes.ts";
import type { Ground } from "./ground.ts";
import type { Request } from "./read-request.ts";

export interface Stratum extends LandClass {
  /** Its points in earlier rounds. */
  drawn: number;
}

/** `counted` is the land of each value of the map that is drawn from. */
export function strataOf(
  ground: Ground,
  counted: Mapped,
  { accuracies }: Request,
  earlier?: PointDesign,
): Stratum[] {
  const drawn = new Map<string, number>();
  for (const { stratum } of earlier?.points ?? []) drawn.set(stratum, (drawn.get(stratum) ?? 0) + 1);
  const names = ground.borders?.map.legend;
  const strata = names
    ? counted
        .filter((own) => !isUnmapped(own.class))
        .map(({ class: value, pixels, hectares: area }) => ({
          name: names.get(value) as string,
          classes: [value],
          isListed: true,
          pixels,
          area,
          accuracy: Number.NaN,
        }))
    : classesOf(ground, counted, accuracies);
  return strata.map((stratum) => ({ ...stratum, drawn: drawn.get(stratum.name) ?? 0 }));
}

/** The same land, as an earlier round counted it. */
export function countedIn({ mapped, strata }: PointDesign, { borders }: Ground): Mapped {
  if (!borders) return mapped;
  const values = new Map(Array.from(borders.map.legend, ([value, name]) => [name, value]));
  return strata.map(({ stratum, ...land }) => ({ class: values.get(stratum) as string, ...land }));
}
