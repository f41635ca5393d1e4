import { averageRows } from "@areaframe/base";
import type { Job } from "../framework/job.ts";
import { countedZoneNeeds } from "../shared/zone-options.ts";
import { averageOptions } from "./options.ts";
import type { AverageDetails, AverageRow } from "./results.ts";

const counties = {
  raster: "examples/average/tree-cover.tif",
  areas: "examples/count/counties.geojson",
  areaId: "name",
};

export const average: Job<typeof averageOptions, AverageRow, AverageDetails> = {
  name: "average",
  kind: "measure",
  rows: averageRows,
  confidential: [],
  order: 25,
  summary: "average a continuous raster by zone and stratum",
  description:
    "Gives the mean, minimum and maximum of a raster such as tree cover, height or a crop's probability in each polygon, or in the whole raster. Each pixel weighs by its area on the ground. Pixels without data and off the raster are left out, and their area is listed.",
  method:
    "Each pixel with data is weighted by its area on the ellipsoid, in the polygon that holds its centre or, with the coverage rule, by the exact share of it that is inside. A mean repeats the raster's errors: it is not an estimate of what is on the ground.",
  next: "--out means.csv saves the rows, and --out report.html saves a report.",
  argument: "raster",
  options: averageOptions,
  usual: ["areas", "areaId", "strata", "stratumId", "rule"],
  needs: countedZoneNeeds,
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
