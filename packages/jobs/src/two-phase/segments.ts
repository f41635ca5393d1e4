import { AreaframeError, countOf, flagOf } from "@areaframe/base";
import type { FirstPhase } from "@areaframe/core/two-phase";
import type { Table } from "@areaframe/tables";
import { usageError } from "../framework/usage.ts";

interface SegmentOptions {
  /** Without it, each row is a segment. */
  segment?: string;
  sizes?: "count" | "area";
  populationSegments?: number;
  sampledSegments: number;
}

/** Each tract's segment, checked against the option that counts the segments from which the table came. */
export function firstPhaseOf(
  table: Table,
  options: SegmentOptions,
  bound: "sampledSegments" | "populationSegments",
): FirstPhase {
  const labels = options.segment === undefined ? undefined : table.labels(options.segment);
  const segments = labels?.codes ?? new Int32Array(table.rowCount).map((_, row) => row);
  const listedSegments = labels?.names.length ?? table.rowCount;
  const { sampledSegments, populationSegments = listedSegments } = options;
  const isArea = options.sizes === "area";
  const phase = { populationSegments, isArea, sampledSegments, segments, listedSegments };
  if (listedSegments > phase[bound]) {
    const message =
      `${table.name} has tracts in ${countOf(listedSegments, "segment")}, but ${flagOf(bound)} is ${phase[bound]}. ` +
      (labels
        ? "Correct the number, or look for a misspelt segment."
        : "Correct the number, or give --segment.");
    throw new AreaframeError("input", message, { option: bound, file: table.name, column: options.segment });
  }
  if (sampledSegments > populationSegments && !isArea) {
    throw usageError(
      "sampledSegments",
      `is ${sampledSegments}, but the population has only ${countOf(populationSegments, "segment")}. Correct it, or --population-segments${labels ? "" : ". If that is an area, give --sizes area"}.`,
    );
  }
  return phase;
}
