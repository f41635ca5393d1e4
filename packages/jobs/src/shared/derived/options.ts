import type { Options } from "../../framework/job.ts";
import * as field from "../../framework/schema/fields.ts";

/** The options of the jobs that derive figures from their estimates. */
export const derivedOptions = {
  dates: field
    .columns("sample", "one item's columns at several dates, earliest first, for its change, gain and loss")
    .optional(),
  derive: field
    .texts("FIGURE", "a figure made of the estimates, such as 'share = fire / (fire + other)'")
    .optional(),
  factors: field.table("the name, value and se of each factor or price that --derive uses").optional(),
};

export const derivedNeeds = { factors: ["derive"] };

export type DerivedOptions = Options<typeof derivedOptions> & {
  confidence: number;
  interval: "robust" | "textbook";
};
