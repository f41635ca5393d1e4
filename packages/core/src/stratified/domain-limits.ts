import { criticalValue, limitsOf, marginOfError } from "../statistics/index.ts";
import type { DomainTotal } from "./domain-totals.ts";

/** A domain that fewer sampled clusters than this fall in has no interval that can be relied on. */
export const clustersForInterval = 10;

export interface LimitSettings {
  critical: (degreesOfFreedom: number) => number;
  isTextbook: boolean;
  /** For a label: `unseenClusters(confidence)`, and whether the estimate is the label's share or its amount. */
  label?: { unseen: number; isShare: boolean };
}

/** Jeffreys's upper limit for the expected count of what a sample never found: 2.5 at 95%. */
export function unseenClusters(confidence: number): number {
  return criticalValue((1 + confidence) / 2, Infinity) ** 2 / 2;
}

/**
 * A domain's interval. A rare label may also lie where no sampled cluster shows it, so its upper margin is at
 * least what a few typical patches of it weigh; for a label that covers most of the domain, the lower one is.
 */
export function domainLimits(
  { estimate, textbook, robust, size, typicalWeight, patchShare, clusters }: DomainTotal,
  { critical, isTextbook, label }: LimitSettings,
): { lower: number; upper: number } {
  if (clusters === 1 && typicalWeight > 0) return { lower: Number.NaN, upper: Number.NaN };
  const { lower, upper } = limitsOf(
    estimate,
    marginOfError(isTextbook ? textbook : robust, critical, isTextbook),
  );
  if (isTextbook || !label) return { lower, upper };
  const whole = label.isShare ? 1 : size;
  const hidden = (label.unseen * patchShare * typicalWeight * whole) / size;
  const most = label.isShare ? Math.max(1, estimate) : Infinity;
  return allowForUnseen({ lower, upper }, estimate, { whole, hidden, most });
}

/** A label's limits, with a margin of at least `hidden` towards the middle of the `whole`, and none above `most`. */
export function allowForUnseen(
  { lower, upper }: { lower: number; upper: number },
  estimate: number,
  { whole, hidden, most }: { whole: number; hidden: number; most: number },
): { lower: number; upper: number } {
  return estimate < whole / 2
    ? { lower, upper: Math.min(most, estimate + Math.max(upper - estimate, hidden)) }
    : { lower: estimate - Math.max(estimate - lower, hidden), upper: Math.min(most, upper) };
}
