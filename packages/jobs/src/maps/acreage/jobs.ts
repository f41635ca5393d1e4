import type { EstimateRow, Outline } from "@areaframe/base";
import * as z from "zod";
import type { SmallAreaDetails, VariableDetails } from "../../designs/small-area/estimate-areas.ts";
import { estimationOptions, estimatorNames } from "../../designs/small-area/options.ts";
import type { Job, Options } from "../../framework/job.ts";
import { estimators, tableOptions } from "../../framework/schema/common.ts";
import * as field from "../../framework/schema/fields.ts";
import { strataNeeds, zoneOptions } from "../../shared/zone-options.ts";
import { countingOptions } from "../count/count-options.ts";
import type { CountDetails } from "../count/jobs.ts";
import { classesOption } from "./classes-option.ts";

const options = {
  raster: field.raster("the map of classes: a GeoTIFF, or several tiles of one map"),
  areas: field.polygons("the counties or other areas to estimate"),
  areaId: field.column("areas", "the field that names each area"),
  segments: field.polygons("the surveyed segments, drawn at random"),
  y: field.columns(["observations", "segments"], "the crop's area found in each segment, in --unit"),
  classes: classesOption,
  strata: field.polygons("the strata within which the segments were drawn").optional(),
  stratumId: field.column("strata", "the field that names each stratum").optional(),
  unit: field
    .choice(["hectares", "acres"], "the unit of --y, of other areas given, and of the result")
    .default("hectares"),
  observations: field.table("a table that holds --y, with a row for each segment").optional(),
  segmentId: field
    .column(
      ["segments", "observations"],
      "the field that names each segment, in the polygons and the observations",
    )
    .optional(),
  observationId: field
    .column("observations", "the observations' column that names each segment (default: as --segment-id)")
    .optional(),
  segmentSize: field
    .number(
      "AREA",
      "the area of one segment (default: the mean of each stratum's sample)",
      z.number().positive(),
    )
    .optional(),
  frame: field
    .table("the number of segments in each stratum of each area, in place of --segment-size")
    .optional(),
  frameArea: field.column("frame", "the frame's areas (default: as --area-id)").optional(),
  frameStratum: field.column("frame", "the frame's strata (default: as --stratum-id)").optional(),
  frameSize: field.column("frame", "the frame's numbers of segments (default: segments)").optional(),
  ...estimationOptions,
  estimator: estimators([...estimatorNames, "pixel-count"]),
  ...countingOptions,
  ...zoneOptions("areas"),
  ...zoneOptions("segments"),
  ...zoneOptions("strata"),
  ...tableOptions,
};

export type AcreageOptions = Options<typeof options>;

export interface AcreageDetails extends SmallAreaDetails, CountDetails {
  unit: AcreageOptions["unit"];
  /** Each with the classes that make its auxiliary and its pixel count. */
  variables: (VariableDetails & { classes: string[] })[];
  /** The classes counted as a crop, with their names where a legend gives them. */
  classes: { class: string; className: string | null }[];
  /** The share of the sampled segments' ground that is under cloud or off the map. */
  unseenInSegments: number;
  outlines: Outline[];
}

export const acreage: Job<typeof options, EstimateRow, AcreageDetails> = {
  name: "acreage",
  order: 10,
  summary: "estimate each county's crop area from a map and surveyed segments",
  description:
    "Counts a crop's pixels in every area and every surveyed segment, learns from the segments how the map errs, and estimates each area's crop with its standard error. The segments must be a random sample, within strata if there are any.",
  argument: "raster",
  options,
  needs: {
    ...strataNeeds,
    observations: ["segmentId"],
    observationId: ["observations"],
    frameArea: ["frame"],
    frameStratum: ["frame", "strata"],
    frameSize: ["frame"],
  },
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
