/** Who may ask for a job, and how much they may send. */
import { countOf, quote } from "@areaframe/base";
import type { MiddlewareHandler } from "hono";
import { bearerAuth } from "hono/bearer-auth";
import { bodyLimit } from "hono/body-limit";
import { problem, Refusal } from "./problem.ts";

/** Hono compares the token in constant time. */
export function requireToken(token: string): MiddlewareHandler {
  const refusal = (detail: string): { message: () => Response } => ({
    message: () => problem("unauthorized", detail),
  });
  const howTo = 'Send it in the header "Authorization: Bearer TOKEN".';
  return bearerAuth({
    token,
    realm: "areaframe",
    noAuthenticationHeader: refusal(`This server needs a token. ${howTo}`),
    invalidAuthenticationHeader: refusal(`The Authorization header holds no token. ${howTo}`),
    invalidToken: refusal("The token is wrong. Ask the server's owner for the right one."),
  });
}

/**
 * Refuses a job from a foreign web page. CORS would only hide the reply: a browser posts a form without asking.
 * Programs send no Origin, and pass. Behind a proxy that changes Host, Sec-Fetch-Site vouches for our own page.
 */
export function refuseForeignPages(allowed: readonly string[]): MiddlewareHandler {
  return (c, next) => {
    const origin = c.req.header("Origin");
    if (origin === undefined || allowed.includes("*") || allowed.includes(origin)) return next();
    const site = c.req.header("Sec-Fetch-Site");
    if (site ? site === "same-origin" : origin.split("://")[1] === new URL(c.req.url).host) return next();
    const message = `A page from ${quote(origin)} may not call this server. Its owner can allow that with AREAFRAME_CORS_ORIGINS.`;
    throw new Refusal("forbidden", message);
  };
}

/** Hono answers the errors of later steps itself, so any other that comes here is from reading the body. */
function refuseUnread(error: unknown): never {
  throw error instanceof Refusal ? error : new Refusal("usage", "The body is incomplete. Send it again.");
}

/** Refuses a body by its declared length, or else as soon as its chunks pass the limit. */
export function limitBody(maxSize: number): MiddlewareHandler {
  const onError = (): never => {
    const message = `The body has more than ${countOf(maxSize, "byte")}, which is the limit here. Send less, or use the command line.`;
    throw new Refusal("too-large", message);
  };
  const limitChunks = bodyLimit({ maxSize, onError });
  return (c, next) => {
    const length = c.req.header("Content-Length");
    if (length === undefined || c.req.header("Transfer-Encoding"))
      return limitChunks(c, next).catch(refuseUnread);
    // Hono's own check would open the body as a stream, which is slow on Node.
    return Number(length) <= maxSize ? next() : onError();
  };
}
