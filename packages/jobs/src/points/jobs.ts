import { pointRows, unitsDrawn } from "@areaframe/base";
import type { Job } from "../framework/job.ts";
import { adviceOn, designPathOf } from "../point-design/commands.ts";
import { drawPointsOptions } from "./options.ts";
import type { BlindPointRow, DrawPointsDetails, PointRow } from "./results.ts";

const map = { raster: "examples/count/map.tif", legend: "examples/count/legend.csv" };

export const drawPoints: Job<typeof drawPointsOptions, PointRow | BlindPointRow, DrawPointsDetails> = {
  name: "draw points",
  kind: "draw",
  rows: pointRows,
  confidential: [unitsDrawn, { part: "details.design", what: "The places and strata in the design" }],
  order: 75,
  summary: "draw reference points from a map, stratified by its classes",
  description:
    "Draws a random sample of a map's pixels in each class, with chances that follow ground area, and shows the errors to expect before any point is labelled. The size is given, or planned from a target error. The points can be saved as CSV, GeoJSON or KML. A design file is saved beside them: estimate map-accuracy needs only that and the labels, and --design --add draws more points.",
  method:
    "Pixels were drawn at random within each mapped class, without replacement and with chances in proportion to ground area. A planned size follows Olofsson and others (2014). The expected errors rest on the accuracies assumed, and are not estimates.",
  argument: "raster",
  options: drawPointsOptions,
  needs: {
    targetSe: ["expectedAccuracy"],
    add: ["design"],
    areasCrs: ["areas"],
    areasLayer: ["areas"],
    dropMissing: ["legend"],
    sheet: ["legend"],
    decimal: ["legend"],
  },
  hasShapes: true,
  design: { pathOf: designPathOf, adviceOn },
  examples: [
    {
      title: "300 points from a simulated map, at least 40 in each class",
      options: { ...map, n: 300, minimum: 40, seed: 1 },
    },
    {
      title: "Enough points for a standard error of 2% in overall accuracy, without their classes",
      options: {
        ...map,
        targetSe: 0.02,
        expectedAccuracy: "0.85,fallow=0.6",
        minimum: 30,
        blind: true,
        seed: 1,
      },
    },
    {
      title: "200 points within three counties, as many in each class",
      options: { ...map, areas: "examples/count/counties.geojson", n: 200, allocation: "equal", seed: 1 },
    },
  ],
  load: () => import("./draw.ts"),
};
