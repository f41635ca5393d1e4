import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { AreaframeError, type InputFile, memorySource, type Source, suggestNames } from "@areaframe/base";

const checkPath = "Check the path";
const makeRoom = "Make room, or save it elsewhere";

const reasons: Record<string, [reason: string, remedy: string]> = {
  EACCES: ["permission is denied", checkPath],
  EPERM: ["permission is denied", checkPath],
  EISDIR: ["it is a folder", checkPath],
  ENOENT: ["its folder does not exist", checkPath],
  ENOTDIR: ["its folder does not exist", checkPath],
  ELOOP: ["its links lead in a circle", checkPath],
  ENOSPC: ["the disk is full", makeRoom],
  EDQUOT: ["your quota on the disk is used up", makeRoom],
  EFBIG: ["it passes the limit on the size of a file", "Raise the limit, or ask for less"],
  EROFS: ["the disk is read-only", checkPath],
  EBUSY: ["another program has it open", "Close it there"],
};

const openOrDenied = [
  "another program has it open, or permission is denied",
  "Close it there, or choose another name",
];

/** A pipe has no size and is held in memory whole, so it is refused as soon as it has given this much. */
const mostPipedBytes = 500_000_000;

/** A failure of the file system, as an error that the user can act on. */
export function fileError(action: "read" | "write", file: string, cause: unknown): AreaframeError {
  if (cause instanceof AreaframeError) return cause;
  const { code = "", message } = cause as NodeJS.ErrnoException;
  // Windows gives this code for a file that Excel has open.
  const mayBeOpen = code === "EPERM" && action === "write";
  const [reason, remedy] = mayBeOpen ? openOrDenied : (reasons[code] ?? [message, checkPath]);
  return new AreaframeError("input", `Cannot ${action} ${file}: ${reason}. ${remedy}.`, { file });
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
  if (stats.isDirectory() && /\.gdb$/i.test(path)) {
    const message = `${name} is an Esri File Geodatabase, which is not read. Convert it with: ogr2ogr out.gpkg ${name}`;
    throw new AreaframeError("input", message, { file: name });
  }
  // A pipe has no size and can be read only once.
  if (!stats.isFile()) return memorySource({ name, bytes: guarded(() => readPipe(name, path)) });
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
      return found === undefined ? logOfLinked(path, fileName) : openFile(join(dirname(name), found), folder);
    },
  };
}

/** SQLite keeps a database's log beside the file itself, and not beside a link to it. */
function logOfLinked(path: string, fileName: string): Source | undefined {
  const [ending] = /-(wal|journal)$/.exec(fileName) ?? [];
  const log = ending && `${fs.realpathSync(path)}${ending}`;
  return log && fs.existsSync(log) ? openFile(log) : undefined;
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

function joined(file: string): { add(chunk: Uint8Array): void; bytes(): Uint8Array } {
  const chunks: Uint8Array[] = [];
  let size = 0;
  return {
    add(chunk) {
      size += chunk.length;
      chunks.push(chunk);
      if (size <= mostPipedBytes) return;
      const message = `${file} gives more than 500 MB, which is the limit for a pipe. Save it as a file, and give its name.`;
      throw new AreaframeError("limit", message, { file });
    },
    bytes: () => Buffer.concat(chunks, size),
  };
}

function readPipe(name: string, path: string): Uint8Array {
  const whole = joined(name);
  const scratch = new Uint8Array(2 ** 16);
  const descriptor = fs.openSync(path, "r");
  try {
    for (let read = fs.readSync(descriptor, scratch); read > 0; read = fs.readSync(descriptor, scratch)) {
      whole.add(scratch.slice(0, read));
    }
    return whole.bytes();
  } finally {
    fs.closeSync(descriptor);
  }
}

export async function readStandardInput(): Promise<InputFile> {
  const name = "standard input";
  const whole = joined(name);
  try {
    for await (const chunk of process.stdin) whole.add(chunk);
  } catch (cause) {
    throw fileError("read", name, cause);
  }
  return { name, bytes: whole.bytes() };
}

/** Whether two paths, or open descriptors, lead to one file. */
export function isSameFile(first: string | number, second: string | number): boolean {
  try {
    const [a, b] = [first, second].map((file) =>
      typeof file === "number" ? fs.fstatSync(file, { bigint: true }) : fs.statSync(file, { bigint: true }),
    );
    return a.dev === b.dev && a.ino === b.ino;
  } catch {
    return false;
  }
}

/** Changes whenever the file is written or replaced; `null` for anything but an ordinary file. */
export function stampOf(path: string): string | null {
  try {
    const stats = fs.statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}` : null;
  } catch {
    return null;
  }
}
