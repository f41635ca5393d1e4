import { sentence } from "@areaframe/base";
import { type Job, jobs, version } from "@areaframe/jobs";
import type { Assets } from "../assets.ts";
import { problemKinds } from "../problem.ts";
import { resultHeaders } from "../reply.ts";
import { formatsOf, mediaTypes, pathOf } from "../routes.ts";
import { type ApiSettings, limitSettings } from "../settings.ts";
import { resultSchema, schemas } from "./components.ts";
import { requestBody } from "./requests.ts";

function problemResponse(isOfKind: (status: number) => boolean): object {
  const kinds = Object.entries(problemKinds).filter(([, { status }]) => isOfKind(status));
  return {
    description: kinds.map(([code, { status, meaning }]) => `- ${status} \`${code}\`: ${meaning}`).join("\n"),
    content: { "application/problem+json": { schema: { $ref: "#/components/schemas/Problem" } } },
  };
}

async function operationOf(job: Job, settings: ApiSettings, assets: Assets): Promise<object> {
  const [verb] = job.name.split(" ");
  const bodies = {
    json: resultSchema(job.rows),
    csv: { type: "string" },
    html: { type: "string" },
    kml: { type: "string" },
    xlsx: {},
    tif: {},
    parts: { type: "object", description: "The files json, html and command, from one run." },
    geojson: { $ref: "#/components/schemas/GeoJson" },
  };
  const headers = Object.entries(resultHeaders).map(([name, description]) => [
    name,
    { description, schema: { type: "string" } },
  ]);
  return {
    operationId: job.name.replace(/[ -](.)/g, (_, letter) => letter.toUpperCase()),
    tags: [verb],
    summary: sentence(job.summary),
    description: job.description,
    ...(settings.token !== undefined && { security: [{ token: [] }] }),
    requestBody: await requestBody(job, assets, settings.allowUrl.length > 0),
    responses: {
      200: {
        description: "The result, in the format that the Accept header chooses.",
        headers: Object.fromEntries(headers),
        content: Object.fromEntries(
          formatsOf(job).map((format) => [mediaTypes[format], { schema: bodies[format] }]),
        ),
      },
      "4XX": { $ref: "#/components/responses/Refusal" },
      "5XX": { $ref: "#/components/responses/Failure" },
    },
  };
}

const health = {
  operationId: "health",
  summary: "Whether the server is up, and its version.",
  responses: {
    200: {
      description: "It is up.",
      content: {
        "application/json": {
          schema: { type: "object", properties: { status: { const: "ok" }, version: { type: "string" } } },
        },
      },
    },
  },
};

/** The OpenAPI 3.1 document of a server with these settings. */
export async function openApiDocument(settings: ApiSettings, assets: Assets): Promise<object> {
  const paths = jobs.map(async (job) => [pathOf(job), { post: await operationOf(job, settings, assets) }]);
  const limits = Object.keys(limitSettings).map((name) => [name, settings[name as keyof ApiSettings]]);
  return {
    openapi: "3.1.0",
    info: {
      title: "areaframe",
      version,
      description:
        "Estimate how much of something is on the land, from ground plots and a satellite map. Messages and descriptions spell options as the command line does: `--frame-size` is `frameSize` here.",
      "x-limits": Object.fromEntries(limits),
    },
    paths: { ...Object.fromEntries(await Promise.all(paths)), "/health": { get: health } },
    components: {
      schemas,
      responses: {
        Refusal: problemResponse((status) => status < 500),
        Failure: problemResponse((status) => status >= 500),
      },
      securitySchemes: { token: { type: "http", scheme: "bearer" } },
    },
  };
}
