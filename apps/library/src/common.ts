/** What both entries export beside the jobs. Every name here is promised for good. */
import { type Result as AnyResult, memorySource, wholeFile } from "@areaframe/base";
import { commandOf, declarationOf, version as jobsVersion } from "@areaframe/jobs";
import { geoTiffOf, layerOf } from "./layers.ts";

export {
  AreaframeError,
  type CountRow,
  type EstimateRow,
  type EvaluateRow,
  type InputFile,
  type Result,
  type Warning,
} from "@areaframe/base";
export {
  intersectionProbability,
  jointIntersectionProbability,
} from "@areaframe/jobs/adaptive/probabilities";
export type { Progress } from "@areaframe/jobs/framework/host";
export type { RunSettings } from "./job-functions.ts";

export const version: string = jobsVersion;

/** A result's rows as CSV, at full precision. */
export async function toCsv(result: AnyResult<object, object>): Promise<string> {
  return (await import("@areaframe/tables/write")).resultToCsv(
    result as AnyResult,
    declarationOf(result).rows,
  );
}

/** A result as the command prints it, 80 columns wide, without its warnings. */
export async function toText(result: AnyResult<object, object>): Promise<string> {
  return (await import("@areaframe/report/text")).resultToText(result as AnyResult);
}

/** A result as a self-contained report. */
export async function toHtml(result: AnyResult<object, object>): Promise<string> {
  const { resultToHtml } = await import("@areaframe/report/html");
  return resultToHtml(result as AnyResult, { command: commandOf(result as AnyResult) });
}

/** A result as the bytes of a workbook, with sheets for its rows, its warnings and its method. */
export async function toXlsx(result: AnyResult<object, object>): Promise<Uint8Array> {
  const { resultToXlsx } = await import("@areaframe/report/workbook");
  return resultToXlsx(result as AnyResult, declarationOf(result), {
    command: commandOf(result as AnyResult),
  });
}

/**
 * A result as GeoJSON: its rows' own shapes, or its figures on the areas' polygons.
 * It must be the object that a job's function returned, whose inputs are read again.
 */
export async function toGeoJson(result: AnyResult<object, object>): Promise<string> {
  return (await import("@areaframe/tables/write")).layerToGeoJson(await layerOf(result as AnyResult));
}

/** The features of `toGeoJson` as KML, for Google Earth. */
export async function toKml(result: AnyResult<object, object>): Promise<string> {
  return (await import("@areaframe/tables/write")).layerToKml(await layerOf(result as AnyResult));
}

/** The map of an overlay as the bytes of a GeoTIFF. As for `toGeoJson`, the result's inputs are read again. */
export async function toGeoTiff(result: AnyResult<object, object>): Promise<Uint8Array> {
  return wholeFile(await geoTiffOf(result as AnyResult));
}

/** Opens a result that was saved as JSON, by this release or an earlier one. */
export async function parseResult(json: string | Uint8Array): Promise<AnyResult> {
  const bytes = typeof json === "string" ? new TextEncoder().encode(json) : json;
  return (await import("@areaframe/jobs/framework/saved-result")).openResult(
    memorySource({ name: "the result", bytes }),
  );
}
