import { type EstimateRow, estimateRows } from "@areaframe/base";
import type { Job } from "../framework/job.ts";
import { changeMethod, keptReports } from "../small-area/change/options.ts";
import { smallAreaMethod } from "../small-area/method.ts";
import { acreageLeads } from "./leads.ts";
import { acreageOptions } from "./options.ts";
import type { AcreageDetails } from "./results.ts";

const suppressionMethod =
  "Areas that fail the limits are published only together, as the other counties of their district. Further areas join them where a figure could otherwise be had by subtraction.";

export const acreage: Job<typeof acreageOptions, EstimateRow, AcreageDetails> = {
  name: "acreage",
  kind: "estimate",
  rows: estimateRows,
  confidential: [keptReports, { part: "details.influence", what: "The reports that most move the totals" }],
  order: 10,
  summary: "estimate each county's crop area from a map and surveyed segments",
  description:
    "Counts a crop's pixels in every area and every surveyed segment, learns from the segments how the map errs, and estimates each area's crop with its standard error. The segments must be a random sample, within strata if there are any. A sample that draw took from a saved frame brings its design with it: give the frame as --strata.",
  method: `The crop's pixels were counted in every area and every surveyed segment. ${smallAreaMethod}`,
  methodWith: {
    outOfFold:
      "The map was trained on the survey, so each segment's mapped area was taken from a map that was trained without it.",
    previous: changeMethod,
    yield:
      "Production is the area times the yield, which is the weighted mean of crop cuts in a random part of the segments.",
    suppressCv: suppressionMethod,
    suppressN: suppressionMethod,
  },
  argument: "raster",
  options: acreageOptions,
  usual: ["areaName", "segments", "classes", "strata", "stratumId", "drawn", "district", "unit", "legend"],
  needs: {
    stratumId: ["strata"],
    strataCrs: ["strata"],
    strataLayer: ["strata"],
    benchmarkSe: ["benchmark"],
    fields: ["crop"],
    crop: ["fields"],
    fieldArea: ["fields"],
    fieldsCrs: ["fields"],
    fieldsLayer: ["fields"],
    frameArea: ["frame"],
    frameStratum: ["frame", "strata"],
    frameSize: ["frame"],
  },
  leads: acreageLeads,
  examples: [
    {
      title: "Simulated wheat in six Kansas counties",
      options: {
        raster: "examples/acreage/simulated-map.tif",
        areas: "examples/acreage/counties.geojson",
        areaId: "county",
        segments: "examples/acreage/simulated-segments.geojson",
        y: "wheat",
        classes: [24],
        strata: "examples/acreage/simulated-strata.geojson",
        stratumId: "stratum",
      },
    },
  ],
  load: () => import("./acreage.ts"),
};
