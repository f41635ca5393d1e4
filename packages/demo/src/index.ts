import { studyCounties } from "./counties.ts";
import { classes } from "./landscape.ts";
import { type Scene, simulateScene } from "./scene.ts";

export { type Scene, simulateScene } from "./scene.ts";
export { withTruth } from "./with-truth.ts";

/** The options of `acreage` for a scene's files, by their names. */
export const sceneOptions = {
  raster: "simulated-map.tif",
  areas: "counties.geojson",
  areaId: "county",
  segments: "simulated-segments.geojson",
  y: "wheat",
  classes: classes.wheat,
  strata: "simulated-strata.geojson",
  stratumId: "stratum",
};

/** Winter wheat in the 19 Kansas counties of the 1978 paper, with pixels of 80 m as Landsat then had. */
export function demoScene(): Promise<Scene> {
  return simulateScene({ counties: studyCounties, side: 20, sampleSizes: [80, 45, 25], seed: 1978 });
}
