/** The populations whose map errors are real. See docs/reference/test-data.md. */
import { toWorld } from "@areaframe/geo/points";
import { JobContext } from "../packages/jobs/src/framework/context.ts";
import { classesAtPoints } from "../packages/jobs/src/land/at-points.ts";
import { openMap } from "../packages/jobs/src/land/map.ts";
import { outsideFile } from "./design-coverage.ts";

/** A map and its truth on one grid, row by row: 1 for the class, 0 for other land, and NaN for no data. */
export interface PixelPair {
  width: number;
  height: number;
  mapped: Float64Array;
  truth: Float64Array;
  /** The block, of 4 rows by 6 columns, that stands for a pixel's county. */
  countyOf(row: number, column: number): number;
}

async function pixelsOf(path: string): Promise<{ width: number; height: number; values: Float64Array }> {
  const context = new JobContext({ raster: outsideFile(path) }, {});
  const map = await openMap(context, "raster", {});
  const { width, height, transform, crs } = map;
  const [x, y] = [new Float64Array(width * height), new Float64Array(width * height)];
  for (let i = 0; i < x.length; i++)
    [x[i], y[i]] = toWorld(transform, (i % width) + 0.5, Math.floor(i / width) + 0.5);
  return {
    width,
    height,
    values: Float64Array.from(await classesAtPoints(context, map, { x, y, crs }), Number),
  };
}

/** Clearing in Rondônia, by Sentinel-2 and by PRODES, if the outside data is present. A pixel is 0.04 ha. */
export async function rondoniaPixels(): Promise<PixelPair | undefined> {
  const [map, truth] = ["map", "truth"].map((name) => `data/landcover/rondonia/${name}_cleared.tif`);
  if (!outsideFile(map)) return undefined;
  const { width, height, values: mapped } = await pixelsOf(map);
  return {
    width,
    height,
    mapped,
    truth: (await pixelsOf(truth)).values,
    countyOf: (row, column) => 6 * Math.floor((4 * row) / height) + Math.floor((6 * column) / width),
  };
}
