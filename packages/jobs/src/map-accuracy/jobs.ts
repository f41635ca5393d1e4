import { classEstimateRows } from "@areaframe/base";
import type { Job } from "../framework/job.ts";
import { derivedMethods } from "../shared/derived/options.ts";
import { mapAccuracyLeads } from "./leads.ts";
import { estimateNeeds, estimateOptions } from "./options.ts";
import type { MapAccuracyDetails, MapAccuracyRow } from "./results.ts";

export const estimateMapAccuracy: Job<typeof estimateOptions, MapAccuracyRow, MapAccuracyDetails> = {
  name: "estimate map-accuracy",
  kind: "estimate",
  rows: classEstimateRows,
  confidential: [],
  order: 80,
  summary: "correct a map's class areas with reference points, and give its accuracy",
  description:
    "From labelled points, drawn at random within the map's classes or other strata, estimates each class's true " +
    "area with its error, and the overall, user's and producer's accuracies. For points of draw points, give " +
    "its design file as --design. For others, give the map as --raster, or each " +
    "point's map class as --map and the mapped areas as --frame. With --areas and --area-id, each county gets its " +
    "own estimates, whose intervals hold on average over the counties, not in each. " +
    "--dates gives change, and --derive any figure made of the areas. The output of draw points and the exports of Collect Earth Online are read as they are.",
  method:
    "Reference points were drawn at random within strata, and each stratum's area is shared out by what its points truly are (Olofsson and others 2014; Stehman 2014). Unless the textbook's were asked for, intervals allow for a rare class hidden in a large stratum.",
  methodWith: {
    areaId:
      "For counties, beta-binomial borrows strength from the other counties' points, and direct uses a county's own alone. On real map errors in three regions, beta-binomial's 95% intervals held 94 to 97% on average over the counties, but under 80% in 7% of them.",
    ...derivedMethods,
  },
  argument: "sample",
  options: estimateOptions,
  usual: [
    "reference",
    "design",
    "raster",
    "labels",
    "dates",
    "derive",
    "factors",
    "areas",
    "areaId",
    "legend",
  ],
  needs: estimateNeeds,
  leads: mapAccuracyLeads,
  examples: [
    {
      title: "Four land-cover classes from 300 points",
      options: {
        sample: "examples/map-accuracy/points.csv",
        map: "map",
        reference: "reference",
        frame: "examples/map-accuracy/counts.csv",
      },
    },
    {
      title: "Each county's classes, from a map and two sets of labels",
      options: {
        sample: [
          "examples/map-accuracy/simulated-labels-1.csv",
          "examples/map-accuracy/simulated-labels-2.csv",
        ],
        reference: "Land cover",
        raster: "examples/acreage/simulated-map.tif",
        legend: "examples/map-accuracy/legend.csv",
        areas: "examples/acreage/counties.geojson",
        areaId: "county",
      },
    },
  ],
  load: () => import("./estimate.ts"),
};
