/** The options of a survey that is repeated, for every job that estimates small areas. */
import type { Confidential } from "@areaframe/base";
import type { Options } from "../../framework/job.ts";
import * as field from "../../framework/schema/fields.ts";

export const changeOptions = {
  keepReports: field.toggle(
    "keep each segment's report in the saved JSON, which is then confidential, for next year's --previous",
  ),
  previous: field
    .result("last year's result, saved with --keep-reports, to estimate the change since then")
    .optional(),
};

export type ChangeOptions = Options<typeof changeOptions>;

export const keptReports: Confidential = {
  part: "details.reports",
  what: "The segments' reports",
  when: "keepReports",
};

export const changeMethod =
  "The change is the difference of two years' estimates, and its error credits the segments surveyed in both. The composite averages this year's estimate with last year's composite, carried forward by the change in those segments.";
