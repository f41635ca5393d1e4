import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { Redis } from "ioredis";
import { onTestFinished } from "vitest";
import { bin, scratch } from "./command.ts";

/** A loopback port that this process opened and has closed again, so that nothing listens there. */
export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Starts a program that is killed when the test ends, and follows what it prints. */
export function startProgram(program, args, settings = {}) {
  const child = spawn(program, args, { ...settings, stdio: ["ignore", "pipe", "pipe"] });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => {
      output += text;
      child.emit("output");
    });
  }
  const ended = once(child, "close").then(([status, signal]) => ({ status, signal, output }));
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await ended;
  });
  return {
    ended,
    output: () => output,
    kill: (signal) => child.kill(signal),
    /** Waits until the program has printed this, and fails if it ends first. */
    async prints(pattern) {
      while (!pattern.test(output)) {
        const event = await Promise.race([once(child, "output"), ended]);
        if (!Array.isArray(event) && !pattern.test(output)) throw new Error(`No ${pattern} in:\n${output}`);
      }
    },
  };
}

/** Starts the built command, without waiting for it. */
export function startAreaframe(args, settings = {}) {
  return startProgram(process.execPath, [bin, ...args], settings);
}

/** A Redis server of the test's own, on loopback, with a client for looking into it. */
export async function startRedis({ password = "", port = undefined } = {}) {
  port ??= await freePort();
  const settings = { bind: "127.0.0.1", port, save: "", dir: scratch(), requirepass: password };
  const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]);
  const server = startProgram("redis-server", args);
  await server.prints(/Ready to accept connections/);
  const client = new Redis({ host: "127.0.0.1", port, password, retryStrategy: () => null });
  client.on("error", () => {});
  onTestFinished(() => client.disconnect());
  const login = password && `:${encodeURIComponent(password)}@`;
  return { server, client, port, address: `redis://${login}127.0.0.1:${port}` };
}
