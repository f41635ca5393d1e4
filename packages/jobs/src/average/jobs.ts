import type { Job } from "../framework/job.ts";
import { strataNeeds } from "../shared/zone-options.ts";
import { averageOptions } from "./options.ts";
import type { AverageDetails, AverageRow } from "./results.ts";

const counties = {
  raster: "examples/average/tree-cover.tif",
  zones: "examples/count/counties.geojson",
  zoneId: "name",
};

export const average: Job<typeof averageOptions, AverageRow, AverageDetails> = {
  name: "average",
  order: 25,
  summary: "average a continuous raster by zone and stratum",
  description:
    "Gives the mean, minimum and maximum of a raster such as tree cover, height or a crop's probability in each polygon, or in the whole raster. Each pixel weighs by its area on the ground. Pixels without data and off the raster are left out, and their area is listed.",
  argument: "raster",
  options: averageOptions,
  needs: { zones: ["zoneId"], zoneId: ["zones"], zonesCrs: ["zones"], zonesLayer: ["zones"], ...strataNeeds },
  examples: [
    { title: "Simulated tree cover, by county", options: counties },
    {
      title: "By county and stratum, with the exact share of each border pixel",
      options: {
        ...counties,
        strata: "examples/count/strata.geojson",
        stratumId: "stratum",
        rule: "coverage",
      },
    },
  ],
  load: () => import("./average.ts"),
};
