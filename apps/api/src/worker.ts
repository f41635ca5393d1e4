import { sendByFetch } from "@areaframe/base/remote";
import { performJob } from "@areaframe/jobs";
import type { Hono } from "hono";
import { createApp } from "./app.ts";
import type { Assets } from "./assets.ts";
import { problem } from "./problem.ts";
import { type ApiSettings, apiSettings, readSettings } from "./settings.ts";

export interface EdgeWorker {
  fetch(request: Request, variables: Record<string, unknown>): Response | Promise<Response>;
}

/** A Worker may have this many connections open for one request. */
const lanes = 6;

function appFor(settings: ApiSettings, assets: Assets): Hono {
  const { allowUrl: allowed } = settings;
  const network = allowed.length ? { send: sendByFetch, allowed, lanes } : undefined;
  return createApp(settings, {
    assets,
    run: (job, options, limits, _, { format }) =>
      performJob(job, options, { limits, network, formats: format ? [format] : [] }),
  });
}

/** The default export of a Cloudflare Worker. While a variable is wrong it serves nothing, rather than run unguarded. */
export function createWorker(assets: Assets): EdgeWorker {
  let app: Hono | undefined;
  return {
    fetch(request, variables) {
      try {
        app ??= appFor(readSettings(apiSettings, variables), assets);
      } catch (error) {
        return problem("fault", `This server is set up wrongly. ${(error as Error).message}`);
      }
      return app.fetch(request);
    },
  };
}
