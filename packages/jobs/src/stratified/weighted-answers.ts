/** The estimators that are a set of weights, for the region and each domain. */
import type { Warn } from "@areaframe/base";
import { criticalValues, failsCochransRule, sum } from "@areaframe/core/statistics";
import {
  type Calibration,
  clustersForInterval,
  DomainEstimator,
  type DomainTotal,
  domainLimits,
  finitePopulationCorrection,
  type KnownGroups,
  meetsTotal,
  type PreparedWeights,
  prepareWeights,
  rowSetsOf,
  uncalibrated,
  unseenClusters,
  type WeightedEstimator,
  weightChanges,
  weightedEstimators,
} from "@areaframe/core/stratified";
import { orderOf } from "../shared/label-items.ts";
import type { Answer } from "./answers.ts";
import type { EstimateOptions } from "./options.ts";
import type { StratifiedSample } from "./read-sample.ts";
import type { EstimateDetails } from "./results.ts";
import {
  warnOfOtherSize,
  warnOfThinPostStrata,
  warnOfUnknownSizes,
  warnOfUnmetTotals,
  warnOfUnusedPostStrata,
  warnOfWeightChanges,
} from "./warnings.ts";

/** Forest inventories merge a post-stratum with fewer plots than this. */
const leastInPostStratum = 4;

/** `groups` are the strata that share a variance, and `populations` the clusters that each stratum could give. */
export function weightedDesignOf(
  sample: StratifiedSample,
  groups: number[][],
  populations: number[],
): PreparedWeights {
  const groupOf = new Int32Array(populations.length);
  const unsampled = groups.map((group, g) => {
    for (const h of group) groupOf[h] = g;
    return finitePopulationCorrection(
      group.map((h) => sample.sampleSizes[h]),
      group.map((h) => populations[h]),
    );
  });
  const { weights, cluster, stratumOfCluster } = sample;
  return prepareWeights({ weights, cluster, stratum: stratumOfCluster.map((h) => groupOf[h]), unsampled });
}

/** An estimator's weights, with the flags that they give every row. */
export interface Weighting {
  estimator: WeightedEstimator;
  calibration: Calibration;
  flags: string[];
  changes?: NonNullable<EstimateDetails["weightChanges"]>[number];
}

function thinGroups({ codes, sizes }: KnownGroups, cluster: Int32Array): number[] {
  const seen = sizes.map(() => new Set<number>());
  codes.forEach((g, row) => {
    if (seen[g].size < leastInPostStratum) seen[g].add(cluster[row]);
  });
  return [...sizes.keys()].filter((g) => seen[g].size < leastInPostStratum);
}

export function weightingOf(estimator: WeightedEstimator, sample: StratifiedSample, warn: Warn): Weighting {
  const { weights, codes, sizes, postStrata, x } = sample;
  const strata = sample.areSizesKnown ? { codes, sizes } : undefined;
  const calibration = weightedEstimators[estimator](weights, { strata, postStrata, auxiliaries: x });
  if (estimator === "expansion" || estimator === "ratio") return { estimator, calibration, flags: [] };

  const groups = estimator === "calibrated" ? strata : postStrata;
  const flags: string[] = [];
  const weighed = sum(weights);
  const known = groups ? sum(groups.sizes) : weighed;
  // Where the design fixes the weights' sum, only rounding can part it from the true size.
  if (
    Math.abs(Math.log(known / weighed)) >
    Math.log(sample.isSimple || sample.areSizesKnown === "fixed" ? 1.01 : 1.5)
  ) {
    flags.push("sizes-mismatch");
    warnOfOtherSize(estimator, weighed, known, warn);
  }
  const changes = weightChanges(weights, calibration.weights, known / weighed);
  if (changes.negative || changes.extreme)
    flags.push(changes.negative ? "negative-weights" : "extreme-weights");
  warnOfWeightChanges(estimator, changes, warn);
  if (estimator === "calibrated") {
    if (!groups) warnOfUnknownSizes(warn);
    if (postStrata) warnOfUnusedPostStrata(warn);
    const unmet =
      calibration.rank === x.length
        ? []
        : x.filter((auxiliary) => !meetsTotal(weights, calibration.weights, auxiliary));
    if (unmet.length) {
      flags.push("totals-not-met");
      warnOfUnmetTotals(
        unmet.map(({ name }) => name),
        warn,
      );
    }
  } else if (postStrata) {
    const thin = thinGroups(postStrata, sample.cluster).map((g) => postStrata.names[g]);
    if (thin.length) {
      flags.push("thin-post-strata");
      warnOfThinPostStrata(thin, leastInPostStratum, warn);
    }
  }
  return { estimator, calibration, flags, changes: { estimator, ...changes } };
}

