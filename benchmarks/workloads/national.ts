/** One `count` of the size of the US Cropland Data Layer. It runs only when it is named. */
import { count, pixelsIn } from "../counting.ts";
import { assertAgree, describeTiming, timeProcesses, type Workload } from "../harness.ts";
import { sceneFile, scenePixels } from "../scene.ts";

const repeats = 8 * 7;

export const run: Workload = async function* () {
  const name = "15 billion pixels under 3,025 counties of 1,000 vertices";
  if (process.argv.length <= 2) {
    yield { name, figure: "not run: ask for it with npm run bench -- national" };
    return;
  }
  const [nation, scene] = timeProcesses(
    [
      count(sceneFile("national.tif"), sceneFile("national.geojson")),
      count(sceneFile("tiled_deflate.tif"), sceneFile("counties.geojson")),
    ],
    1,
  );
  assertAgree("all pixels", pixelsIn(nation), repeats * scenePixels, 0);
  assertAgree("class 1", pixelsIn(nation, "1"), repeats * pixelsIn(scene, "1"), 0);
  yield { name, figure: describeTiming(nation) };
};
