import { filledSheet, type Lead, same } from "../framework/lead.ts";

export const drawLeads: Lead[] = [
  {
    job: "estimate two-phase",
    label: "Estimate from the filled sheet",
    advice:
      "Name the sheet's column of observations as --y, and the column of each tract's segment as --segment. Give the first phase's sizes as --population-segments and --sampled-segments, and run.",
    takes: {
      sample: filledSheet,
      ...same(["stratum", "segment"]),
      subsampled: { detail: "subsampledColumn" },
    },
  },
];
