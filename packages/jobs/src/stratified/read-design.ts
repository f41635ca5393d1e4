/** How the sample was drawn: its clusters, its weights and the sizes of its strata. */
import { AreaframeError, countOf, formatNumber, quote, type Warn } from "@areaframe/base";
import { sumBy } from "@areaframe/core/statistics";
import type { Table } from "@areaframe/tables";
import { requireComplete, sumsBy } from "../shared/frame-rows.ts";
import { strataOf, type TableStrata } from "../shared/strata.ts";
import { matchStrata } from "./match-strata.ts";
import type { EstimateOptions } from "./options.ts";
import { areWhole, namedKind, warnOfAreas } from "./size-kind.ts";
import {
  warnOfBrokenWeights,
  warnOfClusterCounts,
  warnOfSharedClusters,
  warnOfUnusedWeights,
} from "./warnings.ts";
import { areEven, requireCounts, sizesFromWeights, weightsIn } from "./weights.ts";

export interface SampleDesign {
  /** Whether it is a simple random sample of rows within each stratum. */
  isSimple: boolean;
  weights: Float64Array;
  /** Each row's cluster, and each cluster's stratum. Without `--cluster` each row is one. */
  cluster: Int32Array;
  stratumOfCluster: Int32Array;
  /** Each stratum's size, and its sampled clusters. */
  sizes: number[];
  sampleSizes: number[];
  /** Whether `sizes` count the clusters that could have been drawn, so that the finite-population correction applies. */
  isFinite: boolean;
  /** Whether they were taken as areas, in a design where they might have been counts. */
  areAreas?: boolean;
  /** Whether `sizes` are what the rows stand for, with no sampling error: given so, or fixed by the design. */
  areSizesKnown: "given" | "fixed" | false;
}

/** The strata's sizes, where something other than the weights gives them. */
export interface GivenSizes {
  source: string;
  sizes: number[];
  /** Whether they are in the units that rows stand for, even if those are in clusters. */
  areOfRows?: boolean;
}

/** The sample with and without the rows that `--drop-missing` leaves out. */
export interface SampleTables {
  listed: Table;
  kept: Table;
  strata: TableStrata;
}

type Clusters = Pick<SampleDesign, "cluster" | "stratumOfCluster" | "sampleSizes">;

/** Clusters lie within strata, so one name in two strata is two clusters. */
function clustersOf(table: Table, column: string | undefined, strata: TableStrata, warn: Warn): Clusters {
  if (!column) {
    const cluster = strata.codes.map((_, row) => row);
    return { cluster, stratumOfCluster: strata.codes, sampleSizes: strata.sizes };
  }
  const { names, codes } = table.labels(column);
  const cluster = new Int32Array(codes.length);
  const latest = new Int32Array(names.length).fill(-1);
  const stratumOfCluster: number[] = [];
  const shared = new Set<string>();
  const sampleSizes = strata.members.map((rows, h) => {
    const first = stratumOfCluster.length;
    for (const row of rows) {
      const name = codes[row];
      if (latest[name] < first) {
        if (latest[name] >= 0) shared.add(names[name]);
        latest[name] = stratumOfCluster.push(h) - 1;
      }
      cluster[row] = latest[name];
    }
    return stratumOfCluster.length - first;
  });
  if (shared.size) warnOfSharedClusters(table.name, [...shared], warn);
  return { cluster, stratumOfCluster: Int32Array.from(stratumOfCluster), sampleSizes };
}

/** The strata of all the listed rows, and a function that puts their figures in the order of the kept rows' strata. */
function listedStrata(
  { listed, kept, strata }: SampleTables,
  { stratum }: EstimateOptions,
  warn: Warn,
): { all: TableStrata; align(figures: number[]): number[] } {
  if (listed === kept) return { all: strata, align: (figures) => figures };
  const all = strataOf(listed, stratum);
  const { at } = matchStrata(strata, all, warn);
  return { all, align: (figures) => at.map((k) => figures[k]) };
}

function evenWeights({ codes, sizes: counts }: TableStrata, sizes: number[]): Float64Array {
  return new Float64Array(codes.length).map((_, row) => sizes[codes[row]] / counts[codes[row]]);
}

function simpleDesign(strata: TableStrata, clusters: Clusters, sizes: number[]): SampleDesign {
  const weights = evenWeights(strata, sizes);
  return { ...clusters, weights, sizes, isSimple: true, isFinite: true, areSizesKnown: "fixed" };
}

