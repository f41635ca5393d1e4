import { classEvaluationRows, type EvaluateRow, pointRows, unitsDrawn } from "@areaframe/base";
import type { Job } from "../framework/job.ts";
import { adviceOn, designPathOf } from "../point-design/commands.ts";
import { drawPointsLeads, evaluatePointsLeads } from "./leads.ts";
import { drawPointsOptions, evaluatePointsOptions } from "./options.ts";
import type { BlindPointRow, DrawPointsDetails, EvaluatePointsDetails, PointRow } from "./results.ts";

const map = { raster: "examples/count/map.tif", legend: "examples/count/legend.csv" };

export const drawPoints: Job<typeof drawPointsOptions, PointRow | BlindPointRow, DrawPointsDetails> = {
  name: "draw points",
  kind: "draw",
  rows: pointRows,
  confidential: [unitsDrawn, { part: "details.design", what: "The places and strata in the design" }],
  order: 75,
  summary: "draw reference points from a map, stratified by its classes",
  description:
    "Draws a random sample of a map's pixels in each class, with chances that follow ground area, and shows the errors to expect before any point is labelled. The size is given, or planned for the margin of a class, whose borders may give the strata. The points can be saved as CSV, GeoJSON or KML. A design file is saved beside them: estimate map-accuracy needs only that and the labels, and --design --add draws more points.",
  method:
    "Pixels were drawn at random within each stratum, without replacement and with chances in proportion to ground area. A size for overall accuracy follows Olofsson and others (2014), and one for a margin is Neyman's allocation with a floor under each stratum's deviation. The expected errors rest on the accuracies assumed, and are not estimates.",
  argument: "raster",
  options: drawPointsOptions,
  usual: [
    "n",
    "targetMargin",
    "borders",
    "minimum",
    "areas",
    "design",
    "add",
    "sample",
    "reference",
    "blind",
    "seed",
    "legend",
  ],
  needs: {
    targetSe: ["expectedAccuracy"],
    add: ["design"],
    sample: ["design", "reference"],
    reference: ["sample"],
    labels: ["sample"],
    point: ["sample"],
    areasCrs: ["areas"],
    areasLayer: ["areas"],
  },
  hasShapes: true,
  design: { pathOf: designPathOf, adviceOn },
  leads: drawPointsLeads,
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
      title: "A first round for a margin of ±15% on corn, in strata along its borders",
      options: { ...map, borders: ["corn"], targetMargin: "corn=0.15", seed: 1 },
    },
    {
      title: "200 points within three counties, as many in each class",
      options: { ...map, areas: "examples/count/counties.geojson", n: 200, allocation: "equal", seed: 1 },
    },
  ],
  load: () => import("./draw.ts"),
};

export const evaluatePoints: Job<typeof evaluatePointsOptions, EvaluateRow, EvaluatePointsDetails> = {
  name: "evaluate points",
  kind: "evaluate",
  rows: classEvaluationRows,
  confidential: [],
  order: 77,
  summary: "rehearse a design of reference points, with a second map as the truth",
  description:
    "Takes a second map as the ground, and simulates drawing, labelling and estimating. It gives each class's bias, margin and coverage, in each county too, and the points that the design and the plain one need for a target. It takes the options of a first draw.",
  method:
    "The two maps were crossed into a table of strata by true class, the truth being read at the centres of the map's pixels. Samples were simulated from that table, with replacement, and estimated as estimate map-accuracy does. The plain design is proportional to the map's classes, with at least 100 points in a class that has a target.",
  next: "draw points takes the same options.",
  argument: "raster",
  options: evaluatePointsOptions,
  usual: ["n", "targetMargin", "borders", "areas", "areaId", "labels", "legend"],
  needs: { targetSe: ["expectedAccuracy"], areaId: ["areas"], areasCrs: ["areas"], areasLayer: ["areas"] },
  leads: evaluatePointsLeads,
  examples: [
    {
      title: "What ±10% on sorghum needs, on a simulated map and its ground",
      options: {
        raster: "examples/acreage/simulated-map.tif",
        truth: "examples/acreage/simulated-ground.tif",
        targetMargin: "4=0.1",
        replicates: 500,
      },
    },
  ],
  load: () => import("./evaluate/evaluate.ts"),
};
