import { type Lead, type Source, same } from "../framework/lead.ts";
import { nextYear, selectionNames } from "../shared/survey-leads.ts";

const hasReports: Source = { detail: "reports" };

export const acreageLeads: Lead[] = [
  {
    job: "draw stratified",
    label: "Rotate the sample for next year",
    advice: "Give the share of the segments to visit again as --keep, such as 0.8, and run.",
    when: [hasReports, { option: "frame", from: "draw" }],
    takes: { ...same(selectionNames, "draw"), frame: { option: "strata" }, previous: { option: "segments" } },
  },
  {
    job: "acreage",
    label: "Estimate next year, and the change",
    advice: "Check that --y and --classes suit the new sheet and map, and run.",
    when: [hasReports],
    takes: {
      ...same(["strata", "stratumId", "strataCrs", "strataLayer", "drawn", "segmentSize"]),
      ...same(["frame", "frameArea", "frameStratum", "frameSize"]),
      ...nextYear(),
      previous: { saved: "json" },
    },
  },
];
