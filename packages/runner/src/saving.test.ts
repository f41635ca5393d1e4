import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { saveFiles } from "./saving.ts";

vi.mock("node:fs", async (original) => {
  const real = await original();
  return { ...real, renameSync: vi.fn(real.renameSync), linkSync: vi.fn(real.linkSync) };
});
const real = await vi.importActual("node:fs");

const before = { "sheet.csv": "first draw", "segments.kml": "first draw's shapes" };
const failure = (code) => Object.assign(new Error(code), { code });

function folderOf(files) {
  const folder = fs.mkdtempSync(join(tmpdir(), "saving-"));
  onTestFinished(() => {
    vi.resetAllMocks();
    fs.rmSync(folder, { recursive: true });
  });
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(join(folder, name), text);
  return {
    save: (last = "second") =>
      saveFiles(
        Object.entries({ "sheet.csv": "second", "new.json": "second", "segments.kml": last }).map(
          ([name, contents]) => ({ path: join(folder, name), contents }),
        ),
      ),
    held: () =>
      Object.fromEntries(
        fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), "utf8")]),
      ),
  };
}

test("files are saved together, with a copy of each that they replace and nothing else", async () => {
  const { save, held } = folderOf(before);
  expect(await save()).toHaveLength(2);
  expect(held()).toEqual({
    "sheet.csv": "second",
    "new.json": "second",
    "segments.kml": "second",
    "sheet.replaced-1.csv": before["sheet.csv"],
    "segments.replaced-1.kml": before["segments.kml"],
  });
});

test.each([true, false])(
  "a file that is open in Excel puts the others back (hard links: %s)",
  async (hasLinks) => {
    const { save, held } = folderOf(before);
    fs.renameSync.mockImplementation((from, to) => {
      if (to.endsWith(".kml")) throw failure("EPERM");
      real.renameSync(from, to);
    });
    if (!hasLinks)
      fs.linkSync.mockImplementation(() => {
        throw failure("ENOTSUP");
      });
    await expect(save()).rejects.toThrow(/segments.kml: another program has it open/);
    expect(held()).toEqual(before);
  },
);

test.skipIf(process.platform === "win32")(
  "a signal that comes during the writing leaves nothing",
  async () => {
    const { save, held } = folderOf(before);
    const heard = vi.fn();
    process.once("SIGHUP", heard);
    function* interrupted() {
      process.kill(process.pid, "SIGHUP");
      while (heard.mock.calls.length === 0) yield "";
    }
    await expect(save(interrupted())).rejects.toMatchObject({ code: "cancelled" });
    expect(held()).toEqual(before);
  },
);
