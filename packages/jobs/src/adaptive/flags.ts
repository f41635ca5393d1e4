import { countOf, listOf, type Warn } from "@areaframe/base";
import { estimateFlags } from "@areaframe/core/statistics";
import { isAreaFrame } from "../shared/area-frame.ts";
import { skewFlags } from "../shared/skewed-rows.ts";
import { xTotalFlags } from "../shared/x-total.ts";
import type { Condition } from "./condition.ts";
import { type GridSize, listUnits, type PairsLayout } from "./layout.ts";
import type { Units } from "./units.ts";

export const estimateAdaptiveFlags = {
  ...estimateFlags,
  ...skewFlags,
  "no-network":
    "No sampled unit met the condition, so the error knows nothing of the clusters that were missed.",
  "no-variance": "An initial sample of one unit gives no variance estimate.",
  "no-coefficient":
    "The estimate of x is zero in this sample, or in one that it is averaged with, so the ratio is undefined.",
  "denominator-changes-sign":
    "The estimate of x is positive in some of the samples averaged and negative in others, so the ratio is unstable.",
  "simulated-average": "The average was simulated; details.simulatedAverages gives its Monte Carlo error.",
  ...xTotalFlags,
  "few-networks":
    "Few networks were found, so the interval may hold less often than it says, and a ratio is biased.",
  "below-observed":
    "The interval starts below what was actually counted, and the truth cannot be less than that.",
};

export function warnOfIrregularRegion({ table, keys }: Units, extent: GridSize, warn: Warn): void {
  if (keys.length >= extent.rows * extent.cols || isAreaFrame(table)) return;
  warn(
    "irregular-region",
    `${table.name} lists ${countOf(keys.length, "unit")}, which do not fill a grid of ${extent.rows}x${extent.cols}. ` +
      "The others are taken to be outside the region; if they are only empty, list them too.",
  );
}

export function warnOfNoNeighbors(layout: PairsLayout, alone: number[], warn: Warn): void {
  if (!alone.length) return;
  warn(
    "no-neighbors",
    `${layout.file} gives no neighbours for ${listUnits(layout, alone)}, which met the condition. Check that none is missing.`,
  );
}

export function warnOfUncheckedNeighbors({ table, layout }: Units, missing: number[], warn: Warn): void {
  if (!missing.length) return;
  warn(
    "neighbors-unchecked",
    `${table.name} lacks the neighbours ${listUnits(layout, missing)}, which are taken to be outside the ` +
      "region. Give --grid or --frame in place of --population-size to check that.",
  );
}

export function warnOfNoNetwork({ table }: Units, condition: Condition, warn: Warn): void {
  warn(
    "no-network",
    `No unit of ${table.name} has ${condition.text}, so the design never adapts. Check --condition.`,
  );
}

/** `hits` is how many of the networks that matter most a sample finds, on average. */
export function warnOfFewReplicates(replicates: number, hits: number, warn: Warn): void {
  if (replicates * hits >= 30) return;
  warn(
    "few-replicates",
    `${countOf(replicates, "replicate")} seldom hit the networks that matter most, so the simulated figures and their ` +
      `errors are not to be trusted. Ask for --replicates ${Math.ceil(100 / hits)} or more.`,
  );
}

export function mixedSigns(averaged: string[]): string {
  return `has both positive and negative values, so ${listOf(averaged)} cannot be evaluated.`;
}

export function warnOfEstimatorsLeftOut(averaged: string[], warn: Warn): void {
  warn("estimators-left-out", `--x ${mixedSigns(averaged)}`);
}

/** Says which of the frame's columns a field sheet leaves empty, or repeats though they may be observations. */
export function warnOfFrameValues(
  { table }: Units,
  { emptied, repeated, observations }: Record<"emptied" | "repeated" | "observations", string[]>,
  warn: Warn,
): void {
  if (emptied.length) {
    warn(
      "frame-values-left-out",
      `The sheet leaves ${listOf(emptied)} empty, whatever ${table.name} holds there: a filled cell would count as a visit. ` +
        "To grow the sample on the frame's values instead, give --condition.",
    );
  } else if (repeated.length && !observations.length) {
    warn(
      "frame-values-repeated",
      `The sheet repeats ${listOf(repeated)} from ${table.name}. Name the column of observations with --y, so that ` +
        "it starts empty: a filled cell counts as a visit.",
    );
  }
}
