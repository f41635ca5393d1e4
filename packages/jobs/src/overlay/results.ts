import type { CountRow } from "@areaframe/base";
import type { MapDetails } from "../land/map.ts";

export interface OverlayRow extends CountRow {
  /** With no rules: each layer's value in this class. */
  values?: Record<string, string>;
}

export interface OverlayClass {
  class: string;
  name: string;
  /** As "#rrggbb". */
  color: string;
}

export interface OverlayDetails extends MapDetails {
  /** In order. `names` has those of the layer's values that the rows hold, where its legend gives any. */
  layers: { name: string; names: Record<string, string> }[];
  classes: OverlayClass[];
  /**
   * The map at every so many pixels. Each row lists runs from the left as `CLASS` or `CLASS*LENGTH`, where 0 is no data.
   */
  picture: { width: number; rows: string[] };
}
