import type { Outline } from "@areaframe/base";
import type { MapDetails } from "../land/map.ts";
import type { ChangeDetails } from "../small-area/change/results.ts";
import type { SmallAreaDetails, VariableDetails } from "../small-area/results.ts";
import type { AcreageOptions } from "./options.ts";

/** A report's effect is the region's total less what that would be without it. */
export interface InfluentialReport {
  variable: string;
  /** Its name, or where it has none the number of its feature. */
  segment: string;
  area: string;
  mapped: number;
  effect: number;
}

export interface AcreageDetails extends SmallAreaDetails, MapDetails, ChangeDetails {
  unit: AcreageOptions["unit"];
  /** Each with the classes that make its auxiliary and its pixel count. */
  variables: (VariableDetails & { classes: string[] })[];
  /** The classes counted as a crop, with their names where a legend gives them. */
  classes: { class: string; className: string | null }[];
  /** The share of the sampled segments' ground that is under cloud or off the map. */
  unseenInSegments: number;
  /** For each variable, the few reports with the largest effects, the largest first. Confidential. */
  influence?: InfluentialReport[];
  /** With `--suppress-cv` or `--suppress-n`: each pool's `name` in the rows, and its areas. Yield has the pools of production. */
  suppressed?: {
    variable: string;
    measure: string;
    name: string;
    district: string | null;
    areas: string[];
  }[];
  outlines: Outline[];
}
