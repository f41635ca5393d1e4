import { hitChance, variableOn } from "@areaframe/core/adaptive";
import { finiteOrNull } from "@areaframe/core/statistics";
import type { Survey } from "./grow.ts";
import type { GridSize, Place } from "./layout.ts";
import type { AdaptiveSampleDetails, SampledUnit } from "./results.ts";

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
