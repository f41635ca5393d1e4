/** Requests through Node's own client, which starts sooner than `fetch`, takes less memory, and inflates nothing. */
import type { Agent, IncomingMessage } from "node:http";
import { AreaframeError, type Source, whenReady } from "@areaframe/base";
import { type Network, type Send, Web } from "@areaframe/base/remote";

/** By the scheme and the proxy's address, so that connections last from job to job. */
const agents = new Map<string, Agent>();

async function agentFor(url: URL): Promise<Agent> {
  const proxy = (await import("proxy-from-env")).getProxyForUrl(url.href);
  if (proxy && !(/^https?:/i.test(proxy) && URL.canParse(proxy))) {
    const message = `The proxy that the environment names for ${url.host} is no http(s) address. Correct ${url.protocol.slice(0, -1).toUpperCase()}_PROXY or ALL_PROXY, or list the server in NO_PROXY.`;
    throw new AreaframeError("usage", message);
  }
  const isSecure = url.protocol === "https:";
  const key = url.protocol + proxy;
  const settings = { keepAlive: true };
  const made =
    agents.get(key) ??
    (!proxy
      ? new (isSecure ? await import("node:https") : await import("node:http")).Agent(settings)
      : isSecure
        ? new (await import("https-proxy-agent")).HttpsProxyAgent(proxy, settings)
        : new (await import("http-proxy-agent")).HttpProxyAgent(proxy, settings));
  if (!agents.has(key)) agents.set(key, made);
  return agents.get(key) as Agent;
}

let bin: MessagePort | undefined;

/** Memory that is sent to a closed port is freed at once. The collector would let some 30 MB gather on each thread. */
function free({ length, buffer }: Uint8Array): void {
  if (!bin) {
    bin = new MessageChannel().port1;
    bin.close();
  }
  if (length === buffer.byteLength) bin.postMessage(null, [buffer]);
}

/** Each chunk lasts until the next is asked for. */
async function* chunksOf(body: IncomingMessage): AsyncGenerator<Uint8Array> {
  for await (const chunk of body) {
    yield chunk;
    free(chunk);
  }
}

const send: Send = async (url, headers, signal) => {
  const agent = await agentFor(url);
  const { get } = url.protocol === "https:" ? await import("node:https") : await import("node:http");
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    let reply: IncomingMessage | undefined;
    const request = get(url, { agent, headers }, (body) => {
      reply = body.on("error", reject);
      resolve({
        status: body.statusCode ?? 0,
        header: (name) => body.headers[name]?.toString(),
        body: chunksOf(body),
      });
    });
    request.on("error", reject);
    signal.addEventListener("abort", () => {
      // A reply that has come whole leaves its connection fit for the next.
      if (reply?.complete) reply.resume();
      else request.destroy();
      reject(signal.reason);
    });
  });
};

export const nodeNetwork: Network = { send, free };

/** The whole of a file at an address, outside any job. */
export function fetchFile(address: string): Promise<Source> {
  const web = new Web(nodeNetwork);
  return whenReady(() => web.open(address, "whole"));
}
