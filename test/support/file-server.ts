/** A small web server on loopback that serves files as an object store does, unless a test makes it misbehave. */
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";

// Otherwise requests for loopback could leave for a proxy.
for (const name of Object.keys(process.env)) if (/proxy$/i.test(name)) delete process.env[name];

/** Starts a server that ends with the test, and returns its origin. */
export async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

function rightReply(contents, headers) {
  if (contents === undefined) return { status: 404, headers: {}, body: Buffer.alloc(0) };
  const bytes = Buffer.from(contents);
  const etag = `"${createHash("md5").update(bytes).digest("hex")}"`;
  const bare = (status) => ({ status, headers: { etag }, body: Buffer.alloc(0) });
  if ((headers["if-match"] ?? etag).replaceAll('"', "") !== etag.replaceAll('"', "")) return bare(412);
  const [, from, to] = /^bytes=(\d+)-(\d*)$/.exec(headers.range ?? "") ?? [];
  if (from === undefined) return { ...bare(200), body: bytes };
  const [first, last] = [Number(from), Math.min(Number(to || Infinity), bytes.length - 1)];
  if (first > last) return bare(416);
  const range = `bytes ${first}-${last}/${bytes.length}`;
  return { status: 206, headers: { etag, "content-range": range }, body: bytes.subarray(first, last + 1) };
}

/**
 * Serves `files` by their paths, which a test may change. `alter` sees each request with the right reply, and may
 * return changes to that reply; or false, if it has dealt with the response itself.
 */
export async function serveFiles(files, alter = (_asked, _reply, _response) => undefined) {
  const asked = [];
  const served = { files, asked, alter, bytes: 0, url: "", mostAtOnce: 0 };
  let atOnce = 0;
  served.url = await listen(
    createServer(async (request, response) => {
      const { pathname, search } = new URL(request.url, served.url);
      const { headers } = request;
      const path = decodeURIComponent(pathname.slice(1));
      const own = { path, search, headers, isFirst: /^bytes=0-/.test(headers.range ?? "") };
      asked.push(own);
      served.mostAtOnce = Math.max(served.mostAtOnce, ++atOnce);
      response.on("close", () => atOnce--);
      const right = rightReply(files[path], headers);
      const changes = await served.alter(own, right, response);
      if (changes === false) return;
      const reply = { ...right, ...changes };
      const sent = Object.entries({
        "content-length": reply.body.length,
        ...right.headers,
        ...reply.headers,
      });
      served.bytes += reply.body.length;
      response.writeHead(reply.status, Object.fromEntries(sent.filter(([, value]) => value !== undefined)));
      response.end(reply.body);
    }),
  );
  return served;
}

/** For `alter`. */
export function answer(status, headers = {}) {
  return {
    status,
    headers: { etag: undefined, "content-range": undefined, ...headers },
    body: Buffer.alloc(0),
  };
}