/** Weights are summed before any row is dropped, so that those that stay stand for the whole stratum. */
function weighedDesign(
  tables: SampleTables,
  clusters: Clusters,
  given: GivenSizes | undefined,
  options: EstimateOptions & { weight: string },
  warn: Warn,
): SampleDesign {
  const { listed, kept, strata } = tables;
  const { weight, stratum } = options;
  const { all, align } = listedStrata(tables, options, warn);
  const listedWeights = weightsIn(listed, weight);
  const sums = align(sumsBy(all, listedWeights));
  if (!options.cluster && areEven(listedWeights, all.codes)) {
    if (!given) {
      const { sizes, notWhole } = sizesFromWeights(listed, weight, all);
      const kind = namedKind(options);
      if (kind === "count") requireCounts(listed, weight);
      const isBelowOne = listedWeights.some((value) => value < 1);
      const isBroken = kind !== "area" && !isBelowOne && notWhole.length > 0;
      if (isBroken) warnOfBrokenWeights(listed.name, notWhole, !kind, warn);
      const design = simpleDesign(strata, clusters, align(sizes));
      if (isBroken && !kind) return { ...design, isFinite: false, areAreas: true };
      return { ...design, areAreas: kind ? kind === "area" : isBelowOne };
    }
    const apart = strata.names.filter((_, h) => Math.abs(sums[h] / given.sizes[h] - 1) > 0.01);
    if (apart.length) warnOfUnusedWeights(kept.name, given.source, stratum ? apart : undefined, warn);
    return simpleDesign(strata, clusters, given.sizes);
  }
  if (given && areEven(listedWeights, all.codes) && all.codes.length > clusters.stratumOfCluster.length) {
    // Weights that expand the clusters, not the rows, to the given sizes show what those sizes count.
    const drawn = align(clustersOf(listed, options.cluster, all, warn).sampleSizes);
    const each = align(all.members.map((rows) => listedWeights[rows[0]]));
    if (given.sizes.every((size, h) => Math.abs((each[h] * drawn[h]) / size - 1) < 0.01))
      return countedClusters(tables, clusters, given, options, warn);
  }
  const own = listed === kept ? listedWeights : kept.numbers(weight);
  const keptSums = sumsBy(strata, own);
  const weights = own.map((value, row) => value * (sums[strata.codes[row]] / keptSums[strata.codes[row]]));
  const { cluster, stratumOfCluster } = clusters;
  const areFixed = areEven(
    sumBy(cluster, stratumOfCluster.length, (row) => weights[row]),
    stratumOfCluster,
  );
  const areSizesKnown = given ? "given" : areFixed && "fixed";
  return {
    ...clusters,
    weights,
    sizes: given?.sizes ?? sums,
    isSimple: false,
    isFinite: false,
    areSizesKnown,
  };
}

/** A simple random sample of clusters in each stratum, every row of which is listed. */
function countedClusters(
  tables: SampleTables,
  clusters: Clusters,
  { sizes }: GivenSizes,
  options: EstimateOptions,
  warn: Warn,
): SampleDesign {
  const { all, align } = listedStrata(tables, options, warn);
  const drawn = clustersOf(tables.listed, options.cluster, all, warn).sampleSizes;
  const rowsEach = align(all.sizes.map((rows, h) => rows / drawn[h]));
  const weights = evenWeights(
    tables.strata,
    sizes.map((size, h) => size * rowsEach[h]),
  );
  return { ...clusters, weights, sizes, isSimple: false, isFinite: true, areSizesKnown: false };
}

/** Clusters that weigh the same however many rows each has, as plots of one size do, from a population of any size. */
function equalClusters(clusters: Clusters): SampleDesign {
  const { cluster, stratumOfCluster, sampleSizes } = clusters;
  const rows = sumBy(cluster, stratumOfCluster.length, () => 1);
  const weights = Float64Array.from(cluster, (at) => 1 / rows[at]);
  return {
    ...clusters,
    weights,
    sizes: sampleSizes,
    isSimple: false,
    isFinite: false,
    areSizesKnown: "fixed",
  };
}

function checkSizes(
  { sizes, sampleSizes, isFinite: areCounts }: SampleDesign,
  strata: TableStrata,
  source: string,
  options: EstimateOptions,
): void {
  const over = sizes.findIndex((size, h) => (areCounts ? size < sampleSizes[h] : size === 0));
  if (over < 0) return;
  const { file, names } = strata;
  const noun = options.cluster ? "cluster" : "unit";
  const where = options.stratum ? ` in stratum ${quote(names[over])}` : "";
  const message = `${file} has ${countOf(sampleSizes[over], noun)}${where}, but ${source} gives only ${formatNumber(sizes[over])}. Check that it counts ${areCounts ? `${noun}s, or if it is an area give --sizes area` : "what the weights do"}.`;
  throw new AreaframeError("input", message, { file, value: names[over] });
}

/** Refuses a gap in the columns that say how many units a dropped row stood for. */
export function requireDesignColumns(listed: Table, { stratum, cluster, weight }: EstimateOptions): void {
  if (weight) requireComplete(listed, [stratum], [weight], "the strata's sizes rest on every row's weight");
  else if (cluster)
    requireComplete(listed, [stratum, cluster], [], "the weights rest on every row's cluster");
}

/** `given` is in the order of the strata, and may be left out only with `--weight`, or for a mean without strata. */
export function readDesign(
  tables: SampleTables,
  given: GivenSizes | undefined,
  options: EstimateOptions,
  warn: Warn,
): SampleDesign {
  const { kept, strata } = tables;
  const { weight, cluster } = options;
  const clusters = clustersOf(kept, cluster, strata, warn);
  const known = given as GivenSizes;
  const kind = namedKind(options);
  let design: SampleDesign;
  if (weight) design = weighedDesign(tables, clusters, given, { ...options, weight }, warn);
  else if (!given) design = equalClusters(clusters);
  else if (cluster && !known.areOfRows && kind !== "area") {
    warnOfClusterCounts(known.source, warn);
    design = countedClusters(tables, clusters, known, options, warn);
  } else {
    design = simpleDesign(strata, clusters, known.sizes);
    if (cluster) design = { ...design, isSimple: false, isFinite: false };
    if (cluster && !known.areOfRows) design = { ...design, areAreas: true, areSizesKnown: "given" };
  }
  if (design.isFinite && (design.areAreas ?? (kind ? kind === "area" : !areWhole(design.sizes)))) {
    design = { ...design, isFinite: false, areAreas: true };
    warnOfAreas(design, options, warn);
  }
  if (given) checkSizes(design, strata, given.source, options);
  return design;
}
