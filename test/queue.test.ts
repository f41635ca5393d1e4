import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { createServer as createTlsServer } from "node:tls";
import { Queue } from "bullmq";
import { expect, onTestFinished, test, vi } from "vitest";
import { count, estimate, project, scene, simulation, startAreaframe } from "./support/batch.ts";
import { refusalOf, scratch } from "./support/command.ts";
import { testNeeding } from "./support/needs.ts";
import { freePort, startRedis } from "./support/redis.ts";

const redisTest = testNeeding("redis-server");

/** Groups so short that any job with three parts is split. */
const splitting = (address) => ({ queue: { address, groupSeconds: 1e-9 } });

async function startWorker(address, settings = {}) {
  const worker = startAreaframe(["worker", "--queue", address, "--threads", "1"], settings);
  await worker.prints(/is working for/);
  return worker;
}

/** The keys left, apart from those that BullMQ keeps for the queue itself. */
async function keysLeft(client) {
  const keys = await client.keys("*");
  return keys.filter((key) => !/^areaframe:orders:(meta|id|events|marker|stalled-check|stalled)$/.test(key));
}

redisTest("whole jobs and a split simulation give the local results exactly, and leave no keys", async () => {
  const { address, client } = await startRedis({ password: "s3cret/word" });
  const workers = await Promise.all([startWorker(address), startWorker(address)]);
  const lines = [estimate("small"), simulation("split", 3050)];
  const batch = project([...lines, estimate("bad", { y: "korn" })]);
  const { done, failures } = await batch.run(splitting(address));
  expect([done, failures]).toMatchObject([2, [{ id: "bad", error: { code: "input" } }]]);
  for (const line of lines) expect(batch.read(`out/results/${line.id}.json`)).toBe(await batch.alone(line));
  const log = () => workers.map((worker) => worker.output()).join("");
  await expect.poll(() => log().match(/Running part of/g)?.length).toBe(31);
  expect(log()).not.toContain("s3cret");
  await expect.poll(() => keysLeft(client)).toEqual([]);
  expect(await batch.run()).toMatchObject({ done: 0, skipped: 2 });
});

redisTest("a split count is the local one exactly, and jobs on two threads share it", async () => {
  const { address } = await startRedis();
  const worker = await startWorker(address);
  const lines = [undefined, [1], [2, 3]].map((classes, i) => count(`c${i}`, { classes, rule: "coverage" }));
  const batch = project(lines, scene());
  expect(await batch.run({ ...splitting(address), threads: 2 })).toMatchObject({ done: 3 });
  for (const line of lines) expect(batch.read(`out/results/${line.id}.json`)).toBe(await batch.alone(line));
  expect(batch.result("c0").rows.reduce((sum, { pixels }) => sum + pixels, 0)).toBeCloseTo(40 * 2048, 6);
  // Progress is reported once a part.
  const onProgress = vi.fn();
  await batch.alone(lines[0], { onProgress });
  const parts = onProgress.mock.calls.length;
  expect(parts).toBeGreaterThanOrEqual(8);
  await expect.poll(() => worker.output().match(/Running part of land/g)?.length).toBe(parts);
});

redisTest("a worker killed in mid-job loses nothing, and nothing is merged twice", async () => {
  const { address, client } = await startRedis();
  const lines = [simulation("split", 100_000), estimate("a"), estimate("b", { y: "soy" })];
  const batch = project(lines);
  const doomed = await startWorker(address);
  const running = batch.run(splitting(address));
  await doomed.prints(/(Running part of.*\n){5}/);
  doomed.kill("SIGKILL");
  await doomed.ended;
  // It died holding an order, which only the lapse of its lock can free.
  expect(await client.llen("areaframe:orders:active")).toBe(1);
  await startWorker(address);
  expect(await running).toMatchObject({ done: 3, failed: 0 });
  for (const line of lines) expect(batch.read(`out/results/${line.id}.json`)).toBe(await batch.alone(line));
  expect(batch.combinedIds()).toEqual(lines.flatMap(({ id }) => batch.result(id).rows.map(() => id)));
  // If it died just after replying, its order outlasts the batch, until that lock lapses.
  await expect.poll(() => keysLeft(client)).toEqual([]);
});

