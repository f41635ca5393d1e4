import { type Lead, mapNames, readingNames, same } from "../framework/lead.ts";

export const mapAccuracyLeads: Lead[] = [
  {
    job: "draw points",
    label: "Add points to narrow a margin",
    advice: "Give the margin that you want as --target-margin, such as loss=0.2, and run.",
    when: [{ option: "design" }],
    takes: {
      raster: [{ option: "raster", from: "draw" }, { awaited: "the map that the points were drawn from" }],
      ...same(mapNames, "draw"),
      ...same(["design", "sample", "reference", "labels", "point", ...readingNames]),
      blind: { recorded: "blind", within: "design" },
    },
  },
];
