import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { AreaframeError } from "@areaframe/base";
import { fileError, writeFileAtomically } from "../files.ts";
import { type FolderLock, lockFolder } from "./folder-lock.ts";
import type { Input } from "./input-digests.ts";
import { sha256 } from "./plain-data.ts";
import { type BatchJob, batchFormat, folderEntries, readIndex, readJson, resultPath } from "./read-folder.ts";
import { stampOf } from "./read-log.ts";

/** What the latest result of a job was made from. It outlives failures and the removal of the job's line. */
export interface Provenance {
  /** See `BatchLine.request`. */
  request: string;
  version: string;
  inputs: Input[];
  /** The seed that areaframe chose, for a draw that was given none. */
  seed?: number;
  /** The digest of the result file. */
  sha256: string;
}

/**
 * The one run that may change a batch folder. Whenever it is killed, results/ holds only whole results,
 * each vouched for by its provenance; and no result is ever deleted or written over.
 */
export class FolderWriter {
  readonly path: string;
  private readonly lock: FolderLock;

  private constructor(path: string, lock: FolderLock) {
    this.path = path;
    this.lock = lock;
  }

  static async open(path: string): Promise<FolderWriter> {
    if (!readIndex(path) && !existsSync(join(path, folderEntries.provenance))) refuseOthersFiles(path);
    // provenance/ comes first, as it marks the folder as a batch's.
    const folders = [folderEntries.provenance, folderEntries.results].map((name) => join(path, name));
    guarded(path, () => folders.map((folder) => mkdirSync(folder, { recursive: true })));
    const writer = new FolderWriter(path, await lockFolder(path));
    for (const folder of [path, ...folders]) {
      const halfWritten = readdirSync(folder).filter((name) => /^\.[0-9a-f-]{36}\.partial$/.test(name));
      for (const name of halfWritten) rmSync(join(folder, name), { force: true });
    }
    return writer;
  }

  close(): void {
    this.lock.release();
  }

  provenanceOf(id: string): Provenance | undefined {
    const read = readJson<Provenance>(this.provenancePath(id));
    const isSound =
      /^[0-9a-f]{64}$/.test(read?.sha256 ?? "") &&
      Array.isArray(read?.inputs) &&
      read.inputs.every((input) => typeof input?.path === "string");
    return isSound ? (read as Provenance) : undefined;
  }

  /** Whether results/ holds the result that this provenance describes. */
  holds(id: string, provenance: Provenance): boolean {
    return digestIfPresent(resultPath(this.path, id)) === provenance.sha256;
  }

  /** Brings back from superseded/ the result that this provenance describes, if it is there. */
  restore(id: string, provenance: Provenance): boolean {
    const kept = this.supersededPath(id, provenance.sha256);
    if (digestIfPresent(kept) !== provenance.sha256) return false;
    this.change(kept, () => renameSync(kept, resultPath(this.path, id)));
    return true;
  }

  /** Moves every other result to superseded/, and returns where each one went. */
  keepOnly(ids: ReadonlySet<string>): { id: string; path: string }[] {
    return readdirSync(join(this.path, folderEntries.results), { withFileTypes: true })
      .filter((entry) => entry.isFile() && entry.name.endsWith(".json"))
      .map(({ name }) => name.slice(0, -".json".length))
      .filter((id) => !ids.has(id.normalize()))
      .map((id) => {
        const current = resultPath(this.path, id);
        return this.change(current, () => {
          const path = this.supersededPath(id, sha256(readFileSync(current)));
          mkdirSync(join(this.path, folderEntries.superseded), { recursive: true });
          renameSync(current, path);
          return { id, path };
        });
      });
  }

  /** The provenance is written first, so that a sample which anyone could have seen has its seed on record. */
  save(id: string, json: string, madeFrom: Omit<Provenance, "sha256">): void {
    const provenance: Provenance = { ...madeFrom, sha256: sha256(json) };
    this.write(this.provenancePath(id), `${JSON.stringify(provenance, null, 2)}\n`);
    // A result that came out the same as before needs no second copy.
    if (!this.restore(id, provenance)) this.write(resultPath(this.path, id), json);
  }

  writeIndex(jobs: readonly BatchJob[]): void {
    const text = `${JSON.stringify({ format: batchFormat, jobs }, null, 2)}\n`;
    this.write(join(this.path, folderEntries.index), text);
  }

  /** Atomic, like every other write, but in pieces: the table may be larger than memory. */
  async writeCombined(pieces: Iterable<string>): Promise<void> {
    const path = join(this.path, folderEntries.combined);
    const temporary = join(this.path, `.${randomUUID()}.partial`);
    await writeFile(temporary, pieces, { flush: true }).catch((cause) => {
      rmSync(temporary, { force: true });
      throw cause.syscall ? fileError("write", path, cause) : cause;
    });
    this.change(path, () => renameSync(temporary, path));
  }

  removeCombined(): void {
    const path = join(this.path, folderEntries.combined);
    this.change(path, () => rmSync(path, { force: true }));
  }

  private provenancePath(id: string): string {
    return join(this.path, folderEntries.provenance, `${id}.json`);
  }

  private supersededPath(id: string, digest: string): string {
    return join(this.path, folderEntries.superseded, `${id}.${digest.slice(0, 12)}.json`);
  }

  private write(path: string, contents: string): void {
    this.lock.assertHeld();
    writeFileAtomically(path, contents);
  }

  private change<Value>(path: string, action: () => Value): Value {
    this.lock.assertHeld();
    return guarded(path, action);
  }
}

function guarded<Value>(path: string, action: () => Value): Value {
  try {
    return action();
  } catch (cause) {
    throw fileError("write", path, cause);
  }
}

function digestIfPresent(path: string): string | undefined {
  try {
    return sha256(readFileSync(path));
  } catch {
    return undefined;
  }
}

function refuseOthersFiles(folder: string): void {
  const stranger = Object.values(folderEntries).find((name) => existsSync(join(folder, name)));
  // Another run may have begun the folder this instant.
  if (stranger && !existsSync(join(folder, folderEntries.provenance))) {
    const message = `${folder} already holds ${stranger}, which no batch wrote. Choose another folder.`;
    throw new AreaframeError("usage", message, { option: "out" });
  }
  if (stampOf(folder))
    throw new AreaframeError("usage", `${folder} is a file. Give a folder.`, { option: "out" });
}
