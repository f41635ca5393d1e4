/** Simulated surveys with unequal weights, clusters and domains, and how often their intervals hold. */
import { interpolatedCriticalValues, Random, sum, valuesAt } from "../../statistics/index.ts";
import {
  clustersForInterval,
  DomainEstimator,
  domainLimits,
  prepareWeights,
  rowSetsOf,
  unseenClusters,
  type WeightedEstimator,
  weightedEstimators,
} from "../index.ts";

export interface SurveyPlan {
  /** The clusters drawn in each of three strata, of 1,000, 1,500 and 2,500. */
  drawn: readonly number[];
  /** A cluster has from one row up to this many. */
  mostRows: number;
  /** The standard deviation of the logarithm of a cluster's chance. */
  unevenness: number;
  /** A skewed amount that is zero on a third of the land, or a label on about 2% or 15% of it. */
  item: "amount" | "rare label" | "common label";
  estimator: WeightedEstimator;
  statistic: "total" | "mean";
  replicates: number;
  isTextbook?: boolean;
}

const strataClusters = [1000, 1500, 2500];
const domainShares = [0.45, 0.25, 0.15, 0.08, 0.04, 0.02, 0.01];

interface Land {
  y: number[];
  x: number[];
  stratum: number[];
  postStratum: number[];
  domain: number[];
  /** For each stratum, its clusters' rows and the running sum of their chances. */
  clusters: { rows: number[]; chance: number; upTo: number }[][];
}

/** Rows of a cluster are alike, domains cut across strata, and chances have nothing to do with the item. */
function simulateLand({ mostRows, unevenness, item }: SurveyPlan, random: Random): Land {
  const land: Land = { y: [], x: [], stratum: [], postStratum: [], domain: [], clusters: [] };
  land.clusters = strataClusters.map((count, h) => {
    let upTo = 0;
    return Array.from({ length: count }, () => {
      let left = random.uniform();
      const domain = domainShares.findIndex((share) => {
        left -= share;
        return left < 1e-9;
      });
      const site = random.normal();
      const rows = Array.from({ length: 1 + random.below(mostRows) }, () => {
        const level = 0.7 * site + 0.7 * random.normal() + 0.5 * (1 - h);
        const amount = level < -0.6 ? 0 : Math.exp(0.8 * level + 0.3 * random.normal());
        const x = Math.exp(0.8 * level + 0.3 * random.normal());
        land.x.push(x);
        land.stratum.push(h);
        land.postStratum.push(Number(x > 0.6) + Number(x > 1.5));
        land.domain.push(domain);
        return land.y.push(item === "amount" ? amount : Number(level > (item === "rare label" ? 2 : 1))) - 1;
      });
      const chance = Math.exp(unevenness * random.normal());
      upTo += chance;
      return { rows, chance, upTo };
    });
  });
  return land;
}

/** Draws clusters with replacement, in proportion to their chances. */
function drawSurvey({ clusters }: Land, drawn: readonly number[], random: Random) {
  const [rows, weights, cluster, stratum]: number[][] = [[], [], [], []];
  clusters.forEach((own, h) => {
    const whole = own[own.length - 1].upTo;
    for (let i = 0; i < drawn[h]; i++) {
      const target = random.uniform() * whole;
      let [low, high] = [0, own.length - 1];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (own[middle].upTo < target) low = middle + 1;
        else high = middle;
      }
      for (const row of own[low].rows) {
        rows.push(row);
        weights.push(whole / own[low].chance / drawn[h]);
        cluster.push(stratum.length);
      }
      stratum.push(h);
    }
  });
  const design = prepareWeights({
    weights: Float64Array.from(weights),
    cluster: Int32Array.from(cluster),
    stratum: Int32Array.from(stratum),
    unsampled: drawn.map(() => 1),
  });
  return { rows, design };
}

/** The share of 95% intervals that hold: the region's, and the domains' with enough sampled clusters and with `few`. */
export function surveyCoverage(plan: SurveyPlan): Record<"region" | "domains" | "few", number> {
  const { estimator, statistic, isTextbook = false } = plan;
  const random = new Random(1);
  const land = simulateLand(plan, random);
  const sizesOf = (codes: number[]): number[] =>
    [0, 1, 2].map((g) => codes.filter((own) => own === g).length);
  const [strata, postStrata, xTotal] = [sizesOf(land.stratum), sizesOf(land.postStratum), sum(land.x)];
  const region = domainShares.length;
  const truths = [...domainShares.keys(), region].map((d) => {
    const values = land.y.filter((_, row) => d === region || land.domain[row] === d);
    return sum(values) / (statistic === "mean" ? values.length : 1);
  });
  const label =
    plan.item !== "amount" ? { unseen: unseenClusters(0.95), isShare: statistic === "mean" } : undefined;
  const settings = { critical: interpolatedCriticalValues(0.95), isTextbook, label };
  const held: Record<string, number[]> = { region: [], domains: [], few: [] };
  for (let replicate = 0; replicate < plan.replicates; replicate++) {
    const { rows, design } = drawSurvey(land, plan.drawn, random);
    const codesOf = (codes: number[]): Int32Array => Int32Array.from(rows.map((row) => codes[row]));
    const calibration = weightedEstimators[estimator](design.weights, {
      strata: { codes: codesOf(land.stratum), sizes: strata },
      postStrata: { codes: codesOf(land.postStratum), sizes: postStrata },
      auxiliaries: [{ values: valuesAt(land.x, rows), total: xTotal }],
    });
    const domains = new DomainEstimator(design, calibration);
    const y = valuesAt(land.y, rows);
    const sets = rowSetsOf(codesOf(land.domain), region);
    truths.forEach((truth, d) => {
      const own = d === region ? sets.rows : sets.rows.subarray(sets.starts[d], sets.starts[d + 1]);
      if (own.length === 0) return;
      const total = domains.estimate(y, own, statistic);
      const { lower, upper } = domainLimits(total, settings);
      if (Number.isNaN(lower)) return;
      const kind = total.clusters < clustersForInterval ? "few" : "domains";
      held[d === region ? "region" : kind].push(Number(lower <= truth && truth <= upper));
    });
  }
  const share = (kind: string): number => sum(held[kind]) / held[kind].length;
  return { region: share("region"), domains: share("domains"), few: share("few") };
}
