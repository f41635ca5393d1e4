/** The steps of a stratified survey that several jobs lead to. */
import type { JobKind } from "@areaframe/base";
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
const yearlyNames = [
  ...regionNames,
  ...mapNames,
  ...readingNames,
  ...["y", "classes", "continuous", "rule", "district", "segmentId", "segmentsCrs", "segmentsLayer"],
  ...["observationId", "observed", "outOfFold", "yield", "crop", "fieldArea", "fieldsCrs", "fieldsLayer"],
  ...["estimator", "variance", "interval", "collapseStrata", "confidence", "suppressCv", "suppressN"],
];

/** A new year of `acreage`: the settings of the year before, and a wait for each file of its season. */
export function nextYear(from?: JobKind): Lead["takes"] {
  return {
    ...same(yearlyNames, from),
    raster: { awaited: "the new season's map" },
    segments: filledSheet,
    observations: { awaited: "the new observations", when: [{ option: "observations", from }] },
    fields: { awaited: "the new season's fields", when: [{ option: "fields", from }] },
  };
}
