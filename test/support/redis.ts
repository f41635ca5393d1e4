import { once } from "node:events";
import { createServer } from "node:net";
import { Redis } from "ioredis";
import { onTestFinished } from "vitest";
import { startProgram } from "./batch.ts";
import { scratch } from "./command.ts";

/** A loopback port that this process opened and has closed again, so that nothing listens there. */
export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A Redis server of the test's own, on loopback, with a client for looking into it. */
export async function startRedis({ password = "", port = undefined, more = [] } = {}) {
  port ??= await freePort();
  const settings = { bind: "127.0.0.1", port, save: "", dir: scratch(), requirepass: password };
  const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]);
  const server = startProgram("redis-server", [...args, ...more]);
  await server.prints(/Ready to accept connections/);
  const client = new Redis({ host: "127.0.0.1", port, password, retryStrategy: () => null });
  client.on("error", () => {});
  onTestFinished(() => client.disconnect());
  const login = password && `:${encodeURIComponent(password)}@`;
  return { server, client, port, address: `redis://${login}127.0.0.1:${port}` };
}
