import { countRows } from "@areaframe/base";
import type { Job } from "../framework/job.ts";
import { overlayLeads } from "./leads.ts";
import { overlayOptions } from "./options.ts";
import type { OverlayDetails, OverlayRow } from "./results.ts";

const layers = ["before=examples/count/map.tif", "after=examples/overlay/later.tif"];

export const overlay: Job<typeof overlayOptions, OverlayRow, OverlayDetails> = {
  name: "overlay",
  kind: "measure",
  rows: countRows,
  confidential: [],
  order: 25,
  summary: "make a map of change or of strata from several maps",
  description:
    'Gives each pixel the class of the first rule that holds, counts the classes, and saves them as a map with --out strata.tif. Rules compare layers with numbers, each other and "legend names" by = != < <= > >= and in (1, 3, 15..18), joined by and, or, not and brackets. near(loss, 2) holds within 2 pixels of an earlier class or a condition. A last class with no rule takes the rest. With no rules, it gives the from-to table of the layers.',
  method:
    "The first layer gives the grid, and the others are read at the centres of its pixels. A pixel takes the class of the first rule that holds, or with no rules that of its layers' values. Hectares are areas on the ellipsoid. These are counts of pixels, which carry the errors of every layer: they are not estimates of what is on the ground.",
  next: "--out strata.tif saves the map, from which draw points takes a sample to estimate the true areas.",
  argument: "layers",
  options: overlayOptions,
  usual: ["class", "areas", "areaId", "legend"],
  needs: {
    areaId: ["areas"],
    areasCrs: ["areas"],
    areasLayer: ["areas"],
    sheet: ["legend"],
    decimal: ["legend"],
  },
  formats: ["tif"],
  leads: overlayLeads,
  examples: [
    {
      title: "Lost grassland, with a buffer round it, on a simulated map",
      options: {
        layers,
        class: [
          "loss: before = 176 and after != 176",
          "buffer: before = 176 and near(loss, 2)",
          "grassland: before = 176",
          "other",
        ],
      },
    },
    { title: "What became what", options: { layers, legend: "examples/count/legend.csv" } },
  ],
  load: () => import("./overlay.ts"),
};
