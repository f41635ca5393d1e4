/** The API on Node, with jobs on other threads. */
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type Server, type ServerResponse } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import { availableParallelism } from "node:os";
import { AreaframeError } from "@areaframe/base";
import { JobPool } from "@areaframe/runner";
import { getRequestListener } from "@hono/node-server";
import { createApp } from "../app.ts";
import { problem } from "../problem.ts";
import { ProgressBoard } from "../progress.ts";
import { admitAtMost, requireKnownHost, runOnPool } from "./guards.ts";
import { isLoopback, type ServeSettings } from "./settings.ts";

export interface RunningServer {
  url: string;
  /** Whether other machines can reach it. */
  isPublic: boolean;
  /** Takes no more requests, answers those in hand, and ends the threads. */
  close(): Promise<void>;
}

async function listen(server: Server, { host, port }: ServeSettings): Promise<AddressInfo> {
  try {
    await once(server.listen(port, host), "listening");
    return server.address() as AddressInfo;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const remedy =
      code === "EADDRINUSE" || code === "EACCES"
        ? `The port is ${code === "EACCES" ? "reserved" : "in use"}. Choose another with --port.`
        : `Check that --host is an address of this machine (${code}).`;
    throw new AreaframeError("usage", `Cannot listen on port ${port} of ${host}. ${remedy}`);
  }
}

/**
 * Returns the function that ends every connection with no request in hand; once the server has closed, the others
 * end with their last reply. Node's own way passes over one that has yet to send a request, as browsers keep.
 */
function followConnections(server: Server): () => void {
  const inHand = new Map<Socket, number>();
  const count = (socket: Socket, change: number): void => {
    const requests = inHand.get(socket);
    if (requests === undefined) return;
    inHand.set(socket, requests + change);
    if (requests + change === 0 && !server.listening) socket.destroySoon();
  };
  server.on("connection", (socket: Socket) => {
    inHand.set(socket, 0);
    socket.on("close", () => inHand.delete(socket));
  });
  server.on("request", ({ socket }, response: ServerResponse) => {
    count(socket, 1);
    response.on("close", () => count(socket, -1));
  });
  return () => {
    for (const socket of inHand.keys()) count(socket, 0);
  };
}

export async function startServer(settings: ServeSettings): Promise<RunningServer> {
  const { threads = availableParallelism(), allowedHosts, maxWaiting, maxSeconds } = settings;
  const assets = JSON.parse(readFileSync(new URL("./api-assets.json", import.meta.url), "utf8"));
  const milliseconds = 1000 * maxSeconds;
  const server = createServer({
    // A slow upload holds a place in the queue, so it has a time limit too.
    requestTimeout: milliseconds,
    connectionsCheckingInterval: 1000,
    // Longer than clients and proxies keep an idle connection, so that none posts to one that is closing.
    keepAliveTimeout: 75_000,
  });
  const closeIdle = followConnections(server);
  const { address, family, port } = await listen(server, settings);
  const isPublic = !isLoopback(address);

  const pool = new JobPool({ threads });
  const progress = new ProgressBoard();
  const app = createApp(settings, {
    assets,
    run: runOnPool(pool, settings, progress),
    progress,
    screen: isPublic && !allowedHosts.length ? undefined : requireKnownHost(allowedHosts),
    admit: admitAtMost(threads + maxWaiting, settings.maxBytesInHand),
  });
  const errorHandler = (): Response => problem("usage", "The request's URL or Host header is malformed.");
  server.on("request", getRequestListener(app.fetch, { errorHandler }));

  return {
    url: `http://${family === "IPv6" ? `[${address}]` : address}:${port}`,
    isPublic,
    async close() {
      const deadline = setTimeout(() => server.closeAllConnections(), milliseconds + 1000);
      const closed = once(server.close(), "close");
      closeIdle();
      await closed;
      clearTimeout(deadline);
      await pool.close();
    },
  };
}
