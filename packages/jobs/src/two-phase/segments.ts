import { AreaframeError, countOf, flagOf } from "@areaframe/base";
import type { FirstPhase } from "@areaframe/core/two-phase";
import type { Table } from "@areaframe/tables";
import { usageError } from "../framework/usage.ts";

interface SegmentOptions {
  segment: string;
  populationSegments?: number;
  sampledSegments: number;
}

/** Each tract's segment, checked against the option that counts the segments from which the table came. */
export function firstPhaseOf(
  table: Table,
  options: SegmentOptions,
  bound: "sampledSegments" | "populationSegments",
): FirstPhase {
  const { names, codes } = table.labels(options.segment);
  const { sampledSegments, populationSegments = names.length } = options;
  const phase = { populationSegments, sampledSegments, segments: codes, listedSegments: names.length };
  if (names.length > phase[bound]) {
    const message =
      `${table.name} has tracts in ${countOf(names.length, "segment")}, but ${flagOf(bound)} is ${phase[bound]}. ` +
      "Correct the number, or look for a misspelt segment.";
    throw new AreaframeError("input", message, { option: bound, file: table.name, column: options.segment });
  }
  if (sampledSegments > populationSegments) {
    throw usageError(
      "sampledSegments",
      `is ${sampledSegments}, but the population has only ${countOf(populationSegments, "segment")}. Correct it, or --population-segments.`,
    );
  }
  return phase;
}
