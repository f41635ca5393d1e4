import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { AreaframeError, memorySource, type Source, suggestNames } from "@areaframe/base";

const reasons: Record<string, string> = {
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder",
  ENOENT: "its folder does not exist",
  ENOTDIR: "its folder does not exist",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
  EBUSY: "another program has it open",
};

/** A failure of the file system, as an error that the user can act on. */
export function fileError(action: "read" | "write", file: string, cause: unknown): AreaframeError {
  const { code = "", message } = cause as NodeJS.ErrnoException;
  const reason = reasons[code] ?? message;
  return new AreaframeError("input", `Cannot ${action} ${file}: ${reason}. Check the path.`, { file });
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

/**
 * A file on disk as a source; relative paths start at `folder`.
 * It is opened for each read, which costs microseconds and leaves nothing to close.
 */
export function openFile(name: string, folder = "."): Source {
  const path = resolve(folder, name);
  const guarded = <T>(action: () => T): T => {
    try {
      return action();
    } catch (cause) {
      throw fileError("read", name, cause);
    }
  };
  const stats = guarded(() => fs.statSync(path, { throwIfNoEntry: false }));
  if (!stats) {
    const hint = suggestNames(basename(path), namesIn(dirname(path)));
    const remedy = hint.startsWith("Did you mean") ? hint : "Check the path.";
    throw new AreaframeError("input", `There is no file ${name}. ${remedy}`, { file: name });
  }
  // A pipe has no size and can be read only once.
  if (!stats.isFile()) return memorySource({ name, bytes: guarded(() => fs.readFileSync(path)) });
  return {
    name,
    size: stats.size,
    reference: { name, path, size: stats.size, modified: stats.mtimeMs },
    read: (offset, length, scratch) =>
      guarded(() => readRange(path, offset, Math.min(length, stats.size - offset), scratch)),
    sibling(fileName) {
      const names = namesIn(dirname(path));
      const found = names.includes(fileName)
        ? fileName
        : names.find((candidate) => candidate.toLowerCase() === fileName.toLowerCase());
      return found === undefined ? undefined : openFile(join(dirname(name), found), folder);
    },
  };
}

function readRange(path: string, offset: number, length: number, scratch?: Uint8Array): Uint8Array {
  const bytes = scratch && scratch.length >= length ? scratch : new Uint8Array(Math.max(0, length));
  const descriptor = fs.openSync(path, "r");
  try {
    let filled = 0;
    while (filled < length) {
      const read = fs.readSync(
        descriptor,
        bytes,
        filled,
        Math.min(length - filled, 2 ** 30),
        offset + filled,
      );
      if (read === 0) break;
      filled += read;
    }
    return bytes.subarray(0, filled);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Writes a file whole or not at all: a reader, or a crash, never meets half of it. */
export function writeFileAtomically(path: string, contents: string | Uint8Array): void {
  const temporary = join(dirname(path), `.${crypto.randomUUID()}.partial`);
  try {
    fs.writeFileSync(temporary, contents, { flush: true });
    fs.renameSync(temporary, path);
  } catch (cause) {
    if (fs.existsSync(temporary)) fs.rmSync(temporary);
    throw fileError("write", path, cause);
  }
}
