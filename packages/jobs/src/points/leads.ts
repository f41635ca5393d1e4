import { areaNames, type Lead, mapNames, readingNames, type Source, same } from "../framework/lead.ts";

const labelNames = ["reference", "labels", "point", ...readingNames];
const planNames = ["n", "targetMargin", "borders", "targetSe", "expectedAccuracy", "allocation", "minimum"];
const hasNewPoints: Source = { rows: true };
const everyRound: Source = { awaited: "the labelled points of every round" };

export const drawPointsLeads: Lead[] = [
  {
    job: "estimate map-accuracy",
    label: "Estimate from the labelled points",
    advice: "Name the column that holds each point's true class as --reference, and run.",
    takes: {
      design: { saved: "design.json" },
      sample: [{ option: "sample", unless: hasNewPoints }, everyRound],
      ...same(labelNames),
    },
  },
  {
    job: "draw points",
    label: "Check the margin, once they are labelled",
    advice:
      "Name the column of true classes as --reference, and the margin that you need as --target-margin. The run adds points, or says that the margin is met.",
    when: [hasNewPoints, { option: "targetMargin" }],
    takes: {
      ...same(["raster", ...mapNames, "targetMargin", "confidence", "blind", ...labelNames]),
      design: { saved: "design.json" },
      sample: everyRound,
    },
  },
];

export const evaluatePointsLeads: Lead[] = [
  {
    job: "draw points",
    label: "Draw these points",
    advice: "Check the design, and run.",
    takes: same([
      "raster",
      ...mapNames,
      ...areaNames,
      ...planNames,
      "classes",
      "confidence",
      ...readingNames,
    ]),
  },
];
