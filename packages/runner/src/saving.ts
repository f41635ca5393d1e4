/**
 * Every file that areaframe writes, replaces or deletes goes through here, under one rule: a file that we did not
 * write as it now stands is never lost without a copy, unless the user named it with --out and it is no input.
 */
import * as fs from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import { AreaframeError, cancelledError } from "@areaframe/base";
import { fileError, openFile, stampOf } from "./files.ts";

/** Why a file may be lost. With neither reason, only one that is empty or that this process wrote may be. */
export interface Leave {
  /** The user named it with --out, and it is no input. */
  isNamed?: boolean;
  /** Whether an earlier run wrote it as it now stands. It is asked only if there is such a file. */
  isOurs?(): boolean;
}

type Piece = string | Uint8Array;

/** The stamp of each file that this process wrote, by its full path. */
const written = new Map<string, string | null>();

const bytesCompared = 2 ** 22;
const mostLinks = 40;
const stopSignals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export const draftName = /^\.[0-9a-f-]{36}\.partial$/;

export function guarded<Value>(path: string, action: () => Value): Value {
  try {
    return action();
  } catch (cause) {
    throw fileError("write", path, cause);
  }
}

/** Where a path leads, even if nothing is there yet. */
function targetOf(path: string): string {
  let target = path;
  for (let links = 0; fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink(); links++) {
    if (links === mostLinks) throw Object.assign(new Error(), { code: "ELOOP" });
    target = resolve(fs.realpathSync.native(dirname(target)), fs.readlinkSync(target));
  }
  return target;
}

function draftNameBeside(path: string): string {
  return join(dirname(path), `.${crypto.randomUUID()}.partial`);
}

function haveSameBytes(first: string, second: string): boolean {
  const [a, b] = [openFile(first), openFile(second)];
  if (a.size !== b.size) return false;
  for (let at = 0; at < a.size; at += bytesCompared) {
    if (Buffer.compare(a.read(at, bytesCompared), b.read(at, bytesCompared)) !== 0) return false;
  }
  return true;
}

function mayLose(path: string, { isNamed, isOurs }: Leave): boolean {
  const stamp = stampOf(path);
  if (stamp === null || isNamed || written.get(resolve(path)) === stamp) return true;
  return fs.statSync(path).size === 0 || (isOurs?.() ?? false);
}

/** Copies a file to the first free name of the form "sheet.replaced-1.csv", and returns that name. */
function keepCopy(path: string): string {
  const ending = extname(path);
  for (let number = 1; ; number++) {
    const copy = `${path.slice(0, path.length - ending.length)}.replaced-${number}${ending}`;
    if (fs.lstatSync(copy, { throwIfNoEntry: false })) continue;
    fs.copyFileSync(path, copy, fs.constants.COPYFILE_EXCL);
    return copy;
  }
}

/** Gives a file a hidden name, beside its own where the disk has hard links, and returns it. */
function setAside(path: string): string {
  const aside = draftNameBeside(path);
  try {
    fs.linkSync(path, aside);
  } catch {
    fs.renameSync(path, aside);
  }
  return aside;
}

/** Refuses a path that cannot be written, or that its owner has made read-only. */
export function checkWritable(path: string): void {
  guarded(path, () => {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw Object.assign(new Error(), { code: "EISDIR" });
    // The system would let an administrator pass.
    if (stats && (stats.mode & 0o222) === 0) {
      const message = `Cannot write ${path}: it is read-only. Choose another name, or make it writable.`;
      throw new AreaframeError("input", message, { file: path });
    }
    if (stats) fs.accessSync(path, fs.constants.W_OK);
    if (!stats || stats.isFile()) fs.accessSync(dirname(targetOf(path)), fs.constants.W_OK);
  });
}

/** A file in the making. It takes its place whole or not at all: a reader, or a crash, never meets half of it. */
export class Draft {
  private readonly path: string;
  private readonly target: string;
  /** A device or a pipe is written directly, and has none. */
  private readonly temporary?: string;
  private descriptor?: number;
  /** The copy of what was there, until the file takes its place. */
  private copy?: string;
  /** Another name of the file that was there, while it may have to be put back. */
  private former?: string;
  private isPlaced = false;

  /** The file keeps the permissions of the one that it replaces; failing that, it takes `mode`. */
  constructor(path: string, mode?: number) {
    checkWritable(path);
    const earlier = fs.statSync(path, { throwIfNoEntry: false });
    const isDirect = earlier?.isFile() === false;
    this.path = path;
    this.target = isDirect ? path : targetOf(path);
    if (!isDirect) this.temporary = draftNameBeside(this.target);
    const kept = isDirect ? undefined : (earlier?.mode ?? mode);
    const descriptor = guarded(path, () => fs.openSync(this.temporary ?? path, "w", kept));
    this.descriptor = descriptor;
    try {
      if (kept !== undefined) fs.fchmodSync(descriptor, kept & 0o777);
      if (earlier?.isFile())
        fs.fchownSync(descriptor, process.getuid?.() === 0 ? earlier.uid : -1, earlier.gid);
    } catch {
      // Some disks have no permissions, and a user may not belong to the file's group.
    }
  }

  write(piece: Piece): void {
    guarded(this.path, () => fs.writeFileSync(this.descriptor as number, piece));
  }

  /** Puts the file in its place, and returns the copy of what was there, if one had to be kept. */
  commit(leave: Leave): string | undefined {
    const copy = this.finish(leave);
    this.place();
    return copy;
  }

