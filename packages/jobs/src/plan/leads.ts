import { type Lead, readingNames, same } from "../framework/lead.ts";

export const planLeads: Lead[] = [
  {
    job: "draw stratified",
    label: "Draw this sample",
    advice: "Check the design, and run.",
    takes: { ...same(["frame", "stratum", ...readingNames]), n: { column: "n", by: "stratum" } },
  },
];
