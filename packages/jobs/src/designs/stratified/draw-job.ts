import type { Cell } from "@areaframe/tables";
import type { Job } from "../../framework/job.ts";
import { drawSeed, tableOptions } from "../../framework/schema/common.ts";
import * as field from "../../framework/schema/fields.ts";
import type { StratumSummary } from "../../shared/strata.ts";
import { samplingOptions } from "./shared-options.ts";

const options = {
  frame: field.table("the units to draw from, one a row"),
  ...samplingOptions("frame"),
  x: field.column("frame", "for --allocation neyman, a value that varies as the item does").optional(),
  seed: drawSeed,
  ...tableOptions,
};

export type DrawDetails = {
  /** The column that holds the weights: "weight", unless the frame has one of that name. */
  weightColumn: string;
  strata: StratumSummary[];
};

export const drawStratified: Job<typeof options, Record<string, Cell>, DrawDetails> = {
  name: "draw stratified",
  order: 70,
  summary: "draw a stratified random or systematic sample",
  description:
    "Draws units without replacement from each stratum of a frame, with proportional, Neyman or given " +
    "allocation. It writes the drawn rows with their weights. With the observations filled in, they are a " +
    "sample for estimate stratified.",
  argument: "frame",
  options,
  examples: [
    {
      title: "Draw 90 segments, more of them where the mapped corn varies most",
      options: {
        frame: "examples/stratified/population.csv",
        stratum: "stratum",
        n: "90",
        allocation: "neyman",
        x: "corn_pixels",
        seed: 1,
      },
    },
  ],
  load: () => import("./draw.ts"),
};
