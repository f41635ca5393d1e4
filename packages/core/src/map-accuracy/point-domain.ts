/** The errors of weighted sums of classes, in the region or a place, with the interval of limits.ts. */
import { type Domain, type Margins, rangeOf, type Term, type ValueRange, valueAt } from "../derived/index.ts";
import { sum } from "../statistics/index.ts";
import { sumLimits } from "./limits.ts";
import type { Cell } from "./sample.ts";
import { type Design, momentsOf, type PointValue, totalOf } from "./totals.ts";

export interface PointPlace {
  design: Design;
  /** The cells that variables have values for, and those of them that lie in the place. */
  cells: readonly Pick<Cell, "stratum" | "count">[];
  units: Int32Array;
  /** The most that it has of each stratum, and of all together. */
  land: readonly number[];
  extent: number;
  isRegion: boolean;
  /** Multiplies every total: one over the extent gives shares. */
  scale: number;
  confidence: number;
}

/** By item: the share that it is declared not to exceed, and the strata in which no point found it. */
export type Caps = ReadonlyMap<string, { share: number; strata: ReadonlySet<number> }>;

function valuesOf({ cells, units }: PointPlace, terms: readonly Term[]): PointValue[] {
  const values: PointValue[] = [];
  for (const unit of units) {
    const value = valueAt(terms, unit);
    if (value !== 0) values.push({ stratum: cells[unit].stratum, value, count: cells[unit].count });
  }
  return values;
}

/** A point outside the place adds nothing, so zero is always possible there. */
function rangeIn(
  { land, isRegion }: PointPlace,
  stratum: number,
  { lowest, highest }: ValueRange,
): ValueRange {
  if (isRegion) return { lowest, highest };
  return land[stratum] > 0
    ? { lowest: Math.min(0, lowest), highest: Math.max(0, highest) }
    : { lowest: 0, highest: 0 };
}

/** Before scaling. `possible` gives what a point of a stratum could add. */
function marginsOf(
  place: PointPlace,
  terms: readonly Term[],
  values: readonly PointValue[],
  possible?: (stratum: number) => ValueRange,
): Margins {
  const { design, land, extent, confidence } = place;
  const range = rangeOf(terms);
  const ranges = land.map((_, stratum) => rangeIn(place, stratum, possible?.(stratum) ?? range));
  const moments = momentsOf(design, values);
  const { lower, upper } = sumLimits(design, moments, ranges, confidence);
  const [least, most] = [Math.min(0, range.lowest) * extent, Math.max(0, range.highest) * extent];
  // One heavy point can put a whole interval beyond a small place's land. It then says nothing of the place.
  return {
    below: Math.max(0, moments.estimate - (lower > most ? least : Math.max(least, lower))),
    above: Math.max(0, (upper < least ? most : Math.min(most, upper)) - moments.estimate),
  };
}

/**
 * With declared shares, each margin is the lesser of the usual one, and the one in which no further point can be of a
 * capped class in a stratum that shows none, plus all the area that the declaration allows there.
 */
function cappedMargins(
  place: PointPlace,
  terms: readonly Term[],
  values: readonly PointValue[],
  caps: Caps,
): Margins {
  const usual = marginsOf(place, terms, values);
  if (!terms.some(({ variable }) => caps.has(variable.item))) return usual;
  const { below, above } = marginsOf(place, terms, values, (stratum) =>
    rangeOf(terms.filter(({ variable }) => !caps.get(variable.item)?.strata.has(stratum))),
  );
  const allowed = terms.map(({ variable, coefficient }) => {
    const { share = 0, strata = [] } = caps.get(variable.item) ?? {};
    return coefficient * share * sum([...strata].map((stratum) => place.land[stratum]));
  });
  const narrowed = (side: keyof Margins, margin: number, sign: number): number => {
    const own = allowed.filter((_, t) => caps.has(terms[t].variable.item) && sign * terms[t].coefficient > 0);
    return own.length ? Math.min(usual[side], margin + sign * sum(own)) : usual[side];
  };
  return { below: narrowed("below", below, -1), above: narrowed("above", above, 1) };
}

export function pointDomain(place: PointPlace, caps: Caps = new Map()): Domain {
  const { design, cells, units, scale } = place;
  return {
    estimate: (values) =>
      scale *
      sum(
        Array.from(units, (unit) => design.weights[cells[unit].stratum] * cells[unit].count * values[unit]),
      ),
    errorOf(terms) {
      const values = valuesOf(place, terms);
      const { variance, degreesOfFreedom } = totalOf(design, values);
      const { below, above } = cappedMargins(place, terms, values, caps);
      return {
        variance: variance * scale * scale,
        degreesOfFreedom,
        below: below * scale,
        above: above * scale,
      };
    },
  };
}

/** A limit nearer than this to the estimate, as a share of it, needs no remark. */
export const slightMargin = 0.1;

/**
 * If over half of a figure's margin on either side is for what no point of a stratum showed: the one of those strata
 * whose points stand for the most land.
 */
export function hidingStratum(
  place: PointPlace,
  terms: readonly Term[],
  estimate: number,
): number | undefined {
  const { design, cells, units, land, scale } = place;
  const { groupOf, weights } = design;
  const values = valuesOf(place, terms);
  const { means, squares } = momentsOf(design, values);
  const groups = terms.map(
    (term) =>
      new Set(
        Array.from(
          units.filter((unit) => term.values[unit] !== 0),
          (unit) => groupOf[cells[unit].stratum],
        ),
      ),
  );
  const largest = design.groups.map(() => 0);
  for (const { stratum, value } of values)
    if (groupOf[stratum] >= 0)
      largest[groupOf[stratum]] = Math.max(largest[groupOf[stratum]], Math.abs(value));
  const shown = land.map((_, stratum): ValueRange => {
    const group = groupOf[stratum];
    if (!(squares[group] > 0)) return { lowest: means[group], highest: means[group] };
    const { lowest, highest } = rangeOf(terms.filter((_, t) => groups[t].has(group)));
    // Shares of a pixel that all moved a little do not show a pixel that changed whole.
    return { lowest: Math.max(lowest, -largest[group]), highest: Math.min(highest, largest[group]) };
  });
  const [usual, least] = [undefined, (stratum: number) => shown[stratum]].map((possible) =>
    marginsOf(place, terms, values, possible),
  );
  const side = (["above", "below"] as const).find(
    (own) => usual[own] * scale > slightMargin * Math.abs(estimate) && least[own] < usual[own] / 2,
  );
  if (!side) return undefined;
  const end = side === "above" ? "highest" : "lowest";
  const unseen = (stratum: number): number =>
    weights[stratum] * Math.abs(rangeOf(terms)[end] - shown[stratum][end]) || 0;
  return [...land.keys()].reduce((worst, stratum) => (unseen(stratum) > unseen(worst) ? stratum : worst));
}
