/** A result as a response, in the format that the request accepts. */
import { type Warning, wholeFile } from "@areaframe/base";
import { commandLine, hasLayer, type Job, type Limits, type Run, resultLayer } from "@areaframe/jobs";
import { layerToGeoJson, layerToKml, resultToCsv } from "@areaframe/tables/write";
import type { Context } from "hono";
import { accepts } from "hono/accepts";
import { Refusal } from "./problem.ts";
import type { GivenOptions } from "./read-request.ts";
import { type Format, formatsOf, isLayerFormat, mediaTypes } from "./routes.ts";

/** What CSV and GeoJSON have no room for. */
export const resultHeaders = {
  "Areaframe-Warning-Count": "The number of warnings.",
  "Areaframe-Warnings":
    "The warnings, as a JSON array. If they are too long, the later ones have a code and no message.",
  "Areaframe-Seed": "The seed, where anything was drawn at random.",
};

/** Some proxies refuse a reply whose headers pass 4 KB. */
const longestWarningsHeader = 3000;

/** The report is its own document: it has no script, and may reach nothing, not even this origin. */
const reportPolicy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox";

/** The format to reply in. Call it before the job runs. */
export function chooseFormat(c: Context, job: Job, options: GivenOptions): Format {
  const offered = formatsOf(job).filter((format) => !isLayerFormat(format) || hasLayer(job, options));
  const supports = offered.map((format): string => mediaTypes[format]);
  const takesAny = (c.req.header("Accept") || "*/*").includes("*/*");
  const type = accepts(c, { header: "Accept", supports, default: takesAny ? mediaTypes.json : "" });
  if (type) return offered[supports.indexOf(type)];
  const more =
    offered.length < formatsOf(job).length ? " GeoJSON needs the boundaries, as areas or zones." : "";
  throw new Refusal("accept", `This result comes as ${supports.join(", ")}. Accept one of those.${more}`);
}

function asciiJson(value: unknown): string {
  const escaped = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(/[^ -~]/g, escaped);
}

function warningsHeader(warnings: Warning[]): string {
  for (let whole = Math.min(warnings.length, 40); ; whole--) {
    const codes = new Set(warnings.slice(whole).map(({ code }) => code));
    const header = asciiJson([...warnings.slice(0, whole), ...Array.from(codes, (code) => ({ code }))]);
    if (header.length <= longestWarningsHeader || whole === 0) return header;
  }
}

export interface Finished extends Run {
  job: Job;
  options: GivenOptions;
  limits: Limits;
}

function jsonOf({ result }: Finished): string {
  return `${JSON.stringify(result)}\n`;
}

function commandOf({ job, result }: Finished): string {
  return commandLine(job, result.details.options);
}

async function reportOf(finished: Finished): Promise<string> {
  const { resultToHtml } = await import("@areaframe/report/html");
  return resultToHtml(finished.result, { command: commandOf(finished) });
}

type Body = string | Uint8Array<ArrayBuffer> | FormData;

const writers: Record<Format, (finished: Finished) => Body | Promise<Body>> = {
  json: jsonOf,
  csv: ({ job, result }) => resultToCsv(result, job.rows),
  html: reportOf,
  async xlsx(finished) {
    const { resultToXlsx } = await import("@areaframe/report/workbook");
    return resultToXlsx(finished.result, finished.job, { command: commandOf(finished) });
  },
  tif: async ({ files }) => wholeFile((await files?.tif()) ?? []),
  async parts(finished) {
    const parts = new FormData();
    parts.set("json", new Blob([jsonOf(finished)], { type: mediaTypes.json }), "result.json");
    parts.set("html", new Blob([await reportOf(finished)], { type: mediaTypes.html }), "report.html");
    parts.set("command", new Blob([commandOf(finished)], { type: "text/plain" }), "command.txt");
    return parts;
  },
  geojson: async ({ job, options, limits, result, shapes }) =>
    layerToGeoJson(await resultLayer(job, result, options, { limits }, shapes)),
  kml: async ({ job, options, limits, result, shapes }) =>
    layerToKml(await resultLayer(job, result, options, { limits }, shapes)),
};

export async function reply(format: Format, finished: Finished): Promise<Response> {
  const body = await writers[format](finished);
  const { warnings, details } = finished.result;
  const headers: Record<string, string> = {
    "Content-Type": `${mediaTypes[format]}${mediaTypes[format].startsWith("text/") ? "; charset=utf-8" : ""}`,
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
    "Areaframe-Warning-Count": String(warnings.length),
  };
  if (warnings.length) headers["Areaframe-Warnings"] = warningsHeader(warnings);
  if (details.seed !== undefined) headers["Areaframe-Seed"] = String(details.seed);
  if (format === "html") headers["Content-Security-Policy"] = reportPolicy;
  if (!(body instanceof FormData)) return new Response(body, { headers });
  // The type has the boundary between the parts, which only a response chooses.
  const encoded = new Response(body);
  headers["Content-Type"] = encoded.headers.get("Content-Type") as string;
  return new Response(await encoded.arrayBuffer(), { headers });
}
