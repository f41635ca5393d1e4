import type { InitialDesign } from "@areaframe/kernel/adaptive";
import type { Networks, Variable } from "./networks.ts";

/** A final sample in parts: first its networks, then its edge units, then the other initial units. */
export interface AdaptiveSample extends InitialDesign {
  networkCount: number;
  /** e, whether drawn or not. */
  edgeCount: number;
  /** The number of each part's network, or else of its unit. */
  parts: number[];
  /** The units in each part, m. */
  sizes: number[];
  /** The initial units in each part. */
  hits: number[];
}

/** Follows the design from the initial units. */
export function growSample(
  networks: Networks,
  initial: ArrayLike<number>,
  populationSize: number,
): AdaptiveSample {
  const networkHits = new Map<number, number>();
  for (let i = 0; i < initial.length; i++) {
    const network = networks.networkOf[initial[i]];
    if (network >= 0) networkHits.set(network, (networkHits.get(network) ?? 0) + 1);
  }
  const unitHits = new Map<number, number>();
  for (const network of networkHits.keys()) for (const unit of networks.edges[network]) unitHits.set(unit, 0);
  const edgeCount = unitHits.size;
  for (let i = 0; i < initial.length; i++)
    if (networks.networkOf[initial[i]] < 0) unitHits.set(initial[i], 1);
  const parts = [...networkHits.keys(), ...unitHits.keys()];
  return {
    populationSize,
    initialSize: initial.length,
    networkCount: networkHits.size,
    edgeCount,
    parts,
    sizes: parts.map((part, i) => (i < networkHits.size ? networks.sizes[part] : 1)),
    hits: [...networkHits.values(), ...unitHits.values()],
  };
}

/** A variable's total in each part of the sample. */
export function totalsIn(sample: AdaptiveSample, { values, networkTotals }: Variable): number[] {
  return sample.parts.map((part, i) => (i < sample.networkCount ? networkTotals[part] : values[part]));
}

/** In simulations of rare, clustered populations, 95% intervals neared that level only at about 20 networks. */
export function hasFewNetworks({ networkCount, initialSize, populationSize }: AdaptiveSample): boolean {
  return networkCount < 20 && initialSize < populationSize;
}
