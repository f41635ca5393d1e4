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
  refuseOptions(options, ["count"], "with --design, whose points each have a row");
  checkReference(options);
}

function checkReference(options: EstimateOptions): void {
  const { map, reference, dates, continuous } = options;
  if (continuous) refuseOptions(options, ["classes", "labels"], "with --continuous, whose labels are shares");
  if (dates) return;
  if (map?.toLowerCase() === reference.toLowerCase())
    throw usageError("reference", "names the same column as --map. Name the column of true classes.");
}

export function sourcesOf(options: EstimateOptions): Sources {
  const { map, raster, frame, stratum, strataRaster, areas } = options;
  const lacking =
    raster || strataRaster ? undefined : !map && !stratum ? "map" : !frame ? "frame" : undefined;
  if (lacking) {
    const message =
      "estimate map-accuracy needs --design (the file that draw points saved), or --raster (the map), or else --map (the class that the map gives each point) and --frame (the mapped area of each class). For areas alone, --stratum can take the place of --map.";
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
  const isPlaced = Boolean(strataRaster || areas || (raster && !map));
  if (!isPlaced)
    refuseOptions(
      options,
      ["lon", "sampleCrs", "sampleLayer"],
      `with --${map ? "map" : "stratum"}, as no map is read at the points`,
    );
  if (isPlaced || options.point)
    refuseOptions(
      options,
      ["count"],
      "where each row is one point, with a place or a name. It needs --map or --stratum",
    );
  return {
    strataAreClasses: !strataRaster && !(stratum && frame),
    counted: frame ? undefined : rasterOption,
    base: isPlaced ? rasterOption : undefined,
  };
}
