/** Where the options say that each point's map class and stratum, and the strata's areas, come from. */
import { AreaframeError } from "@areaframe/base";
import { refuseOptions, usageError } from "../framework/usage.ts";
import type { EstimateOptions } from "./options.ts";

export type RasterOption = "raster" | "strataRaster";

export interface Sources {
  strataAreClasses: boolean;
  /** The raster whose classes are counted as the strata, unless a frame gives their areas. */
  counted?: RasterOption;
  /** The raster on which the points are placed, if their places are needed. */
  base?: RasterOption;
}

export function checkDesignOptions(options: EstimateOptions): void {
  refuseOptions(options, ["frame", "stratum"], "with --design, which gives the strata and their areas");
  checkReference(options);
}

function checkReference({ map, reference }: EstimateOptions): void {
  if (map?.toLowerCase() === reference.toLowerCase())
    throw usageError("reference", "names the same column as --map. Name the column of true classes.");
}

export function sourcesOf(options: EstimateOptions): Sources {
  const { map, raster, frame, stratum, strataRaster, areas } = options;
  const lacking = raster ? undefined : !map ? "map" : !frame && !strataRaster ? "frame" : undefined;
  if (lacking) {
    const message =
      "estimate map-accuracy needs --design (the file that draw points saved), or --raster (the map), or else --map (the class that the map gives each point) and --frame (the mapped area of each class).";
    throw new AreaframeError("usage", message, { option: lacking });
  }
  checkReference(options);
  if (strataRaster)
    refuseOptions(
      options,
      ["stratum", "frame"],
      "with --strata-raster, which gives the strata and their areas",
    );
  if (stratum) refuseOptions(options, ["frameClass"], "with --stratum, as the frame then lists strata");
  if (areas && frame && !(stratum && raster))
    throw usageError("areas", "needs the map, to count it within them. Give --raster in place of --frame.");
  if (map && frame && !stratum) refuseOptions(options, ["raster"], "with both --map and --frame");
  const rasterOption = strataRaster ? "strataRaster" : "raster";
  const isPlaced = Boolean(strataRaster || areas || !map);
  if (!isPlaced)
    refuseOptions(
      options,
      ["lon", "sampleCrs", "sampleLayer"],
      "with --map, as no map is read at the points",
    );
  return {
    strataAreClasses: !strataRaster && !(stratum && frame),
    counted: frame ? undefined : rasterOption,
    base: isPlaced ? rasterOption : undefined,
  };
}
