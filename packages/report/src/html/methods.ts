import { type Declaration, type JobKind, type Result, wasGiven } from "@areaframe/base";

const closings: Partial<Record<JobKind, string>> = {
  evaluate:
    "The design was tried on a population whose values are all known. Each row says whether its figures are exact, approximate or simulated.",
  estimate:
    "The CV is the standard error as a share of the estimate. Where a map is used, it is assumed that what it shows at each surveyed segment, plot or reference point comes from a map that was not trained on that one. Otherwise the estimates are biased and the intervals far too narrow, and nothing in the data shows it.",
};

/** A result's method in paragraphs, for a reader who has only the report. */
export function methodOf(result: Result, { kind, method, methodWith = {} }: Declaration): string[] {
  const added = Object.keys(methodWith).flatMap((option) =>
    wasGiven(result, option) ? methodWith[option] : [],
  );
  return [method, ...new Set(added), closings[kind]].filter((paragraph) => paragraph !== undefined);
}
