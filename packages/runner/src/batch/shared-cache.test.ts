import { expect, test } from "vitest";
import { BatchThreads } from "./job-runner.ts";
import { bytesOf, digestOf } from "./plain-data.ts";
import { SharedCache } from "./shared-cache.ts";

test("one asker computes a value, and the others wait for it", async () => {
  const cache = new SharedCache(100);
  expect(await cache.claim("a")).toBeUndefined();
  const waiting = [cache.claim("a"), cache.claim("a")];
  cache.fulfil("a", "counts", 10);
  expect(await Promise.all([...waiting, cache.claim("a")])).toEqual(["counts", "counts", "counts"]);
});

test("the value used least recently makes room, and one too large is handed out but not kept", async () => {
  const cache = new SharedCache(100);
  cache.fulfil("a", "A", 40);
  cache.fulfil("b", "B", 40);
  await cache.claim("a");
  cache.fulfil("c", "C", 40);
  await cache.claim("huge");
  const waiting = cache.claim("huge");
  cache.fulfil("huge", "H", 101);
  expect(await waiting).toBe("H");
  const found = await Promise.all(["a", "b", "c", "huge"].map((key) => cache.claim(key)));
  expect(found).toEqual(["A", undefined, "C", undefined]);
});

test("a job that fails passes its claim on, and jobs that wait lend their threads", async () => {
  const threads = new BatchThreads(3);
  const cached = { value: 7, reads: [] };
  let fail;
  let computed = 0;
  const first = threads.withCache("", async ({ claim }) => {
    await claim("key");
    await new Promise((_, reject) => {
      fail = reject;
    });
  });
  const others = [1, 2].map(() =>
    threads.withCache("", async ({ claim, fulfil }) => {
      if (await claim("key")) return;
      computed++;
      fulfil("key", cached, 8);
    }),
  );
  await expect.poll(() => fail).toBeDefined();
  expect(threads.spare[0]).toBe(3 + 2);
  fail(new Error("no memory"));
  await expect(first).rejects.toThrow("no memory");
  await Promise.all(others);
  expect([computed, threads.spare[0]]).toEqual([1, 3]);
  expect(await threads.withCache("another batch", ({ claim }) => claim("key"))).toBeUndefined();
});

test("keys are equal only when their contents are", () => {
  const keys = [
    ...[1, "1", [1], [[1]], { 1: 1 }, null, undefined, Number.NaN, ["a", "b"], ["a,b"], [[], 1]],
    ...[Float64Array.of(1), Float64Array.of(1 + 2 ** -52), Int32Array.of(1), Uint32Array.of(1)],
    ...[new Map([["a", 1]]), new Map([["a", 2]]), new Date(1), new Date(2)],
  ];
  expect(new Set(keys.map(digestOf)).size).toBe(keys.length);
  expect(structuredClone(keys).map(digestOf)).toEqual(keys.map(digestOf));
  expect(digestOf(Float64Array.of(0, 1).subarray(1))).toBe(digestOf(Float64Array.of(1)));
});

test("a value's size follows its arrays", () => {
  expect(bytesOf({ counts: [new Float64Array(1e6)] }) / 8e6).toBeCloseTo(1, 3);
});