/** Each domain's rows in the order of their names, and then the region's. */
function domainsOf({ areas, cluster }: StratifiedSample): { area: string | null; rows: Int32Array }[] {
  const region = { area: null, rows: cluster.map((_, row) => row) };
  if (!areas) return [region];
  const { starts, rows } = rowSetsOf(areas.codes, areas.names.length);
  const own = orderOf(areas).map((k) => ({
    area: areas.names[k],
    rows: rows.subarray(starts[k], starts[k + 1]),
  }));
  return [...own, region];
}

/** One estimator in one domain. */
export interface DomainAnswerer {
  estimator: string;
  area: string | null;
  rows: Int32Array;
  answerOf(y: Float64Array, isLabel?: boolean): { answer: Answer; extent: DomainTotal };
}

/** Estimator by estimator, and within each by domain. */
export function domainAnswerers(
  sample: StratifiedSample,
  design: PreparedWeights,
  weightings: Weighting[],
  { interval, confidence, statistic }: EstimateOptions,
): DomainAnswerer[] {
  if (weightings.length === 0) return [];
  const domains = domainsOf(sample);
  const plain = new DomainEstimator(design, uncalibrated(design.weights));
  const isCollapsed = design.counts.length < sample.names.length;
  const isTextbook = interval === "textbook";
  const critical = criticalValues(confidence);
  const label = { unseen: unseenClusters(confidence), isShare: statistic === "mean" };
  return weightings.flatMap(({ estimator, calibration, flags: ofWeights }) => {
    const own = estimator === "expansion" ? plain : new DomainEstimator(design, calibration);
    const isSmall = calibration.rank > 0 && design.degreesOfFreedom > 0 && design.stratum.length < 30;
    return domains.map(({ area, rows }) => ({
      estimator,
      area,
      rows,
      answerOf(y, isLabel = false) {
        const expanded = plain.estimate(y, rows, statistic);
        const total = own === plain ? expanded : own.estimate(y, rows, statistic);
        const { estimate, clusters, textbook, robust } = total;
        const isFew = clusters < clustersForInterval && total.typicalWeight !== 0;
        const flags = Number.isNaN(estimate)
          ? ["no-coefficient"]
          : [
              isCollapsed && "collapsed-strata",
              isSmall && "small-sample",
              ...ofWeights,
              isFew && "few-clusters",
              !isFew &&
                [robust, expanded.robust].some(({ skewness }) => failsCochransRule(skewness, clusters)) &&
                "skewed-sample",
              isLabel && expanded.estimate === 0 && total.typicalWeight !== 0 && "label-not-found",
            ].filter((flag) => flag !== false);
        const limits = domainLimits(total, { critical, isTextbook, label: isLabel ? label : undefined });
        if (Number.isNaN(limits.lower) && !Number.isNaN(estimate)) flags.push("no-interval");
        const answer = {
          estimator,
          area,
          estimate,
          variance: textbook.variance,
          degreesOfFreedom: (isTextbook ? textbook : robust).degreesOfFreedom,
          limits,
          n: total.rows,
          clusters,
          flags,
        };
        return { answer, extent: total };
      },
    }));
  });
}