redisTest("replies that come twice and out of order are merged once, in order", async () => {
  const { address, client } = await startRedis();
  const line = simulation("split", 1000);
  const batch = project([line]);
  // Before any worker: ioredis fails if a watched command arrives together with the reply to MONITOR.
  const watcher = await client.monitor();
  const first = await startWorker(address);
  onTestFinished(() => watcher.disconnect());
  watcher.on("error", () => {});
  const seen = [];
  watcher.on("monitor", (_time, [command, key, reply]) => {
    if (command !== "rpush" || !key.endsWith(":replies") || seen.includes(reply)) return;
    seen.push(reply);
    client.lpush(key, ...seen);
  });
  await batch.run(splitting(address));
  expect(seen.length, first.output()).toBeGreaterThan(5);
  expect(batch.read("out/results/split.json")).toBe(await batch.alone(line));
});

redisTest("a busy worker keeps its lock, and stops when its batch does", async () => {
  const { address, client } = await startRedis();
  const worker = await startWorker(address);
  const controller = new AbortController();
  const running = project([simulation("endless", 1e9)]).run({
    queue: { address, groupSeconds: 1e9 },
    signal: controller.signal,
  });
  await worker.prints(/Running evaluate/);
  const [lock] = await client.keys("*:lock");
  const expiry = async () => Date.now() + (await client.pttl(lock));
  const first = await expiry();
  await expect.poll(expiry).toBeGreaterThan(first + 1000);
  controller.abort();
  expect(await running).toMatchObject({ isCancelled: true, failed: 0 });
  await expect.poll(() => keysLeft(client)).toEqual([]);
});

redisTest("a batch says that no worker is there, and a signalled worker finishes its job first", async () => {
  const { address } = await startRedis();
  const onWarning = vi.fn();
  const running = project([simulation("a", 20_000)]).run({
    queue: { address, groupSeconds: 1e9 },
    onWarning,
  });
  await expect.poll(() => onWarning.mock.calls).toEqual([[expect.stringMatching(/^No worker/)]]);
  const worker = await startWorker(address);
  await worker.prints(/Running evaluate/);
  worker.kill("SIGTERM");
  expect(await worker.ended).toMatchObject({ status: 0, output: expect.stringMatching(/Stopped.\n$/) });
  expect(await running).toMatchObject({ done: 1 });
});

redisTest("the answer of a worker that sees other bytes, or no file, is refused", async ({ skip }) => {
  // The one path that leads two processes on a machine to different files.
  if (!existsSync("/proc/self/cwd")) skip("needs /proc");
  const { address } = await startRedis();
  const batch = project(
    ["sample", "other"].map((id) => estimate(id, { sample: `/proc/self/cwd/${id}.csv` })),
  );
  await startWorker(address, { cwd: scratch({ "sample.csv": "corn,soy\n2,1\n4,1\n6,2\n9,4\n" }) });
  const { status, output } = await startAreaframe([...batch.args, "--queue", address], { cwd: batch.folder })
    .ended;
  expect(output).toMatch(
    /line 1 .* sees other contents in .*sample.csv.*\n.*line 2 .* cannot see .*other.csv/,
  );
  expect([status, batch.list("out/results")]).toEqual([2, []]);
});

redisTest("a worker refuses the orders of another version", async () => {
  const { address, client } = await startRedis();
  await startWorker(address);
  const queue = new Queue("orders", { connection: client, prefix: "areaframe" });
  await client.hset("areaframe:batch:b", "version", "0.0.1");
  await queue.add("whole", { batch: "b", version: "0.0.1", work: {} });
  const [, reply] = await client.blpop("areaframe:batch:b:replies", 60);
  expect(JSON.parse(reply).error.message).toMatch(/the batch runs 0\.0\.1, so it refused/);
  await queue.close();
});

redisTest("when Redis is lost the batch ends with an error, and the worker waits for it", async () => {
  const { address, server, port } = await startRedis();
  const batch = project([estimate("a")]);
  const running = startAreaframe([...batch.args, "--queue", address]);
  await running.prints(/No worker/);
  server.kill("SIGKILL");
  expect(await running.ended).toMatchObject({ status: 2, output: expect.stringContaining("Lost the queue") });

  const second = await startRedis({ port });
  const worker = await startWorker(address);
  second.server.kill("SIGKILL");
  await worker.prints(/Lost redis/);
  const third = await startRedis({ port });
  expect(await batch.run({ queue: { address } })).toMatchObject({ done: 1 });
  third.server.kill("SIGKILL");
  await worker.prints(/Connected again.*Lost redis/s);
  worker.kill("SIGINT");
  expect((await worker.ended).status).toBe(0);
});

