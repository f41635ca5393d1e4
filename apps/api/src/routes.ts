/** What each job looks like over HTTP. */
import { type Field, fieldsOf, type Job } from "@areaframe/jobs";

export function pathOf(job: Job): string {
  return `/v1/${job.name.replaceAll(" ", "/")}`;
}

/** The options that only the server's owner may choose. */
export const serverOptions: readonly string[] = ["threads"];

export function requestFields(job: Job): Field[] {
  return fieldsOf(job).filter(({ name }) => !serverOptions.includes(name));
}

export const mediaTypes = {
  json: "application/json",
  csv: "text/csv",
  html: "text/html",
  geojson: "application/geo+json",
  kml: "application/vnd.google-earth.kml+xml",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  tif: "image/tiff",
  /** The JSON and the report from one run, which the page asks for. */
  parts: "multipart/form-data",
} as const;

export type Format = keyof typeof mediaTypes;

export function isLayerFormat(format: Format): boolean {
  return format === "geojson" || format === "kml";
}

/** Whether only the jobs that declare it make it. */
export function isMadeFormat(format: Format): boolean {
  return format === "tif";
}

/** The formats of a job's result. A layer needs rows with shapes, or an option that holds the areas' polygons. */
export function formatsOf(job: Job): Format[] {
  const mayHaveLayer = job.hasShapes || "zones" in job.options || "areas" in job.options;
  return (Object.keys(mediaTypes) as Format[]).filter((format) =>
    isLayerFormat(format) ? mayHaveLayer : !isMadeFormat(format) || job.formats?.includes(format),
  );
}
