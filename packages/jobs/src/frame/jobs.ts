import { segmentRows } from "@areaframe/base";
import type { Job } from "../framework/job.ts";
import { strataNeeds } from "../shared/zone-options.ts";
import { frameLeads } from "./leads.ts";
import { frameOptions } from "./options.ts";
import type { FrameDetails, FrameRow } from "./results.ts";

const counties = {
  raster: "examples/acreage/simulated-map.tif",
  areas: "examples/acreage/counties.geojson",
  areaId: "county",
  segmentSize: 256,
  classes: "wheat=24",
};

export const frame: Job<typeof frameOptions, FrameRow, FrameDetails> = {
  name: "frame",
  kind: "frame",
  rows: segmentRows,
  confidential: [],
  order: 5,
  summary: "cut a region into square segments, with strata and mapped crops",
  description:
    "Builds an area frame: a row for each segment, with its area, stratum, place, hectares and the hectares that the map gives each crop. Saved as CSV it is a population or frame for evaluate, draw and estimate. Saved as GeoJSON it also gives draw the segments' polygons, and acreage its --strata.",
  method:
    "The region was cut into squares of one ground area. A piece under half a square joins a neighbour in the same area and stratum, so that all the land lies in exactly one segment. Mapped hectares repeat the map's errors: they are an auxiliary for a survey, not estimates.",
  argument: "raster",
  options: frameOptions,
  usual: ["classes", "stratifyBy", "breaks", "strata", "stratumId", "truth", "unit", "legend"],
  needs: {
    ...strataNeeds,
    stratifyBy: ["breaks"],
    ownStratum: ["classes"],
    dropMissing: ["legend"],
    sheet: ["legend"],
    decimal: ["legend"],
  },
  hasShapes: true,
  leads: frameLeads,
  examples: [
    {
      title: "Segments of six Kansas counties, in strata by their simulated share of cropland",
      options: { ...counties, stratifyBy: [4, 24, 61], breaks: [0.4, 0.75] },
    },
    {
      title: "The same, within strata that are given as polygons",
      options: { ...counties, strata: "examples/acreage/simulated-strata.geojson", stratumId: "stratum" },
    },
    {
      title: "With a second map as the ground, on which evaluate can try designs",
      options: { ...counties, truth: "examples/acreage/simulated-ground.tif" },
    },
  ],
  load: () => import("./frame.ts"),
};
