import type { Lead } from "../framework/lead.ts";

export const overlayLeads: Lead[] = [
  {
    job: "draw points",
    label: "Draw points from this map",
    advice: "Give the number of points as --n, or a margin as --target-margin, and run.",
    takes: { raster: { saved: "tif" } },
  },
];
