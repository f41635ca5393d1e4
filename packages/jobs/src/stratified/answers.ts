import type { Estimate } from "@areaframe/core/statistics";

/** An estimator's answer for the region or a domain, before it becomes a row. */
export interface Answer extends Estimate {
  flags: string[];
  /** The ratio or slope of a combined estimator. */
  coefficient?: number;
  clusters?: number;
}
