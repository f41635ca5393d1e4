import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { basename, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { Miniflare } from "miniflare";
import { expect } from "vitest";
import { bin, root } from "./command.ts";

/** Starts the built `areaframe serve` on a free port of loopback. */
export async function startNode(variables = {}, args = []) {
  const child = spawn(process.execPath, [bin, "serve", "--port", "0", ...args], {
    cwd: root,
    env: { ...process.env, ...variables },
  });
  const exited = once(child, "close");
  const log = [];
  child.stdout.on("data", (chunk) => log.push(String(chunk)));
  const url = await new Promise<string>((found, failed) => {
    createInterface(child.stderr).on("line", (line) => {
      log.push(line);
      if (line.startsWith("Listening")) found(/http:\S+\d/.exec(line)[0]);
    });
    exited.then(() => failed(new Error(log.join("\n"))));
  });
  const stop = () => {
    child.kill("SIGTERM");
    return exited;
  };
  return { url, log, pid: child.pid, stop };
}

/** Starts the built Worker in workerd, as its wrangler configuration describes it. */
export async function startWorkerd(variables = {}) {
  const folder = join(root, "dist/worker");
  const configuration = JSON.parse(readFileSync(join(folder, "wrangler.json"), "utf8"));
  const miniflare = new Miniflare({
    cf: false,
    host: "127.0.0.1",
    modules: true,
    modulesRoot: folder,
    scriptPath: join(folder, configuration.main),
    modulesRules: configuration.rules.map(({ type, globs }) => ({
      type,
      include: globs,
    })),
    compatibilityDate: configuration.compatibility_date,
    compatibilityFlags: configuration.compatibility_flags,
    bindings: variables,
    // Straight to the Worker, past the proxy that miniflare puts in front of it.
    unsafeDirectSockets: [{ host: "127.0.0.1" }],
  });
  return { url: (await miniflare.unsafeGetDirectURL()).origin, stop: () => miniflare.dispose() };
}

export function upload(path) {
  return new File([readFileSync(resolve(root, path))], basename(path));
}

/** A multipart body. An array is several parts under one name. */
export function form(parts) {
  const body = new FormData();
  for (const [name, value] of Object.entries(parts))
    for (const part of [value].flat()) body.append(name, part);
  return body;
}

/** workerd drops an idle connection after 5 s, which a test that waits for a command would not notice. */
const unpooled = { Connection: "close" };

export function get(url) {
  return fetch(url, { headers: unpooled });
}

/** Posts a form as it is, and anything else as JSON. */
export function post(url, body, headers = {}, signal = undefined) {
  if (body instanceof FormData)
    return fetch(url, { method: "POST", body, headers: { ...unpooled, ...headers }, signal });
  return fetch(url, {
    method: "POST",
    body: typeof body === "string" || body instanceof Uint8Array ? body : JSON.stringify(body),
    headers: { ...unpooled, "Content-Type": "application/json", ...headers },
    signal,
  });
}

/** For what `fetch` will not send: any Host header, and a body in chunks that is never finished. */
export async function rawRequest(url, settings, chunks = undefined) {
  const sent = request(url, { agent: false, ...settings });
  if (chunks) for (const chunk of chunks) sent.write(chunk);
  else sent.end();
  const [response] = await once(sent, "response");
  const body = Buffer.concat(await response.toArray());
  sent.on("error", () => {}).destroy();
  return new Response(body, { status: response.statusCode, headers: response.headers });
}

export async function expectResult(pending) {
  const response = await pending;
  const text = await response.text();
  expect(response.status, text.slice(0, 500)).toBe(200);
  return JSON.parse(text);
}

/** Expects a problem document with no stack trace, and returns it. */
export async function expectProblem(pending, status, code) {
  const response = await pending;
  const text = await response.text();
  expect(response.status, text.slice(0, 500)).toBe(status);
  expect(response.headers.get("Content-Type")).toBe("application/problem+json");
  expect(text).not.toMatch(/\.[jt]s:\d| {4}at /);
  const problem = JSON.parse(text);
  expect(problem).toMatchObject({ type: "about:blank", status, code });
  return problem;
}

/** Four of forty units, with a mean of 2.5: the total is 100. */
export const smallEstimate = { sample: [{ y: 1 }, { y: 2 }, { y: 3 }, { y: 4 }], y: "y", populationSize: 40 };
