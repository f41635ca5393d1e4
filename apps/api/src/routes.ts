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
} as const;

export type Format = keyof typeof mediaTypes;

/** The formats of a job's result. GeoJSON needs an option that holds the areas' polygons. */
export function formatsOf(job: Job): Format[] {
  return "zones" in job.options || "areas" in job.options
    ? ["json", "csv", "html", "geojson"]
    : ["json", "csv", "html"];
}
