import type { EstimateRow } from "@areaframe/base";

/** `variable` is the class's code. `className` is there if the frame names some class. */
export type MapAccuracyRow = EstimateRow & { className?: string | null };

/** A share between 0 and 1, with its interval cut to that range. Where a figure is null, `flags` says why. */
export type Accuracy = {
  estimate: number | null;
  se: number | null;
  lower: number | null;
  upper: number | null;
  flags: string[];
};

export type MapAccuracyDetails = {
  /** The unit of the rows: "hectares", "acres", the name of the frame's column, or "shares of the region". */
  unit: string;
  /** The area that the estimates cover, and what they leave out, in the unit of the frame or of `--unit`. */
  regionArea: number;
  excludedAreas: { class: string; area: number }[];
  /** Rows are map classes and columns reference classes, both in the order of `classes`. */
  errorMatrix: { classes: string[]; counts: number[][]; proportions: (number | null)[][] };
  overallAccuracy: Accuracy;
  classAccuracy: { class: string; usersAccuracy: Accuracy; producersAccuracy: Accuracy }[];
  /** The meaning of each flag of the accuracies. */
  accuracyFlags: Record<string, string>;
};