  /** Does all that needs room on the disk. It returns the copy of what is there, if one has to be kept. */
  finish(leave: Leave): string | undefined {
    const { path, temporary } = this;
    if (temporary === undefined) return undefined;
    return guarded(path, () => {
      fs.fsyncSync(this.descriptor as number);
      this.close();
      this.copy = mayLose(path, leave) || haveSameBytes(path, temporary) ? undefined : keepCopy(path);
      return this.copy;
    });
  }

  /** Puts a finished file in its place. With `mayUndo`, what was there can be put back until `dispose`. */
  place(mayUndo = false): void {
    const { path, target, temporary } = this;
    if (temporary === undefined) return;
    guarded(path, () => {
      if (mayUndo && fs.existsSync(target)) this.former = setAside(target);
      fs.renameSync(temporary, target);
      this.isPlaced = true;
      written.set(resolve(path), stampOf(path));
    });
  }

  /** Puts back what was there before `place`, whether or not that succeeded. */
  undo(): void {
    try {
      if (this.former) fs.renameSync(this.former, this.target);
      else if (this.isPlaced) fs.rmSync(this.target);
      this.isPlaced = false;
    } catch {
      // What was there must not go with the draft.
      if (this.isPlaced || !fs.existsSync(this.target)) this.former = undefined;
    }
  }

  /** Call it however the writing ends. */
  dispose(): void {
    this.close();
    for (const file of [this.temporary, this.former, !this.isPlaced && this.copy])
      if (file) fs.rmSync(file, { force: true });
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

function piecesOf(contents: Piece | Iterable<Piece>): Iterable<Piece> {
  return typeof contents === "string" || contents instanceof Uint8Array ? [contents] : contents;
}

/** Writes a file, following a link. It returns the copy of what was there, if one had to be kept. */
export function saveFile(
  path: string,
  contents: Piece | Iterable<Piece>,
  leave: Leave = {},
): string | undefined {
  const draft = new Draft(path);
  try {
    for (const piece of piecesOf(contents)) draft.write(piece);
    return draft.commit(leave);
  } finally {
    draft.dispose();
  }
}

export interface FileToSave {
  path: string;
  contents: Piece | Iterable<Piece>;
  leave?: Leave;
}

/** A signal is heard only between turns of the event loop. */
const millisecondsDeaf = 50;

/**
 * Writes several files, of which all take their places or none does. A failure or a signal to stop leaves the
 * folders as they were. It returns the copies of the files that had to be kept.
 */
export async function saveFiles(files: readonly FileToSave[]): Promise<string[]> {
  const drafts: Draft[] = [];
  let signal: NodeJS.Signals | undefined;
  const note = (name: NodeJS.Signals): void => {
    signal = name;
  };
  let listened = performance.now();
  const listen = async (): Promise<void> => {
    // The first turn may already be past the point at which signals are heard.
    for (let turn = 0; turn < 2; turn++) await new Promise(setImmediate);
    if (signal) throw cancelledError();
    listened = performance.now();
  };
  const isOthersToHandle = new Set(stopSignals.filter((name) => process.listenerCount(name) > 0));
  for (const name of stopSignals) process.on(name, note);
  try {
    for (const { path, contents } of files) {
      const draft = new Draft(path);
      drafts.push(draft);
      for (const piece of piecesOf(contents)) {
        draft.write(piece);
        if (performance.now() - listened > millisecondsDeaf) await listen();
      }
    }
    const copies = drafts.flatMap((draft, i) => draft.finish(files[i].leave ?? {}) ?? []);
    await listen();
    placeAll(drafts);
    return copies;
  } finally {
    for (const draft of drafts) draft.dispose();
    for (const name of stopSignals) process.off(name, note);
    if (signal && !isOthersToHandle.has(signal as (typeof stopSignals)[number]))
      process.kill(process.pid, signal);
  }
}

function placeAll(drafts: readonly Draft[]): void {
  try {
    for (const draft of drafts) draft.place(draft !== drafts.at(-1));
  } catch (error) {
    for (const draft of drafts.toReversed()) draft.undo();
    throw error;
  }
}

/** Deletes a file, and returns the copy of it, if one had to be kept. A link stays if it led to a file of ours. */
export function removeFile(path: string, leave: Leave = {}): string | undefined {
  return guarded(path, () => {
    if (stampOf(path) === null) return undefined;
    const copy = mayLose(path, leave) ? undefined : keepCopy(path);
    fs.rmSync(copy ? path : targetOf(path));
    return copy;
  });
}

/** Moves a file, and returns the copy of the one whose place it took, if one had to be kept. */
export function moveFile(from: string, to: string): string | undefined {
  return guarded(to, () => {
    const copy = mayLose(to, {}) || haveSameBytes(from, to) ? undefined : keepCopy(to);
    fs.renameSync(from, to);
    return copy;
  });
}

/** Writes files that users may go on to edit. If one there already differs, nothing is written. */
export function saveTemplates(folder: string, files: readonly { name: string; bytes: Uint8Array }[]): void {
  const lacking = files.filter(({ name, bytes }) => {
    const file = join(folder, name);
    if (!fs.existsSync(file)) return true;
    if (stampOf(file) && Buffer.compare(openFile(file).read(0, bytes.length + 1), bytes) === 0) return false;
    throw new AreaframeError("usage", `${file} exists, and would be lost. Choose another folder.`, { file });
  });
  for (const { name, bytes } of lacking) {
    const file = join(folder, name);
    try {
      fs.mkdirSync(dirname(file), { recursive: true });
    } catch {
      throw new AreaframeError("usage", `Cannot make the folder ${dirname(file)}. Choose another.`, { file });
    }
    saveFile(file, bytes);
  }
}
