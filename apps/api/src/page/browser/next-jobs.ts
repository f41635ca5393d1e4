/** The jobs that a result leads to, and what each takes from it. */
import type { Result } from "@areaframe/base";
import type { Values } from "./form.ts";

/** A finished job, as the next one sees it. */
export interface Finished {
  result: Result;
  /** What its form held, for the options that are named. */
  given(...names: string[]): Values;
  /** The result as a file, by its ending. */
  file(ending: string): Promise<File>;
}

export interface NextJob {
  /** The job's section. */
  anchor: string;
  label: string;
  /** What is left for the user to do there. */
  advice: string;
  isOffered?(finished: Finished): boolean;
  /** `held` reads the next job's own form, as it is before it is filled. */
  values(finished: Finished, held: Finished["given"]): Promise<Values>;
}

const areas = ["areas", "areasCrs", "areasLayer"];
const reading = ["missing", "dropMissing", "sheet", "encoding", "decimal"];
const map = ["raster", "legend", "band", "nodata", "rasterCrs"];
const pointPlan = ["n", "targetMargin", "borders", "targetSe", "expectedAccuracy", "allocation", "minimum"];

const drawRehearsed: NextJob = {
  anchor: "draw-stratified",
  label: "Draw this sample",
  advice: "Check the design, and run.",
  values: async ({ given }) => ({
    frame: given("population").population,
    ...given("stratum", "n", "allocation", "selection", "orderBy", "lon", "lat", ...reading),
    // A rehearsal also estimates with it, but a draw only allocates.
    ...(given("allocation").allocation === "neyman" && given("x")),
  }),
};

/** A later round is blind if the one before was, whatever the form has held since. */
async function wasBlind(design: Values[string]): Promise<boolean> {
  return Array.isArray(design) && JSON.parse(await design[0].text()).details?.options?.blind === true;
}

export const nextJobs: Record<string, NextJob[] | undefined> = {
  overlay: [
    {
      anchor: "draw-points",
      label: "Draw points from this map",
      advice:
        "Give the number of points as “n”, or a margin as “targetMargin”, and run. Save overlay's GeoTIFF too, since a later round needs it.",
      values: async ({ file }) => ({ raster: [await file("tif")] }),
    },
  ],
  "evaluate-points": [
    {
      anchor: "draw-points",
      label: "Draw these points",
      advice: "Check the design, and run.",
      values: async ({ given }) => given(...map, ...areas, ...pointPlan, "classes", "confidence", ...reading),
    },
  ],
  "draw-points": [
    {
      anchor: "estimate-map-accuracy",
      label: "Estimate from the labelled points",
      advice:
        "Save the points and the design from draw points, if you have not. Put each point's true class in a column of the points, and name that column as “reference”.",
      values: async ({ file }) => ({
        design: [await file("design.json")],
        sample: { awaited: "the labelled points of every round" },
      }),
    },
  ],
  "estimate-map-accuracy": [
    {
      anchor: "draw-points",
      label: "Add points to narrow a margin",
      advice: "Give the margin that you want as “targetMargin”, such as loss=0.2, and run.",
      isOffered: ({ given }) => "design" in given("design"),
      async values({ given }, held) {
        const own = given("design", "sample", "reference", "labels", "point", ...reading);
        const blind = (await wasBlind(own.design)) || held("blind").blind === true;
        return {
          raster: { awaited: "the map that the points were drawn from" },
          ...held(...map),
          ...own,
          blind,
        };
      },
    },
  ],
  frame: [
    {
      anchor: "draw-stratified",
      label: "Draw segments from this frame",
      advice: "Give the number of segments as “n”, and run.",
      values: async ({ file }) => ({ frame: [await file("geojson")], stratum: "stratum" }),
    },
  ],
  plan: [
    {
      anchor: "draw-stratified",
      label: "Draw this sample",
      advice: "Check the design, and run.",
      values: async ({ given, result }) => ({
        ...given("frame", "stratum", ...reading),
        n: result.rows.map(({ stratum, n }) => (stratum === null ? n : `${stratum}=${n}`)).join(","),
      }),
    },
  ],
  "evaluate-small-area": [drawRehearsed],
  "evaluate-stratified": [drawRehearsed],
};
