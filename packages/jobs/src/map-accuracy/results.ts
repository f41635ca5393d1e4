import type { EstimateRow, Outline } from "@areaframe/base";
import type { DerivedDetails } from "../shared/derived/results.ts";
import type { StratumSummary } from "../shared/strata.ts";

/** `variable` is the class's code. `className` is there if the frame names some class. */
export type MapAccuracyRow = EstimateRow & {
  className?: string | null;
  /** Where `--at-most` narrowed the interval: the limits that rest on the sample alone. */
  withoutAtMost?: Pick<EstimateRow, "lower" | "upper">;
};

/** A share between 0 and 1, with its interval cut to that range. Where a figure is null, `flags` says why. */
export type Accuracy = {
  estimate: number | null;
  se: number | null;
  lower: number | null;
  upper: number | null;
  flags: string[];
};

/** How often the labels of one point agree, over all labelled points, on the map or off it. */
export type Agreement = {
  points: number;
  /** Those with more than one label: the agreeing and the disagreeing. */
  compared: number;
  agreeing: number;
  disagreeing: number;
  disputed: string[];
  /** What the estimates could be, if each disputed point were settled for one of its labels. */
  overallAccuracy: { lowest: number | null; highest: number | null };
  areas: { class: string; lowest: number; highest: number }[];
};

/** A point that the estimates do not use, by its identifier or else its row. */
export type LeftOut = { point: string; reason: "outside" | "nodata" | "outside-areas" | "unlabelled" };

/** The design that the labels were joined to. */
export type DesignUsed = {
  seed: number;
  /** The design's own digest. A draw that was saved before there were design files has none. */
  sha256: string | null;
  rounds: number;
  points: number;
  joinedBy: "id" | "place";
  /** For each stratum that has any, the points with no label, of those drawn. */
  unlabelled: { stratum: string; drawn: number; points: string[] }[];
};

/** One label of a point. A class's area is the sum of `weight` times `share` over its lines. */
export type PointUsed = {
  point: string;
  stratum: string;
  weight: number;
  /** With `--continuous` it is the map's share, and where no map is judged null. */
  mapClass: string | null;
  /** With `--dates`. */
  date?: string;
  label: string;
  /** Below 1 where the point has several labels. */
  share: number;
  /** With `--area-id`. */
  area?: string | null;
};

export type MapAccuracyDetails = DerivedDetails & {
  /** The unit of the rows: "hectares", "acres", the name of the frame's column, or "shares of the region". */
  unit: string;
  /** The area that the estimates cover, and what they leave out, in the unit of the frame or of `--unit`. */
  regionArea: number;
  excludedAreas: { class: string; area: number }[];
  /** Rows are map classes and columns reference classes, both in the order of `classes`. Without a map it is empty. */
  errorMatrix: { classes: string[]; counts: number[][]; proportions: (number | null)[][] };
  overallAccuracy: Accuracy;
  classAccuracy: { class: string; usersAccuracy: Accuracy; producersAccuracy: Accuracy }[];
  /** The meaning of each flag of the accuracies. */
  accuracyFlags: Record<string, string>;
  /** Where the strata are not the map's classes. `excludedAreas` then names strata. */
  strata?: StratumSummary[];
  /** Where some point has more than one label. */
  agreement?: Agreement;
  /** For each class flagged `may-be-hidden`: the further points that would halve the distance to its upper limit. */
  pointsToHalve?: { class: string; stratum: string; morePoints: number }[];
  /** With `--at-most`: each declared share, and the strata to which it applies. */
  atMost?: { class: string; share: number; strata: string[] }[];
  pointsLeftOut?: LeftOut[];
  points: PointUsed[];
  design?: DesignUsed;
  /** With `--area-id`: the boundary of each area. */
  outlines?: Outline[];
};
