/** The margins of a weighted sum of items, for the figures that are derived from it. */
import { type Margins, rangeOf, type Term } from "../derived/index.ts";
import type { Estimate } from "../statistics/index.ts";
import type { DomainTotal } from "./domain-totals.ts";

/** A domain, with the `patchShare` of the rows at which the sum is not zero. */
export type DomainExtent = Pick<DomainTotal, "size" | "typicalWeight" | "patchShare"> & { isMean: boolean };

/** Stands in for the range of an amount, which has none, by the largest that the sample found. */
function boundedTerm(term: Term): Term {
  if (term.variable.scale === "share") return term;
  const most = term.values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  return { ...term, coefficient: term.coefficient * most, variable: { ...term.variable, scale: "share" } };
}

/**
 * `domainLimits`' allowance for a label, carried over to a sum of them. A few typical patches (`unseen`) may lie at
 * either end of what a unit can add, where the sample found none: so a change of zero has a margin on both sides.
 * Amounts get it only if the sample shows no spread. No limit passes what the sum can be.
 */
export function sumMargins(
  { estimate, variance, limits = { lower: estimate, upper: estimate } }: Estimate,
  terms: readonly Term[],
  { size, typicalWeight, patchShare, isMean }: DomainExtent,
  unseen: number,
): Margins {
  const whole = isMean ? 1 : size;
  const { lowest, highest } = rangeOf(
    variance === 0 ? terms.map(boundedTerm) : terms.filter(({ variable }) => variable.scale === "share"),
  );
  const mean = estimate / whole;
  const [usual] = [Math.min(highest, Math.max(lowest, 0)), lowest, highest].sort(
    (a, b) => Math.abs(a - mean) - Math.abs(b - mean),
  );
  const hidden = (unseen * patchShare * typicalWeight * whole) / size || 0;
  const possible = rangeOf(terms);
  // A total's bounds are not known where its domain's size is not, but its sign may be.
  const room = (end: number, sign: number): number => {
    const bound = isMean ? end : sign * end <= 0 ? 0 : sign * Infinity;
    return sign * (bound - estimate) < -1e-9 * Math.abs(estimate)
      ? Infinity
      : Math.max(0, sign * (bound - estimate));
  };
  return {
    below: Math.min(room(possible.lowest, -1), Math.max(estimate - limits.lower, hidden * (usual - lowest))),
    above: Math.min(room(possible.highest, 1), Math.max(limits.upper - estimate, hidden * (highest - usual))),
  };
}
