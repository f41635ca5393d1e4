import { quote, suggestNames } from "@areaframe/base";
import { fieldsOf, type Job, jobs, type Limits, type Run, version } from "@areaframe/jobs";
import { type Handler, Hono, type MiddlewareHandler } from "hono";
import { cors } from "hono/cors";
import { type Assets, exampleBytes } from "./assets.ts";
import { limitBody, refuseForeignPages, requireToken } from "./guards.ts";
import { openApiDocument } from "./openapi/document.ts";
import { pagePolicy, renderPage } from "./page/page.ts";
import { problem, problemFor } from "./problem.ts";
import { type ProgressBoard, progressPath } from "./progress.ts";
import { type GivenOptions, readOptions } from "./read-request.ts";
import { chooseFormat, reply, resultHeaders } from "./reply.ts";
import { isLayerFormat, isMadeFormat, pathOf } from "./routes.ts";
import type { ApiSettings } from "./settings.ts";

/** What the reply needs beside the result: its rows' shapes, or a file in one of the job's own formats. */
export interface Wanted {
  withShapes: boolean;
  format?: string;
}

/** What differs between a Worker and Node. */
export interface Platform {
  assets: Assets;
  /** Runs a job with no way to open a path, nor an address that is not allowed. `request` tells when the client has gone. */
  run(job: Job, options: GivenOptions, limits: Limits, request: Request, wanted: Wanted): Promise<Run>;
  /** Where `run` puts its progress, if the platform can answer another request while a job runs. */
  progress?: ProgressBoard;
  /** Sees every request first. */
  screen?: MiddlewareHandler;
  /** Sees each job's request once it is authorized, and before its body is read. */
  admit?: MiddlewareHandler;
}

function jobHandler(job: Job, settings: ApiSettings, { run }: Platform): Handler {
  const fields = fieldsOf(job);
  const { maxRows: rows, maxPixels: pixels, maxUnpackedBytes: unpackedBytes, maxWork: work } = settings;
  const {
    maxFetchedBytes: fetchedBytes,
    maxFetches: fetches,
    maxBodyBytes: wholeBytes,
    maxResultBytes: resultBytes,
  } = settings;
  const limits = { rows, pixels, unpackedBytes, work, fetchedBytes, fetches, wholeBytes, resultBytes };
  return async (c) => {
    const options = await readOptions(c.req, fields, settings);
    const format = chooseFormat(c, job, options);
    const wanted = { withShapes: isLayerFormat(format), format: isMadeFormat(format) ? format : undefined };
    return reply(format, { job, options, limits, ...(await run(job, options, limits, c.req.raw, wanted)) });
  };
}

function addDocumentation(app: Hono, settings: ApiSettings, { assets, progress }: Platform): void {
  let document: string | undefined;
  app.get("/openapi.json", async (c) => {
    document ??= JSON.stringify(await openApiDocument(settings, assets));
    return c.body(document, 200, { "Content-Type": "application/json" });
  });
  app.get("/", (c) =>
    c.html(renderPage(settings, progress !== undefined), 200, { "Content-Security-Policy": pagePolicy }),
  );
  app.get("/page.js", (c) =>
    c.body(assets.script, 200, { "Content-Type": "text/javascript; charset=utf-8" }),
  );
  app.get("/page.css", (c) => c.body(assets.style, 200, { "Content-Type": "text/css; charset=utf-8" }));
  for (const path of Object.keys(assets.files)) {
    app.get(`/${path}`, (c) =>
      c.body(exampleBytes(assets, path), 200, { "Content-Type": "application/octet-stream" }),
    );
  }
}

/** The API: a route for each job, and its own documentation. */
export function createApp(settings: ApiSettings, platform: Platform): Hono {
  const { token, corsOrigins } = settings;
  const app = new Hono();
  if (platform.screen) app.use(platform.screen);
  if (corsOrigins.length) {
    app.use(
      cors({
        origin: corsOrigins.includes("*") ? "*" : corsOrigins,
        allowMethods: ["GET", "POST"],
        allowHeaders: ["Authorization", "Content-Type"],
        exposeHeaders: Object.keys(resultHeaders),
        maxAge: 3600,
      }),
    );
  }
  app.get("/health", (c) => c.json({ status: "ok", version }));
  addDocumentation(app, settings, platform);
  const { progress } = platform;
  if (progress) {
    if (token !== undefined) app.get(progressPath(":run"), requireToken(token));
    app.get(progressPath(":run"), (c) =>
      c.json(progress.of(c.req.param("run") as string), 200, { "Cache-Control": "no-store" }),
    );
  }

  const guards = [
    refuseForeignPages(corsOrigins),
    token === undefined ? undefined : requireToken(token),
    platform.admit,
    limitBody(settings.maxBodyBytes),
  ].filter((guard) => guard !== undefined);
  for (const job of jobs) {
    for (const step of [...guards, jobHandler(job, settings, platform)]) app.post(pathOf(job), step);
  }

  const paths = jobs.map(pathOf);
  app.notFound(({ req: { path, method } }) =>
    paths.includes(path)
      ? problem("method", `${path} takes POST, not ${method}.`, {}, { Allow: "POST" })
      : problem("not-found", `There is no route ${method} ${quote(path)}. ${suggestNames(path, paths)}`),
  );
  return app.onError(problemFor);
}
