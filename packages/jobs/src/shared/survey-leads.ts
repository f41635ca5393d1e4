/** The steps of a stratified survey that several jobs lead to. */
import { areaNames, filledSheet, type Lead, mapNames, readingNames, same } from "../framework/lead.ts";

export const selectionNames = ["stratum", "selection", "orderBy", "lon", "lat"];

export const drawRehearsed: Lead = {
  job: "draw stratified",
  label: "Draw this sample",
  advice: "Check the design, give the size that you settled on as --n, and run.",
  takes: {
    frame: { option: "population" },
    ...same(["n", "allocation", ...selectionNames, ...readingNames]),
    // A rehearsal also estimates with it, but a draw only allocates.
    x: { option: "x", when: [{ option: "allocation", is: "neyman" }] },
  },
};

/** What `acreage` is told of the region, in the words that `frame` uses too. */
export const regionNames = [...areaNames, "areaId", "areaName", "unit"];

/** What `acreage` keeps from year to year. Whatever holds one year's figures, such as a benchmark, is left out. */
export const yearlyNames = [
  ...regionNames,
  ...mapNames,
  ...["y", "classes", "continuous", "rule", "district", "segmentId", "estimator", "variance", "interval"],
  ...["collapseStrata", "confidence", "suppressCv", "suppressN"],
];

export const newSeason = { raster: { awaited: "the new season's map" }, segments: filledSheet };
