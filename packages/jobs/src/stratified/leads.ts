import { filledSheet, type Lead, mapNames, readingNames, type Source, same } from "../framework/lead.ts";
import { nextYear, regionNames, selectionNames } from "../shared/survey-leads.ts";

const ofAreaFrame: Source[] = ["segment", "area", "hectares"].map((column) => ({ column }));
const lastYear: Source = { saved: "json", from: "estimate" };

export const drawLeads: Lead[] = [
  {
    job: "acreage",
    label: "Estimate each county's crop",
    advice:
      "Name the sheet's column of observations as --y, and the crop's classes on the map as --classes. If this season has a newer map, give that. Tick --keep-reports if you will survey again next year.",
    needsShapes: true,
    when: ofAreaFrame,
    unless: { option: "previous" },
    takes: {
      ...same(["raster", ...mapNames, "continuous", ...regionNames], "frame"),
      strata: { option: "frame" },
      segments: filledSheet,
      keepReports: { value: false },
    },
  },
  {
    job: "acreage",
    label: "Estimate the new year, and the change",
    advice: "Check that --y and --classes suit the new sheet and map, and run.",
    needsShapes: true,
    when: [...ofAreaFrame, { option: "previous" }],
    takes: {
      ...nextYear("estimate"),
      strata: { option: "frame" },
      previous: [lastYear, { awaited: "last year's result, as JSON" }],
    },
  },
  {
    job: "estimate stratified",
    label: "Estimate the region's total",
    advice: "Name the sheet's column of observations as --y, and run.",
    takes: { sample: filledSheet, ...same(["stratum"]), weight: { detail: "weightColumn" } },
  },
  {
    job: "draw stratified",
    label: "Rotate the sample for next year",
    advice: "Give the share of the sample to visit again as --keep, such as 0.8, and run.",
    takes: { ...same(["frame", ...selectionNames, ...readingNames]), previous: { saved: "csv" } },
  },
];
