/** The whole loop, for the tests and the benchmark of the intervals: draw points, label them from a truer map, estimate. */

import type { CountRow, EstimateRow, InputFile } from "@areaframe/base";
import {
  type EstimatorFigures,
  type IntervalFigures,
  IntervalTally,
} from "@areaframe/core/map-accuracy/testing";
import { longitudeLatitude } from "@areaframe/geo/crs";
import { JobContext } from "../../framework/context.ts";
import { count, drawPoints, estimateMapAccuracy } from "../../framework/job-list.ts";
import { runJob } from "../../framework/run-job.ts";
import { classesAtPoints } from "../../land/at-points.ts";
import { openMap } from "../../land/map.ts";

export interface KnownLand {
  raster: InputFile;
  /** A map that stands for the ground, and the class of `raster` for each of its own. */
  truth: InputFile;
  labelOf(trueClass: string): string;
  areas: InputFile;
  areaId: string;
  /** The class to judge, which has the same code on both maps. */
  crop: string;
}

async function labelledPoints(land: KnownLand, design: object, seed: number): Promise<object[]> {
  const { raster, areas, truth, labelOf } = land;
  const { rows } = await runJob(drawPoints, { raster, areas, ...design, seed, blind: true });
  const [x, y] = ["LON", "LAT"].map((name) => rows.map((row) => row[name] as number));
  const context = new JobContext({ truth }, {});
  const classes = await classesAtPoints(context, await openMap(context, "truth", {}), {
    x,
    y,
    crs: longitudeLatitude,
  });
  return rows.map((row, i) => ({ ...row, label: labelOf(classes[i]) }));
}

/** `design` has the options of `draw points`. The seeds run from 1. */
export async function studyCounties(
  land: KnownLand,
  design: object,
  replicates: number,
): Promise<EstimatorFigures> {
  const { raster, truth, areas, areaId, crop } = land;
  const counted = await runJob(count, { raster: truth, zones: areas, zoneId: areaId, classes: crop });
  const truths = (counted.rows as CountRow[]).filter((row) => row.class === crop);
  const rows: EstimateRow[] = [];
  for (let seed = 1; seed <= replicates; seed++) {
    const sample = await labelledPoints(land, design, seed);
    const result = await runJob(estimateMapAccuracy, { sample, reference: "label", raster, areas, areaId });
    rows.push(...(result.rows as EstimateRow[]).filter(({ variable }) => variable === crop));
  }
  const figuresOf = (estimator: string): IntervalFigures => {
    const tally = new IntervalTally(truths.map(({ hectares }) => hectares));
    for (const row of rows.filter((own) => own.estimator === estimator && own.area !== null)) {
      const [estimate, lower, upper] = [row.estimate, row.lower, row.upper].map(
        (value) => value ?? Number.NaN,
      );
      tally.record(
        truths.findIndex(({ zone }) => zone === row.area),
        estimate,
        lower,
        upper,
      );
    }
    return tally.figures();
  };
  return { modelled: figuresOf("beta-binomial"), direct: figuresOf("direct") };
}

/** Corn in 23 counties of the Cropland Data Layer, under a simulated map of corn, grass and the rest, if the files are there. */
export function illinoisCorn(fileOf: (path: string) => InputFile | undefined): KnownLand | undefined {
  const [raster, truth, areas] = [
    "cases/surveys/map.tif",
    "data/landcover/illinois/cdl_2014_sw_illinois_mosaic.tif",
    "cases/surveys/counties.geojson",
  ].map(fileOf);
  const codes: Record<string, string> = { 1: "1", 176: "2" };
  const labelOf = (trueClass: string): string => codes[trueClass] ?? "3";
  return raster && truth && areas && { raster, truth, labelOf, areas, areaId: "county", crop: "1" };
}
