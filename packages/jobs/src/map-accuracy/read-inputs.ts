/** The sample's files, the frame and the rasters. */

import { AreaframeError, isUnmapped, listOf, quote } from "@areaframe/base";
import type { JobContext } from "../framework/context.ts";
import type { Point } from "./gather-points.ts";
import type { Inputs } from "./inputs.ts";
import type { EstimateOptions } from "./options.ts";
import { type MappedAreas, readFrame } from "./read-frame.ts";
import type { Maps } from "./read-maps.ts";
import { nameOfFiles, readRows } from "./read-rows.ts";
import { checkDesignOptions, sourcesOf } from "./sources.ts";

export async function readInputs(options: EstimateOptions, context: JobContext): Promise<Inputs> {
  if (options.design !== undefined) {
    checkDesignOptions(options);
    return (await import("./read-designed.ts")).readDesigned(options, context);
  }
  const sources = sourcesOf(options);
  const files = await readRows(options, context, sources.base ? "needed" : "unused");
  const frame = options.frame === undefined ? undefined : await readFrame(options, context);
  const hasRaster = options.raster !== undefined || options.strataRaster !== undefined;
  const maps: Maps = hasRaster
    ? await (await import("./read-maps.ts")).readMaps(files, sources, options, context)
    : { files };
  const strata = frame ?? (maps.strata as MappedAreas);
  const legend =
    maps.legend ??
    (options.legend ? await (await import("../land/legend.ts")).readLegend(context, [], options) : []);
  const classNames = new Map([...(sources.strataAreClasses ? strata.classNames : []), ...legend]);
  const mapped = sources.strataAreClasses ? strata : maps.mapped;
  // A frame in another unit cannot stand beside the raster's hectares.
  return {
    ...maps,
    sources,
    strata,
    classNames,
    mapped: mapped?.unit === strata.unit ? mapped : undefined,
  };
}

export function namesAt(
  points: readonly Point[],
  namesOf: (point: Point) => string | string[] | undefined,
): string[] {
  return [...new Set(points.flatMap((point) => namesOf(point) ?? []))];
}

/** Refuses a sample of which nothing can be used. */
export function checkMatches(
  points: readonly Point[],
  { sources, files, strata, mapped }: Inputs,
  options: EstimateOptions,
): void {
  const file = nameOfFiles(files);
  const refusal = (problem: string, column?: string): AreaframeError =>
    new AreaframeError("input", `${file} has ${problem}`, { file, column });
  if (points.length === 0)
    throw refusal(
      `no point with a label in ${quote(options.reference)}${options.areas ? " within --areas" : ""}.`,
      options.reference,
    );
  const drawn = namesAt(points, ({ first }) => first.stratum);
  if (!strata.names.some((name, h) => strata.areas[h] > 0 && drawn.includes(name))) {
    const [ours, theirs, remedy] = sources.strataAreClasses
      ? ["map classes", "classes", "--map or --frame-class"]
      : ["strata", "strata", "--stratum or --frame-stratum"];
    throw refusal(
      `the ${ours} ${listOf(drawn)}, and ${strata.file} gives none of them an area: its ${theirs} are ${listOf(strata.names)}. Use the same labels in both, or name other columns with ${remedy}.`,
      options.stratum ?? options.map,
    );
  }
  const labels = namesAt(points, ({ parts }) => parts.flat());
  const classes = mapped?.names ?? namesAt(points, ({ first }) => first.map);
  const isFromTables = sources.strataAreClasses && !options.raster && !options.design;
  const hasClasses = !options.continuous && classes.length > 0;
  if (hasClasses && !isFromTables && !labels.some((label) => classes.includes(label)))
    throw refusal(
      `the labels ${listOf(labels)}, and none is a class of the map, which has ${listOf(classes.filter((name) => !isUnmapped(name)))}. Say what each means with --labels, as in Crop=1,Other=0, or name the classes with --legend.`,
      options.reference,
    );
}
