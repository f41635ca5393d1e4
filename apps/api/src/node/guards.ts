/** The guards that a Worker gets from its platform, and a server of one's own must bring. */
import { countOf, quote } from "@areaframe/base";
import type { JobPool } from "@areaframe/runner";
import type { MiddlewareHandler } from "hono";
import type { Platform } from "../app.ts";
import { Refusal } from "../problem.ts";
import type { ProgressBoard } from "../progress.ts";
import { limitSettings } from "../settings.ts";
import { isLoopback, type ServeSettings } from "./settings.ts";

/** Stops DNS rebinding, by which a foreign page points its own name at this machine and so shares our origin. */
export function requireKnownHost(allowed: readonly string[]): MiddlewareHandler {
  return (c, next) => {
    const host = (c.req.header("Host") ?? "").replace(/:\d+$/, "").toLowerCase();
    if (isLoopback(host) || allowed.includes(host)) return next();
    const message = `This server does not answer to the name ${quote(host)}. Its owner can allow that with --allowed-hosts.`;
    throw new Refusal("forbidden", message);
  };
}

/**
 * Turns a request away, unread, while so many are in hand, or while those that declare a large body would pass
 * `mostBytes` together. This bounds the memory that bodies take.
 */
export function admitAtMost(most: number, mostBytes: number): MiddlewareHandler {
  let [inHand, bytesInHand] = [0, 0];
  const busy = (problem: string): Refusal =>
    new Refusal("busy", `${problem} Try again shortly.`, { "Retry-After": "1" });
  return async (c, next) => {
    const length = Number(c.req.header("Content-Length"));
    const bytes = length > limitSettings.maxBodyBytes.default ? length : 0;
    if (inHand >= most) throw busy(`The server has ${countOf(most, "job")} in hand, which is its limit.`);
    if (bytes > 0 && bytesInHand > 0 && bytesInHand + bytes > mostBytes)
      throw busy("The server has other large files in hand.");
    inHand++;
    bytesInHand += bytes;
    try {
      await next();
    } finally {
      inHand--;
      bytesInHand -= bytes;
    }
  };
}

/** Runs each job on the pool, and ends its thread when the client goes or the time is up. */
export function runOnPool(
  pool: JobPool,
  { maxSeconds, allowUrl }: ServeSettings,
  board: ProgressBoard,
): Platform["run"] {
  return async (job, options, limits, request, wanted) => {
    const { signal } = request;
    const controller = new AbortController();
    const cancel = (): void => controller.abort();
    const timer = setTimeout(() => controller.abort("timeout"), 1000 * maxSeconds);
    signal.addEventListener("abort", cancel);
    if (signal.aborted) cancel();
    try {
      return await board.follow(request, (onProgress) =>
        pool.run(job.name, options, { limits, allowUrl, ...wanted, onProgress, signal: controller.signal }),
      );
    } catch (error) {
      if (controller.signal.reason !== "timeout") throw error;
      const message = `The job was stopped after ${countOf(maxSeconds, "second")}, which is the limit here. Ask for less, or use the command line.`;
      throw new Refusal("timeout", message);
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", cancel);
    }
  };
}
