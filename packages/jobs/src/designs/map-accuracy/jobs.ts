import type { Job } from "../../framework/job.ts";
import { estimateOptions } from "./options.ts";
import type { MapAccuracyDetails, MapAccuracyRow } from "./results.ts";

export const estimateMapAccuracy: Job<typeof estimateOptions, MapAccuracyRow, MapAccuracyDetails> = {
  name: "estimate map-accuracy",
  order: 80,
  summary: "correct a map's class areas with reference points, and give its accuracy",
  description:
    "From points drawn at random within the map's classes, estimates each class's true area with its error, " +
    "beside the mapped area. The details hold the error matrix and the overall, user's and producer's " +
    "accuracies. The output of count serves as the frame with no further options.",
  argument: "sample",
  options: estimateOptions,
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
  ],
  load: () => import("./estimate.ts"),
};
