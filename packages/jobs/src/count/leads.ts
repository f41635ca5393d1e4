import { areaNames, type Lead, mapNames, same } from "../framework/lead.ts";

export const countLeads: Lead[] = [
  {
    job: "draw points",
    label: "Draw points to find the true areas",
    advice: "Give the number of points as --n, and any boundary to keep within as --areas, and run.",
    takes: {
      ...same(["raster", ...mapNames]),
      ...Object.fromEntries(
        areaNames.map((name) => [name, [{ option: name }, { option: name.replace("areas", "zones") }]]),
      ),
    },
  },
];
