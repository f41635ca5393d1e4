import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { zipEntries } from "./zip.ts";

test("lists files under plain paths, and unpacks them", () => {
  const bytes = Uint8Array.of(1, 2, 3);
  const entries = zipEntries(zipSync({ folder: { "año.txt": bytes }, "/xl\\a.xml": bytes }));
  expect(entries.map(({ path, size }) => [path, size])).toEqual([
    ["folder/año.txt", 3],
    ["xl/a.xml", 3],
  ]);
  expect(entries[0].unpack()).toEqual(bytes);
});

test("an entry that is larger than it says is refused", () => {
  const archive = zipSync({ a: new Uint8Array(1e6) });
  const view = new DataView(archive.buffer);
  for (const at of [22, view.getUint32(archive.length - 6, true) + 24]) view.setUint32(at, 10, true);
  const [entry] = zipEntries(archive);
  expect(entry.size).toBe(10);
  expect(entry.unpack).toThrow(RangeError);
});
