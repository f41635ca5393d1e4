/** Draws, labels and estimates on this thread, as a user would. */
import { longitudeLatitude } from "@areaframe/geo/crs";
import { fileHost, runJobOnNode } from "@areaframe/runner";
import { JobContext } from "../../framework/context.ts";
import { runPartsInline } from "../../framework/task.ts";
import { classesAtPoints } from "../../land/at-points.ts";
import { openMap } from "../../land/map.ts";
import { estimateMapAccuracy } from "../../map-accuracy/jobs.ts";
import { drawPoints } from "../../points/jobs.ts";

const host = { runParts: runPartsInline };

export const draw = (options) => runJobOnNode(drawPoints, options, host);
export const estimate = (options) =>
  runJobOnNode(estimateMapAccuracy, { reference: "label", ...options }, host);

/** The rows of a draw, each with the class that `truth` has there as its label. */
export async function labelled({ rows }, truth) {
  const context = new JobContext({ truth }, fileHost());
  const points = {
    x: rows.map((row) => row.lon ?? row.LON),
    y: rows.map((row) => row.lat ?? row.LAT),
    crs: longitudeLatitude,
  };
  const classes = await classesAtPoints(context, await openMap(context, "truth", {}), points);
  return rows.map((row, i) => ({ ...row, label: classes[i] }));
}

export const areaOf = ({ rows }, variable) =>
  rows.find(
    (row) =>
      row.variable === variable &&
      row.area === null &&
      row.district == null &&
      row.estimator === "stratified",
  );
