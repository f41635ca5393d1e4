import type { Lead } from "../framework/lead.ts";

export const frameLeads: Lead[] = [
  {
    job: "evaluate stratified",
    label: "Find the sample size",
    advice: "Choose a true_ column as --y and its mapped_ column as --x, give a size to try as --n, and run.",
    when: [{ option: "truth" }],
    takes: { population: { saved: "geojson" }, stratum: { value: "stratum" } },
  },
  {
    job: "draw stratified",
    label: "Draw segments from this frame",
    advice: "Give the number of segments as --n, and run.",
    takes: { frame: { saved: "geojson" }, stratum: { value: "stratum" } },
  },
];
