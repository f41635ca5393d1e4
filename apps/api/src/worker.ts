import { performJob } from "@areaframe/jobs";
import type { Hono } from "hono";
import { createApp } from "./app.ts";
import type { Assets } from "./assets.ts";
import { problem } from "./problem.ts";
import { apiSettings, readSettings } from "./settings.ts";

export interface EdgeWorker {
  fetch(request: Request, variables: Record<string, unknown>): Response | Promise<Response>;
}

/** The default export of a Cloudflare Worker. While a variable is wrong it serves nothing, rather than run unguarded. */
export function createWorker(assets: Assets): EdgeWorker {
  let app: Hono | undefined;
  return {
    fetch(request, variables) {
      try {
        app ??= createApp(readSettings(apiSettings, variables), {
          assets,
          run: (job, options, limits) => performJob(job, options, { limits }),
        });
      } catch (error) {
        return problem("fault", `This server is set up wrongly. ${(error as Error).message}`);
      }
      return app.fetch(request);
    },
  };
}
