/** The map's classes and groups, with their land and the accuracy expected of each. */
import type { PointStratum } from "@areaframe/core/point-plan";
import { sum } from "@areaframe/core/statistics";
import type { LandMap } from "../land/map.ts";
import type { ClassItem } from "../land/options.ts";
import type { PointDesign } from "../point-design/design.ts";
import { type ClassStratum, strataOfClasses } from "../point-design/strata.ts";

export interface LandClass extends ClassStratum, PointStratum {}

/** What is assumed of the classes that `--expected-accuracy` leaves out. */
export const worstAccuracy = 0.5;

export function classesOf(
  { classes, map }: { classes: ClassItem[] | null; map: LandMap },
  mapped: PointDesign["mapped"],
  accuracies?: { named: Map<string, number>; plain?: number },
): LandClass[] {
  const landOf = new Map(mapped.map((own) => [own.class, own]));
  return strataOfClasses(classes, map.legend, [...landOf.keys()]).map((own) => ({
    ...own,
    pixels: sum(own.classes.map((value) => landOf.get(value)?.pixels ?? 0)),
    area: sum(own.classes.map((value) => landOf.get(value)?.hectares ?? 0)),
    accuracy: accuracies?.named.get(own.name) ?? accuracies?.plain ?? worstAccuracy,
  }));
}
