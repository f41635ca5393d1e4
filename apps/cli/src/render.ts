/** A result in each format that can be printed or saved. */
import type { Result } from "@areaframe/base";
import { commandOf, findJob, resultLayer } from "@areaframe/jobs";
import { openFile } from "@areaframe/runner";
import type { ResultLayer } from "@areaframe/tables/write";

type Options = Record<string, unknown>;

/** `options` are those that the job ran with, from which its polygons can be read again. */
type Renderer = (result: Result, options: Options) => Promise<string>;

function layerOf(result: Result, options: Options): Promise<ResultLayer> {
  return resultLayer(findJob(result.job), result, options, { open: openFile });
}

export const renderers = {
  table: async (result) => (await import("@areaframe/report/text")).resultToText(result),
  csv: async (result) => (await import("@areaframe/tables/write")).resultToCsv(result),
  json: async (result) => (await import("@areaframe/tables/write")).resultToJson(result),
  html: async (result) =>
    (await import("@areaframe/report/html")).resultToHtml(result, { command: commandOf(result) }),
  geojson: async (result, options) =>
    (await import("@areaframe/tables/write")).layerToGeoJson(await layerOf(result, options)),
  kml: async (result, options) =>
    (await import("@areaframe/tables/write")).layerToKml(await layerOf(result, options)),
} satisfies Record<string, Renderer>;