redisTest("a wrong password or database is named as such", async () => {
  const { port, address } = await startRedis({ password: "right" });
  const batch = project([estimate("a")]);
  const run = (given) => batch.run({ queue: { address: given } });
  await expect(run(`redis://:s3cret@127.0.0.1:${port}`)).rejects.toThrow(
    /\*\*\*@.*password is missing or wrong/,
  );
  await expect(run(`${address}/99`)).rejects.toThrow(/DB index/);
});

test("an unreachable Redis is a clear error that hides the password and touches no folder", async () => {
  const port = await freePort();
  const batch = project([estimate("a")]);
  for (const command of [batch.args, ["worker"]]) {
    const message = refusalOf([...command, "--queue", `redis://:s3cret@127.0.0.1:${port}`]);
    expect(message).toContain(`Cannot reach Redis at redis://***@127.0.0.1:${port}: nothing is listening`);
    expect(message).not.toContain("s3cret");
  }
  expect(existsSync(batch.path("out"))).toBe(false);
});

test("a server that never answers is given up on", async () => {
  const server = createServer((socket) => socket.resume()).listen(0, "127.0.0.1");
  onTestFinished(() => server.close());
  await once(server, "listening");
  const address = `redis://127.0.0.1:${server.address().port}`;
  await expect(project([estimate("a")]).run({ queue: { address } })).rejects.toThrow(/no answer/);
});

test("a worker has no default queue", () => {
  expect(refusalOf(["worker"])).toMatch(/--queue/);
});

const limitedUser = (rules) => ({
  more: ["--user", "field", "on", ">word", "~areaframe:*", ...rules.split(" ")],
});

redisTest(
  "a user who may run no dangerous command has a queue, and hears when no worker is there",
  async () => {
    const { port } = await startRedis(limitedUser("+@all -@dangerous"));
    const address = `redis://field:word@127.0.0.1:${port}`;
    const batch = project([estimate("a")]);
    const run = startAreaframe([...batch.args, "--queue", address]);
    await run.prints(/No worker is connected/);
    const worker = await startWorker(address);
    expect(await run.ended).toMatchObject({ status: 0 });
    worker.kill("SIGTERM");
    const { status, output } = await worker.ended;
    expect([status, output.trim().split("\n").length], output).toEqual([0, 4]);
  },
);

redisTest("a user who lacks a command that the queue needs gets one plain error", async () => {
  for (const rules of ["+@all -@scripting", "+@all -@blocking"]) {
    const { port } = await startRedis(limitedUser(rules));
    const queue = ["--queue", `redis://field:word@127.0.0.1:${port}`];
    for (const args of [["worker"], project([estimate("a")]).args]) {
      const { status, output } = await startAreaframe([...args, ...queue]).ended;
      expect([status, output.replace(/.*is working for.*\n/, "")]).toEqual([
        2,
        expect.stringMatching(/^error: .*refuses what the queue needs.*\n$/),
      ]);
    }
  }
});

redisTest("a worker on another database is no worker", async () => {
  const { address } = await startRedis();
  await startWorker(`${address}/1`);
  await startAreaframe([...project([estimate("a")]).args, "--queue", address]).prints(
    /No worker is connected/,
  );
});

redisTest(
  "when Redis stops answering the batch ends with an error, and a worker still obeys a signal",
  async () => {
    const { address, server } = await startRedis();
    const worker = await startWorker(`${address}/1`);
    const settings = { queue: { address, secondsToAnswer: 3 }, onWarning: () => server.kill("SIGSTOP") };
    await expect(project([estimate("a")]).run(settings)).rejects.toThrow(/Lost the queue.*stopped answering/);
    worker.kill("SIGTERM");
    expect(await worker.ended).toMatchObject({ status: 0 });
  },
);

test("rediss:// names the server that it wants", async () => {
  const names = [];
  const SNICallback = (name, done) => done(new Error(String(names.push(name))));
  const server = createTlsServer({ SNICallback }).listen(0, "localhost");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const { status } = await startAreaframe([
    "worker",
    "--queue",
    `rediss://localhost:${server.address().port}`,
  ]).ended;
  expect([status, names]).toEqual([2, ["localhost"]]);
});
