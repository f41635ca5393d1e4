import type { EstimateRow } from "@areaframe/base";
import type { Job, Options } from "../../framework/job.ts";
import { statistic, tableOptions } from "../../framework/schema/common.ts";
import * as field from "../../framework/schema/fields.ts";
import { countedFrameOptions } from "../../shared/options.ts";
import type { Mapped } from "../../shared/outlines.ts";
import type { SmallAreaDetails } from "./estimate-areas.ts";
import { estimationOptions, mapNeeds, mapOptions } from "./options.ts";

const options = {
  sample: field.table("the sampled segments, one a row"),
  area: field.column("sample", "the area of each segment, such as its county"),
  stratum: field.column("sample", "the stratum of each segment").optional(),
  y: field.columns("sample", "what was observed on the ground"),
  x: field.columns("sample", "the auxiliaries, such as the pixels mapped as the crop"),
  frame: field.table("the region, with a row for each stratum's part of each area; or what count wrote"),
  frameArea: field.column("frame", "the frame's areas (default: as --area; zone with --classes)").optional(),
  frameStratum: field
    .column("frame", "the frame's strata (default: as --stratum; stratum with --classes)")
    .optional(),
  frameSize: field.column("frame", "the number of segments in each row of the frame").optional(),
  frameMean: field.columns("frame", "the mean a segment of each --x").optional(),
  frameTotal: field
    .columns("frame", "the total of each --x (with --classes: pixels, or hectares)")
    .optional(),
  ...countedFrameOptions,
  ...estimationOptions,
  statistic,
  ...mapOptions,
  ...tableOptions,
};

export type EstimateOptions = Options<typeof options>;

export const estimateSmallArea: Job<typeof options, EstimateRow, SmallAreaDetails & Mapped> = {
  name: "estimate small-area",
  order: 30,
  summary: "estimate each county or district from a regional survey and a map",
  description:
    "Estimates a total for each small area, sampled or not, and for the whole region. It needs a stratified random sample of segments, each with what was found on the ground and what the map shows, and a frame that gives the map's figures for every area. Use eblup unless evaluate small-area favours another estimator.",
  argument: "sample",
  options,
  needs: { frameStratum: ["stratum"], classes: ["segmentSize"], segmentSize: ["classes"], ...mapNeeds },
  examples: [
    {
      title: "Wheat in twelve simulated counties",
      options: {
        sample: "examples/small-area/sample.csv",
        area: "county",
        stratum: "stratum",
        y: "wheat",
        x: "wheat_pixels",
        frame: "examples/small-area/frame.csv",
        frameSize: "segments",
        frameMean: "mean_wheat_pixels",
      },
    },
  ],
  load: () => import("./estimate.ts"),
};
