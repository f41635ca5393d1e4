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

export const derivedMethods = {
  dates:
    "Every date was observed on the same sample. A change, a gain or a loss is estimated from each unit's own difference, so its error allows for that.",
  derive:
    "A derived figure's error is by linearization, with the covariances of the estimates in it. Unless the textbook's was asked for, a ratio has Fieller's interval.",
  factors: "The factors' errors are taken to be independent of each other and of the sample.",
};

export type DerivedOptions = Options<typeof derivedOptions> & {
  confidence: number;
  interval: "robust" | "textbook";
};
