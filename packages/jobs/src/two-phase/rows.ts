/** The rows of an item: estimator by estimator, each area's and then the region's. */
import type { EstimateRow } from "@areaframe/base";
import { estimateRow, isAmount } from "@areaframe/core/statistics";
import { clustersForInterval, unseenClusters } from "@areaframe/core/stratified";
import {
  domainMean,
  domainTotal,
  type TractDomain,
  type TwoPhaseEstimate,
  type TwoPhaseEstimator,
  type TwoPhaseSample,
  tractDomains,
  twoPhaseEstimators,
  withUnseenTracts,
} from "@areaframe/core/two-phase";
import { type Item, orderOf } from "../shared/label-items.ts";
import { rowSettings } from "../shared/row-settings.ts";
import { skewedRow } from "../shared/skewed-rows.ts";
import type { EstimateOptions } from "./options.ts";
import type { Tracts } from "./read-sample.ts";

/** An estimator's rows for one item, with the region's total that the last of them shows. */
export interface ItemAnswer {
  estimator: TwoPhaseEstimator;
  total: TwoPhaseEstimate;
  rows: EstimateRow[];
}

/** Returns the function that answers for an item. The total of x owes nothing to the subsample, and has no areas. */
export function itemAnswers(
  sample: TwoPhaseSample,
  { areas, x, hasDroppedRows, hasLostValues }: Tracts,
  options: EstimateOptions,
): (item: Omit<Item, "column">, estimator: TwoPhaseEstimator) => ItemAnswer {
  const { populationSegments, subsample, groups = subsample } = sample;
  const [region] = tractDomains(sample, 1, () => 0);
  const inAreas = areas ? tractDomains(sample, areas.names.length, (tract) => areas.codes[tract]) : [];
  const places = areas ? orderOf(areas).map((k) => ({ area: areas.names[k], domain: inAreas[k] })) : [];
  const isMean = options.statistic === "mean";
  const scaling = rowSettings(options, populationSegments);
  const label = {
    unseen: unseenClusters(options.confidence),
    most: options.segment ? Infinity : populationSegments,
  };
  return ({ variable, isLabel, values }, estimator) => {
    const y = values();
    const { total, of } = twoPhaseEstimators[estimator];
    const totalOf = (own: Float64Array): TwoPhaseEstimate => total(sample, own, x);
    const settings = { ...scaling, variable, isAmount: isAmount(y) };
    const rowOf = (answer: TwoPhaseEstimate, area: string | null, domain: TractDomain): EstimateRow => {
      const flags = [
        ...(answer.flags ?? []),
        hasDroppedRows && "rows-left-out",
        of === "y" && groups.length < subsample.length && "collapsed-strata",
        of === "y" && hasLostValues && "missing-values",
        area !== null && domain.segments < clustersForInterval && "few-clusters",
        isLabel && answer.estimate === 0 && "label-not-found",
      ].filter((flag) => flag !== false);
      const whole = isMean && area !== null ? populationSegments : domain.size;
      return skewedRow({ ...answer, estimator, area, flags }, settings, options.interval, (robust) =>
        isLabel ? withUnseenTracts(robust, domain, { ...label, whole }) : robust,
      );
    };
    const rows = (of === "y" ? places : []).map(({ area, domain }) => {
      if (domain.tracts.length > 0)
        return rowOf(isMean ? domainMean(sample, y, domain) : domainTotal(totalOf, y, domain), area, domain);
      const unknown = { estimate: Number.NaN, variance: Number.NaN, degreesOfFreedom: 0, n: 0 };
      return estimateRow({ ...unknown, estimator, area, flags: ["unsampled"] }, settings);
    });
    const whole = totalOf(y);
    return { estimator, total: whole, rows: [...rows, rowOf(whole, null, region)] };
  };
}
