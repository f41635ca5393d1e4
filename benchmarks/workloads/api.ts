/** The API under load. Every request goes to a server that this file starts on 127.0.0.1, and each run is bounded. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { Agent, request } from "node:http";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import {
  areaframe,
  assertAgree,
  type Finding,
  formatSeconds,
  median,
  root,
  type Workload,
} from "../harness.ts";

interface Call {
  path: string;
  status: number;
  type?: string;
  body?: Uint8Array | string;
}

interface Server {
  /** Sends one request, and throws unless the reply has the expected status. */
  send(call: Call, signal?: AbortSignal): Promise<string>;
  residentMegabytes(): number;
  stop(): Promise<unknown>;
}

const connections = 8;

async function start([program, ...args]: string[]): Promise<Server> {
  const child = spawn(program, args, { cwd: root, timeout: 300_000 });
  const [greeting] = await once(child.stderr, "data");
  const port = /127\.0\.0\.1:(\d+)/.exec(greeting)?.[1];
  if (!port) throw new Error(`The server did not start: ${greeting}`);
  const agent = new Agent({ keepAlive: true });
  return {
    async send({ path, status, type = "application/json", body }, signal) {
      const method = body === undefined ? "GET" : "POST";
      const headers = { "Content-Type": type };
      const sent = request({ host: "127.0.0.1", port, path, method, headers, agent, signal }).end(body);
      const [response] = await once(sent, "response");
      const text = Buffer.concat(await response.toArray()).toString();
      if (response.statusCode !== status) throw new Error(`${path} gave ${response.statusCode}: ${text}`);
      return text;
    },
    residentMegabytes: () =>
      Number(spawnSync("ps", ["-o", "rss=", "-p", String(child.pid)], { encoding: "utf8" }).stdout) / 1024,
    stop() {
      agent.destroy();
      child.kill();
      return once(child, "exit");
    },
  };
}

/** Sends `count` requests, the calls in turn, and returns the rate and the 99th percentile of the delay. */
async function load(server: Server, calls: Call[], count: number): Promise<{ rate: number; p99: number }> {
  const seconds: number[] = [];
  let sent = 0;
  const client = async (): Promise<void> => {
    while (sent < count) {
      const before = performance.now();
      await server.send(calls[sent++ % calls.length]);
      seconds.push((performance.now() - before) / 1000);
    }
  };
  const started = performance.now();
  await Promise.all(Array.from({ length: connections }, client));
  const rate = (1000 * count) / (performance.now() - started);
  return { rate, p99: seconds.sort((a, b) => a - b)[Math.floor(0.99 * count)] };
}

async function multipart(
  path: string,
  status: number,
  parts: Record<string, string | Buffer>,
): Promise<Call> {
  const form = new FormData();
  for (const [name, part] of Object.entries(parts)) {
    form.append(name, typeof part === "string" ? part : new File([new Uint8Array(part)], name));
  }
  const encoded = new Response(form);
  const type = encoded.headers.get("Content-Type") as string;
  return { path, status, type, body: new Uint8Array(await encoded.arrayBuffer()) };
}

const sample = Array.from({ length: 30 }, (_, i) => ({ y: i + 1 }));
const estimateOf = (status: number, changes: object = {}): Call => ({
  path: "/v1/estimate/stratified",
  status,
  body: JSON.stringify({ sample, y: "y", populationSize: 1000, ...changes }),
});
const simulationOf = (status: number, replicates: number): Call => ({
  path: "/v1/evaluate/stratified",
  status,
  body: JSON.stringify({ population: sample, y: "y", n: 15, replicates }),
});

async function* throughput(server: Server): AsyncGenerator<Finding> {
  assertAgree("the total", JSON.parse(await server.send(estimateOf(200))).rows[0].estimate, 1000 * 15.5);
  const empty = await start([process.execPath, join(root, "benchmarks/peers/empty-hono.js")]);
  try {
    for (const [name, target, call] of [
      ["an empty Hono route", empty, { path: "/", status: 200 }],
      ["an estimate from 30 records", server, estimateOf(200)],
    ] as const) {
      await load(target, [call], 3000);
      const { rate, p99 } = await load(target, [call], 6000);
      const figure = `${Math.round(rate)} requests a second, p99 ${formatSeconds(p99)}`;
      yield { name: `${name}, ${connections} connections`, figure };
    }
  } finally {
    await empty.stop();
  }
}

async function soak(server: Server): Promise<Finding> {
  const example = (name: string): Buffer => readFileSync(join(root, "examples", name));
  const count = {
    raster: example("count/map.tif"),
    zones: example("count/counties.geojson"),
    zoneId: "name",
  };
  const adaptive = { sample: example("adaptive/sample.csv"), grid: "30x30", y: "count", condition: ">=3" };
  const light = [
    estimateOf(200),
    estimateOf(400, { confidence: 95 }),
    estimateOf(400, { sample: "sample.csv" }),
    estimateOf(422, { sample: [{ y: 1 }, { y: "many" }] }),
    { ...estimateOf(400), body: '{"sample": [' },
    { ...estimateOf(404), path: "/v1/estimate" },
    simulationOf(422, 1e9),
  ];
  const inKernel = [
    await multipart("/v1/count", 200, count),
    await multipart("/v1/count", 422, { ...count, raster: Buffer.from(count.raster).fill(255, 2000, 9000) }),
    await multipart("/v1/estimate/adaptive", 200, adaptive),
  ];
  const calls = inKernel.flatMap((call) => [call, ...light, ...light]);
  const readings: number[] = [];
  for (let thousand = 0; thousand < 20; thousand++) {
    await load(server, calls, 1000);
    readings.push(server.residentMegabytes());
  }
  // The first quarter is left out: the threads load and compile their code in it.
  const [early, late] = [readings.slice(5, 10), readings.slice(15)].map(median);
  return {
    name: "memory over 20,000 good and bad requests",
    figure: `${Math.round(early)} MB in the second quarter, ${Math.round(late)} MB in the last`,
    target: "within 10%",
    met: late <= 1.1 * early,
  };
}

async function healthUnderLoad(server: Server): Promise<Finding> {
  const client = new AbortController();
  const outcome = server.send(simulationOf(200, 1e8), client.signal).catch((error) => error.name);
  const seconds: number[] = [];
  for (let i = 0; i < 200; i++) {
    await delay(10);
    const before = performance.now();
    await server.send({ path: "/health", status: 200 });
    seconds.push((performance.now() - before) / 1000);
  }
  client.abort();
  if ((await outcome) !== "AbortError") throw new Error("The long job ended before /health had been timed.");
  const slowest = Math.max(...seconds);
  const figure = `median ${formatSeconds(median(seconds))}, slowest ${formatSeconds(slowest)}`;
  return { name: "/health during a long job", figure, target: "100 ms", met: slowest <= 0.1 };
}

export const run: Workload = async function* () {
  const folder = join(root, "dist/worker");
  const bytes = readdirSync(folder).reduce(
    (sum, name) => sum + gzipSync(readFileSync(join(folder, name))).length,
    0,
  );
  yield {
    name: "the Worker, gzipped",
    figure: `${Math.round(bytes / 1000)} kB`,
    target: "3 MB",
    met: bytes < 3e6,
  };

  const server = await start(areaframe("serve", "--host", "127.0.0.1", "--port", "0", "--max-work", "1e10"));
  try {
    yield* throughput(server);
    yield await soak(server);
    yield await healthUnderLoad(server);
  } finally {
    await server.stop();
  }
};
