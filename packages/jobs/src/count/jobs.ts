import { type CountRow, countRows } from "@areaframe/base";
import type { Job } from "../framework/job.ts";
import { countedZoneNeeds } from "../shared/zone-options.ts";
import { countLeads } from "./leads.ts";
import { countOptions } from "./options.ts";
import type { CountDetails } from "./results.ts";

const counties = {
  raster: "examples/count/map.tif",
  areas: "examples/count/counties.geojson",
  areaId: "name",
};

export const count: Job<typeof countOptions, CountRow, CountDetails> = {
  name: "count",
  kind: "measure",
  rows: countRows,
  confidential: [],
  order: 20,
  summary: "count a map's pixels and hectares by zone, stratum and class",
  description:
    "Counts the pixels of each class of a map in each polygon, or in the whole map, and their area on the ground. Pixels without data and off the map are listed as the classes nodata and outside. Once saved, the result is a frame for estimate.",
  method:
    "Each pixel is counted in the polygon that holds its centre or, with the coverage rule, by the exact share of it that is inside. Hectares are areas on the ellipsoid. A count repeats the map's errors: it is not an estimate of what is on the ground.",
  next: "--out counts.csv saves the rows, which estimate takes as its --frame.",
  argument: "raster",
  options: countOptions,
  usual: ["areas", "areaId", "strata", "stratumId", "classes", "rule", "legend"],
  needs: { ...countedZoneNeeds, sheet: ["legend"], decimal: ["legend"] },
  leads: countLeads,
  examples: [
    { title: "Every class of a simulated map, by county", options: counties },
    {
      title: "Wheat by county and stratum, with the exact share of each border pixel",
      options: {
        ...counties,
        strata: "examples/count/strata.geojson",
        stratumId: "stratum",
        classes: [24],
        rule: "coverage",
        legend: "examples/count/legend.csv",
      },
    },
    {
      title: "Corn on the whole map, by its name in the legend",
      options: { raster: counties.raster, classes: ["corn"], legend: "examples/count/legend.csv" },
    },
  ],
  load: () => import("./count.ts"),
};
