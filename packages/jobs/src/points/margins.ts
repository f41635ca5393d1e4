/** The classes whose margins a sample is planned for, and what is expected of each in each stratum. */
import { AreaframeError, classLabel, countOf, formatPercent, listOf, quote } from "@areaframe/base";
import {
  allocateForMargin,
  allocatePoints,
  borderGuesses,
  expectedArea,
  type GuessedPart,
  guessedShares,
  leastPoints,
  type MarginProblem,
  planForMargins,
  relativeMargin,
  steeredPoints,
  updatedShare,
} from "@areaframe/core/point-plan";
import { criticalValue, sum } from "@areaframe/core/statistics";
import { usageError } from "../framework/usage.ts";
import { farStratumOf, isBorderZone } from "../point-design/borders.ts";
import type { LandClass } from "./classes.ts";
import type { Ground } from "./ground.ts";
import type { Evidence } from "./read-labels.ts";
import type { Request } from "./read-request.ts";
import type { Stratum } from "./strata.ts";

/** One class's margin. Without a `target`, a given total is shared for it. */
export interface Goal extends MarginProblem {
  name: string;
  /** As a share of the estimate. */
  target?: number;
  /** With labels: the estimate, and its margin as a share of it. */
  found?: { estimate: number; margin: number };
}

/** The land that is mapped as a class is guessed to be as right as expected, and all other land to hide a little of it. */
function guessesFor(
  own: LandClass,
  strata: readonly Stratum[],
  { borders }: Ground,
  classes: readonly LandClass[],
): number[] {
  const hasBorders = borders?.layout.class === own.name;
  const home = strata.find(({ name }) => name === (borders ? farStratumOf(own.name) : own.name));
  // Another class's land near the borders, or in no far stratum of its own, is taken to be spread evenly there.
  const isMixed = ({ name }: Stratum): boolean =>
    borders !== undefined &&
    name !== "edge" &&
    name !== "core" &&
    !classes.some((other) => farStratumOf(other.name) === name);
  const spread = (own.area - (home?.area ?? 0)) / sum(strata.filter(isMixed).map(({ area }) => area));
  const partsOf = (stratum: Stratum): GuessedPart[] => {
    const { name, area } = stratum;
    if (hasBorders) return [{ area, share: isBorderZone(name) ? borderGuesses[name] : undefined }];
    const mapped = stratum === home ? area : isMixed(stratum) ? area * spread : 0;
    return [{ area: mapped, share: own.accuracy }, { area: area - mapped }];
  };
  return guessedShares(strata.map(partsOf), own.area);
}

/** A plain `--target-margin` is for the class of `--borders`, or else for every class. */
export function goalsOf(
  { targets, confidence }: Request,
  strata: readonly Stratum[],
  classes: readonly LandClass[],
  ground: Ground,
  evidence?: Evidence,
): Goal[] {
  const bordered = ground.borders?.layout.class;
  const absent = [...targets.named.keys()].find((name) => !classes.some((own) => own.name === name));
  if (absent !== undefined)
    throw usageError(
      "targetMargin",
      `names class ${quote(absent)}, of which no pixel was found. The map's classes are ${listOf(
        classes.map(({ name }) => name),
        20,
      )}.`,
    );
  const areas = strata.map(({ area }) => area);
  const z = criticalValue(confidence, Infinity);
  return classes.flatMap((own): Goal[] => {
    const { name } = own;
    const target =
      targets.named.get(name) ?? (bordered === undefined || bordered === name ? targets.plain : undefined);
    if (target === undefined && (name !== bordered || targets.named.size > 0)) return [];
    const guesses = guessesFor(own, strata, ground, classes);
    if (!evidence) return [{ name, target, areas, shares: guesses, z }];
    const shares = strata.map((stratum, h) =>
      updatedShare(guesses[h], evidence.hits(name, stratum.name), evidence.points(stratum.name)),
    );
    return [{ name, target, areas, shares, z, found: evidence.marginOf(name) }];
  });
}

/** Whole points for a total, shared for the margin of one class. */
export function countsForTotal(
  goal: Goal,
  total: number,
  least: readonly number[],
  strata: readonly Stratum[],
): number[] {
  const shares = allocateForMargin(goal, total, least);
  return allocatePoints(
    total,
    strata.map((stratum, h) => ({ ...stratum, area: shares[h] })),
    "proportional",
    least,
  );
}

/** Refuses a target that the most points allowed would not reach, and says what they would. */
function checkReach(
  goals: readonly Goal[],
  least: readonly number[],
  { mostPoints }: Request,
  { map }: Ground,
): void {
  for (const goal of goals) {
    const best = relativeMargin(goal, allocateForMargin(goal, Math.max(mostPoints, sum(least)), least));
    if (best <= (goal.target as number)) continue;
    const margin = (share?: number): string => `±${formatPercent(share, 2)}`;
    const message = `A margin of ${margin(goal.target)} for class ${quote(classLabel(goal.name, map.legend.get(goal.name)))} needs more than the limit of ${countOf(mostPoints, "point")}, which would give about ${margin(best)}. Ask for that or more with --target-margin.`;
    throw new AreaframeError("limit", message, { option: "targetMargin" });
  }
}

export function countsForTargets(
  goals: readonly Goal[],
  strata: readonly Stratum[],
  request: Request,
  ground: Ground,
): number[] {
  const least = strata.map(() => request.minimum ?? leastPoints);
  checkReach(goals, least, request, ground);
  const planned = planForMargins(
    goals,
    goals.map((goal) => (goal.target as number) * expectedArea(goal)),
    least,
  );
  return strata.map(({ pixels }, h) => Math.min(pixels, Math.ceil(planned[h] - 1e-9)));
}

export const isMet = ({ found, target }: Goal): boolean =>
  found !== undefined && found.margin <= (target as number);

/** The points of all the rounds after one more, for the classes whose targets the labels do not yet meet. */
export function steeredCounts(
  goals: readonly Goal[],
  strata: readonly Stratum[],
  evidence: Evidence,
  request: Request,
  ground: Ground,
): number[] {
  const labelled = strata.map(({ name }) => evidence.points(name));
  const unmet = goals.filter((goal) => !isMet(goal));
  checkReach(
    unmet,
    labelled.map((n) => Math.max(n, 1)),
    request,
    ground,
  );
  const plans = unmet.map((goal) =>
    steeredPoints(goal, labelled, (goal.found?.margin ?? Infinity) / (goal.target as number)),
  );
  const added = labelled.map((n, h) => Math.max(0, ...plans.map((plan) => Math.ceil(plan[h] - n - 1e-9))));
  // The last round that the limit leaves room for is cut to fit.
  const room = Math.min(1, (request.mostPoints - sum(strata.map(({ drawn }) => drawn))) / (sum(added) || 1));
  const counts = strata.map(({ pixels, drawn }, h) => Math.min(pixels, drawn + Math.floor(room * added[h])));
  if (unmet.length === 0 || counts.some((n, h) => n > strata[h].drawn)) return counts;
  const margins = unmet.map(({ name, found }) => `±${formatPercent(found?.margin)} for class ${quote(name)}`);
  throw new AreaframeError(
    "limit",
    `No more points can be drawn, and the labels give ${margins.join(" and ")}. Ask for no less with --target-margin.`,
    { option: "targetMargin" },
  );
}
