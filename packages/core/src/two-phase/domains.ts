/** Parts of the region, such as counties, and the labels that are found in them. */
import type { ShapedEstimate } from "../skew/index.ts";
import { sum } from "../statistics/index.ts";
import { allowForUnseen } from "../stratified/domain-limits.ts";
import type { TwoPhaseSample } from "./sample.ts";
import { expansionTotal, type TwoPhaseEstimate } from "./totals.ts";

/** What the subsample holds of a domain. */
export interface TractDomain {
  tracts: number[];
  segments: number;
  /** The tracts that they stand for. */
  size: number;
  /** What the subsampled tract of a typical one stands for, less itself. */
  typicalWeight: number;
}

/** `domainOf` gives each subsampled tract's domain. */
export function tractDomains(
  sample: TwoPhaseSample,
  count: number,
  domainOf: (tract: number) => number,
): TractDomain[] {
  const { subsample, tractCounts, populationSegments, sampledSegments, isArea } = sample;
  const found = Array.from({ length: count }, () => ({ tracts: [] as number[], weights: [] as number[] }));
  subsample.forEach((tracts, h) => {
    const weight = (populationSegments * tractCounts[h]) / (sampledSegments * tracts.length);
    for (const tract of tracts) {
      found[domainOf(tract)].tracts.push(tract);
      found[domainOf(tract)].weights.push(weight);
    }
  });
  return found.map(({ tracts, weights }) => ({
    tracts,
    segments: new Set(tracts.map((tract) => sample.segments[tract])).size,
    size: sum(weights),
    typicalWeight: sum(weights.map((weight) => weight * (weight - (isArea ? 0 : 1)))) / sum(weights),
  }));
}

/** Values that are zero outside a domain. */
function within({ tracts }: TractDomain, y: Float64Array, centre = 0, scale = 1): Float64Array {
  const values = new Float64Array(y.length);
  for (const tract of tracts) values[tract] = (y[tract] - centre) * scale;
  return values;
}

/** A domain's error rests on its own segments. One gives none. */
function ofDomain(total: TwoPhaseEstimate, { tracts, segments }: TractDomain): TwoPhaseEstimate {
  return { ...total, n: tracts.length, degreesOfFreedom: Math.min(total.degreesOfFreedom, segments - 1) };
}

/** The total of y taken as zero outside the domain, so that domains add up to the region. */
export function domainTotal(
  total: (values: Float64Array) => TwoPhaseEstimate,
  y: Float64Array,
  domain: TractDomain,
): TwoPhaseEstimate {
  return ofDomain(total(within(domain, y)), domain);
}

/** The mean of a domain's tracts, by linearization. Like a total it is multiplied by M, which its row divides by. */
export function domainMean(sample: TwoPhaseSample, y: Float64Array, domain: TractDomain): TwoPhaseEstimate {
  const origin = y[domain.tracts[0]];
  const mean = origin + expansionTotal(sample, within(domain, y, origin)).estimate / domain.size;
  const error = expansionTotal(sample, within(domain, y, mean, sample.populationSegments / domain.size));
  return ofDomain({ ...error, estimate: mean * sample.populationSegments }, domain);
}

export interface LabelSettings {
  /** From `unseenClusters(confidence)`. */
  unseen: number;
  /** The figure of a label that covered the domain, and the most that any figure can be. */
  whole: number;
  most: number;
}

/** A rare label may also lie where no subsampled tract shows it, as in `domainLimits`. */
export function withUnseenTracts<Answer extends ShapedEstimate>(
  answer: Answer,
  { size, typicalWeight }: TractDomain,
  { unseen, whole, most }: LabelSettings,
): Answer {
  const { estimate, limits = { lower: estimate, upper: estimate } } = answer;
  const hidden = (unseen * typicalWeight * whole) / size;
  return {
    ...answer,
    limits: allowForUnseen(limits, estimate, { whole, hidden, most: Math.max(most, estimate) }),
  };
}
