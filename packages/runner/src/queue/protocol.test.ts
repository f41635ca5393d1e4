import { expect, test } from "vitest";
import { parseQueueAddress } from "./connection.ts";
import { pack, unpack } from "./protocol.ts";

test("packed data come back as a structured clone would give them", () => {
  const sums = Float64Array.of(9, -0, Number.NaN, 0.1 + 0.2, Infinity).subarray(1);
  const value = { sums, again: sums, byName: new Map([["__proto__", Int32Array.of(1)]]), none: undefined };
  const back = unpack(pack(value));
  expect(back).toStrictEqual(value);
  expect(back.again).toBe(back.sums);
  expect([back.sums.byteOffset, back.sums.buffer.byteLength]).toEqual([0, 32]);
  expect(back.byName.get("__proto__").buffer.byteLength).toBe(4);
});

test("an address gives its parts, and is shown without its password", () => {
  const { shown, options } = parseQueueAddress("rediss://user:p%40ss@[::1]:7000/3");
  expect(shown).toBe("rediss://***@[::1]:7000/3");
  expect(options).toEqual({ host: "::1", port: 7000, db: 3, username: "user", password: "p@ss", tls: {} });
});

test.each([
  "",
  "redis://",
  "redis:///0",
  "host:7000",
  "http://:secret@host",
  "redis://:secret/x@host",
  "redis://:secret%@host",
  "redis://host?password=secret",
])("the address %j is refused, and not repeated", (address) => {
  expect(() => parseQueueAddress(address)).toThrow(/^--queue must be redis:\/\/HOST:PORT(?!.*secret)/);
});
