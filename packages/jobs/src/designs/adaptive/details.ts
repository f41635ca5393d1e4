import { hitChance, variableOn } from "@areaframe/core/adaptive";
import { finiteOrNull } from "@areaframe/core/statistics";
import type { GridSize, Place } from "./layout.ts";
import type { Survey } from "./survey.ts";

export interface SampledUnit extends Place {
  /** What the condition tests; null if the unit is still to visit. */
  value: number | null;
  initial: boolean;
  /** The name of its network, if it meets the condition. */
  network: string | null;
  edge: boolean;
}

/** A sampled network that meets the condition. */
export interface SampledNetwork {
  network: string;
  size: number;
  /** The total of what the condition tests. */
  total: number;
  initialUnits: number;
  /** The chance that an initial sample intersects it; null while its size or the region's is unknown. */
  probability: number | null;
}

/** The sample as `estimate adaptive` and `draw adaptive` both describe it. */
export interface AdaptiveSampleDetails {
  /** As given, or else the extent of the units listed; null for units that are not on a grid. */
  grid: GridSize | null;
  populationSize: number | null;
  initialSize: number;
  /** The units in the sample, with those still to visit. */
  finalSize: number;
  /** Such as "count >= 5". */
  condition: string | null;
  units: SampledUnit[];
  networks: SampledNetwork[];
}

export function unvisitedUnit(place: Place, initial: boolean): SampledUnit {
  return { ...place, value: null, initial, network: null, edge: false };
}

/** Describes the units given, in their order, and then those that the table lacks. */
export function sampleDetails(
  survey: Survey,
  about: { grid?: GridSize; condition: string; units: readonly number[]; lacking?: readonly Place[] },
): AdaptiveSampleDetails {
  const { sample, networks, networkNames, values } = survey;
  const { networkCount, parts } = sample;
  const edges = new Set(parts.slice(networkCount, networkCount + sample.edgeCount));
  const listed = about.units.map(
    (unit): SampledUnit => ({
      ...survey.placeOf(unit),
      value: finiteOrNull(values[unit]),
      initial: survey.initial[unit] === 1,
      network: networkNames[networks.networkOf[unit]] ?? null,
      edge: edges.has(unit) && !Number.isNaN(values[unit]),
    }),
  );
  const units = listed.concat((about.lacking ?? []).map((place) => unvisitedUnit(place, false)));
  const isSettled = sample.populationSize > 0 && units.every(({ value }) => value !== null);
  const { networkTotals } = variableOn(networks, values);
  return {
    grid: about.grid ?? null,
    populationSize: finiteOrNull(sample.populationSize),
    initialSize: sample.initialSize,
    finalSize: units.length,
    condition: about.condition,
    units,
    networks: parts.slice(0, networkCount).map((network, part) => ({
      network: networkNames[network],
      size: sample.sizes[part],
      total: networkTotals[network],
      initialUnits: sample.hits[part],
      probability: isSettled ? hitChance(sample, sample.sizes[part]) : null,
    })),
  };
}
