import { filledSheet, type Lead } from "../framework/lead.ts";

export const drawLeads: Lead[] = [
  {
    job: "estimate pps",
    label: "Estimate from the filled sheet",
    advice: "Name the sheet's column of observations as --y, and run.",
    takes: {
      sample: filledSheet,
      stratum: { detail: "stratumColumn" },
      psu: { detail: "psuColumn" },
      weight: { detail: "weightColumn" },
    },
  },
];
