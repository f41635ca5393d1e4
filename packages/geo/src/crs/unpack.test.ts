import { deflateRawSync } from "node:zlib";
import { expect, onTestFinished, test, vi } from "vitest";
import { unpack } from "./unpack.ts";

test("a table unpacks alike with Node's inflater and without it", () => {
  const text = Array.from({ length: 5000 }, (_, code) => `\n${code}||+proj=tmerc +lon_0=${code % 180}`).join(
    "",
  );
  const packed = deflateRawSync(text).toString("base64");
  expect(unpack(packed)).toBe(text);
  const missing = vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
  onTestFinished(() => missing.mockRestore());
  expect(unpack(packed)).toBe(text);
});
