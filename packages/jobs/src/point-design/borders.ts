/** Strata along the borders of one mapped class, where the map's mistakes lie. */
import { borderGuesses } from "@areaframe/core/point-plan";
import { sum } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import type { ClassGroup } from "../land/classes.ts";
import { deriveMap } from "../land/derived.ts";
import type { LandMap } from "../land/map.ts";
import type { Borders } from "./design.ts";

/** The pixels that the windows reach each way: of the edge and the near land, and of the land between that and the far. */
const reach = { near: 2, mid: 10 };
/** Classes with less than this share of the land have one far stratum together. */
const leastShare = 0.01;
const farRest = "far-rest";

/** `classes` are the map's, each with its area, and `own` is among them. */
export function layBorders(own: ClassGroup, classes: readonly (ClassGroup & { area: number })[]): Borders {
  const whole = sum(classes.map(({ area }) => area));
  const large = classes.filter(({ name, area }) => name !== own.name && area >= leastShare * whole);
  return {
    class: own.name,
    values: own.classes,
    far: large.map(({ name, classes: values }) => ({ class: name, values })),
  };
}

export const farStratumOf = (name: string): string => `far-${name}`;

/** The strata's names, and the rule of each on a layer called "map". Its windows pass over pixels without data. */
export function borderRules({ values, far }: Borders): { name: string; rule: string }[] {
  const inside = `map in (${values.join(", ")})`;
  const zones: Record<keyof typeof borderGuesses, string> = {
    edge: `${inside} and near(not (${inside}), ${reach.near})`,
    core: inside,
    near: `near(${inside}, ${reach.near})`,
    mid: `near(${inside}, ${reach.mid})`,
  };
  return [
    ...Object.entries(zones).map(([name, rule]) => ({ name, rule })),
    ...far.map((own) => ({ name: farStratumOf(own.class), rule: `map in (${own.values.join(", ")})` })),
    { name: farRest, rule: "map != nodata" },
  ];
}

export function ruleTexts(rules: readonly { rule: string }[]): string[] {
  return rules.map(({ rule }, place) => `c${place}: ${rule}`);
}

/** The map of the strata, whose legend names them. It is worked out as it is read. */
export async function bordersMap(map: LandMap, borders: Borders, context: JobContext): Promise<LandMap> {
  const rules = borderRules(borders);
  const derived = await deriveMap(context, [{ name: "map", map }], ruleTexts(rules), { option: "borders" });
  return { ...derived, legend: new Map(rules.map(({ name }, place) => [String(place + 1), name])) };
}

export const isBorderZone = (name: string): name is keyof typeof borderGuesses =>
  Object.hasOwn(borderGuesses, name);
