import { setTimeout as sleep } from "node:timers/promises";
import { AreaframeError } from "@areaframe/base";
import { expect, onTestFinished, test, vi } from "vitest";
import { estimate, project, simulation } from "../../../../test/support/batch.ts";
import { JobPool } from "./job-pool.ts";

function start() {
  const pool = new JobPool({ threads: 1 });
  onTestFinished(() => pool.close());
  const batch = project([]);
  const run = ({ job, id: _, ...options }, settings = {}) =>
    pool.run(job, options, { folder: batch.folder, ...settings }).then(({ result }) => result);
  return { pool, batch, run };
}

test("a job on the pool gives the result that it gives here, and reports progress to the end", async () => {
  const { batch, run } = start();
  const line = simulation("", 500);
  const reports = [];
  const result = await run(line, { helperThreads: true, onProgress: (progress) => reports.push(progress) });
  expect(result).toEqual(JSON.parse(await batch.alone(line)));
  expect(reports.at(-1)).toMatchObject({ done: 500, total: 500, unit: "replicates" });
});

test("paths are refused unless a folder is given, limits hold, and errors keep their kind and place", async () => {
  const { batch, run } = start();
  const error = await run(estimate("", { sample: batch.path("sample.csv") }), { folder: undefined }).catch(
    (e) => e,
  );
  expect(error).toBeInstanceOf(AreaframeError);
  expect(error).toMatchObject({ code: "usage", place: { option: "sample" } });
  await expect(run(simulation("", 500), { limits: { work: 10 } })).rejects.toMatchObject({ code: "limit" });
});

test("cancelling ends a busy thread and its helpers, and the pool goes on", async () => {
  const { run } = start();
  const controller = new AbortController();
  const onProgress = vi.fn();
  const settings = { helperThreads: true, signal: controller.signal, onProgress };
  const busy = run({ ...simulation("", 1e9), threads: 2 }, settings);
  const waiting = run(estimate(""));
  const impatient = new AbortController();
  const withdrawn = run(estimate(""), { signal: impatient.signal });
  impatient.abort();
  await expect(withdrawn).rejects.toMatchObject({ code: "cancelled" });
  await expect.poll(() => onProgress.mock.lastCall?.[0].done).toBeGreaterThan(0);
  controller.abort();
  await expect(busy).rejects.toMatchObject({ code: "cancelled" });
  expect((await waiting).rows[0].estimate).toBe(500);
  // A helper left running would keep this process busy for hours.
  const isIdle = async () => {
    const before = process.cpuUsage();
    await sleep(300);
    return process.cpuUsage(before).user < 10_000;
  };
  await expect.poll(isIdle).toBe(true);
});

test("closing cancels what runs, what waits and what comes later", async () => {
  const { pool, run } = start();
  await run(estimate(""));
  const onProgress = vi.fn();
  const ended = [run(simulation("", 1e9), { onProgress }), run(estimate(""))].map((job) =>
    job.catch(({ code }) => code),
  );
  await expect.poll(() => onProgress).toHaveBeenCalled();
  await pool.close();
  expect(await Promise.all(ended)).toEqual(["cancelled", "cancelled"]);
  await expect(run(estimate(""))).rejects.toMatchObject({ code: "cancelled" });
});
