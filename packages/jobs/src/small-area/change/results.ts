import type { KeptReports } from "./kept-reports.ts";

export interface ChangeDetails {
  /** With `--previous`: for each variable, its name last year, the segments in both years, and the composite's K. */
  change?: { variable: string; previous: string; matched: number; compositeWeight: number | null }[];
  /** With `--keep-reports`. Confidential. */
  reports?: KeptReports;
}
