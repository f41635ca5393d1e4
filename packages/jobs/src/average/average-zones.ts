import { AreaframeError } from "@areaframe/base";
import type { Means } from "@areaframe/geo/zonal";
import { type Crossing, countZones, type Overlay, type ZoneCounts } from "../count/count-zones.ts";
import type { JobContext } from "../framework/context.ts";
import { warnOfValues } from "./flags.ts";

/** What a continuous raster shows in each cell of a crossing. */
export interface AveragedCells extends Means {
  /** As in the crossing. */
  zones: Int32Array[];
  /** The pixels with data, and their ground area. */
  pixels: Float64Array;
  hectares: Float64Array;
  /** The ground without data or off the raster. */
  unseenHectares: Float64Array;
}

/** A count in which every pixel with data has the class "1", with the means of its cells. */
export interface ZoneMeans<Layer extends string = string, Cross extends string = "cells">
  extends ZoneCounts<Layer, Cross> {
  averages: Record<Cross, AveragedCells>;
}

function averagedCells(crossing: Crossing, seenClass: number): AveragedCells {
  const { zones, starts, classes, values } = crossing;
  const [pixels, hectares, unseenHectares] = [0, 1, 2].map(() => new Float64Array(zones[0].length));
  for (let cell = 0; cell < pixels.length; cell++) {
    for (let entry = starts[cell]; entry < starts[cell + 1]; entry++) {
      if (classes[entry] === seenClass) {
        pixels[cell] = crossing.pixels[entry];
        hectares[cell] = crossing.hectares[entry];
      } else unseenHectares[cell] += crossing.hectares[entry];
    }
  }
  return { zones, pixels, hectares, unseenHectares, ...(values as Means) };
}

function checkMeans({ pixels, means }: AveragedCells, file: string): void {
  if (means.every((mean, cell) => pixels[cell] === 0 || Number.isFinite(mean))) return;
  const message = `${file} holds values that are too large to add up. If they mark missing data, give them with --nodata.`;
  throw new AreaframeError("input", message, { file });
}

/** As `countZones`, for a continuous raster. Values have the band's scale and offset, and weigh by their ground area. */
export async function averageZones<Layer extends string, Cross extends string>(
  context: JobContext,
  options: Parameters<typeof countZones>[1],
  overlay: Omit<Overlay<Layer, Cross>, "reading">,
  rasterOption = "raster",
): Promise<ZoneMeans<Layer, Cross>> {
  const counts = await countZones(context, options, { ...overlay, reading: { kind: "means" } }, rasterOption);
  const averages = Object.entries<Crossing>(counts.crossings).map(
    ([name, crossing]) => [name, averagedCells(crossing, counts.classes.indexOf("1"))] as const,
  );
  const all = averages.map(([, cells]) => cells);
  for (const cells of all) checkMeans(cells, counts.tiles[0].band.file.name);
  warnOfValues(counts, all, context.warn);
  return { ...counts, averages: Object.fromEntries(averages) as Record<Cross, AveragedCells> };
}
