import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { AreaframeError } from "@areaframe/base";
import { isSameFile, stampOf } from "../files.ts";
import { draftName, guarded, type Leave, moveFile, saveFile } from "../saving.ts";
import { DerivedFiles } from "./derived-files.ts";
import { type FolderLock, lockFolder } from "./folder-lock.ts";
import type { Input } from "./input-digests.ts";
import { sha256 } from "./plain-data.ts";
import { type BatchJob, batchFormat, folderEntries, readIndex, readJson, resultPath } from "./read-folder.ts";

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

export interface FolderUse {
  /** The full paths that the batch reads. */
  inputs: readonly string[];
  onWarning?(message: string): void;
}

/**
 * The one run that may change a batch folder. Whenever it is killed, results/ holds only whole results,
 * each vouched for by its provenance; and no result is ever deleted or written over.
 */
export class FolderWriter {
  readonly path: string;
  readonly derived: DerivedFiles;
  private readonly lock: FolderLock;
  private readonly use: FolderUse;

  private constructor(path: string, lock: FolderLock, use: FolderUse) {
    this.path = path;
    this.lock = lock;
    this.use = use;
    this.derived = new DerivedFiles(path, lock, use.inputs, (file, copy) => this.noteCopy(file, copy));
  }

  static async open(path: string, use: FolderUse): Promise<FolderWriter> {
    if (!readIndex(path) && !existsSync(join(path, folderEntries.provenance))) refuseOthersFiles(path);
    // provenance/ comes first, as it marks the folder as a batch's.
    const folders = [folderEntries.provenance, folderEntries.results].map((name) => join(path, name));
    guarded(path, () => folders.map((folder) => mkdirSync(folder, { recursive: true })));
    const writer = new FolderWriter(path, await lockFolder(path), use);
    for (const folder of [path, ...folders]) {
      const halfWritten = readdirSync(folder).filter((name) => draftName.test(name));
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
    this.change(kept, () =>
      this.noteCopy(resultPath(this.path, id), moveFile(kept, resultPath(this.path, id))),
    );
    return true;
  }

  /**
   * Moves every other result to superseded/, and returns where each one went and whether it was as we wrote it.
   * A file of the user's own stays if a line reads it, and no line, of the ids `made`, needs its place.
   */
  keepOnly(
    ids: ReadonlySet<string>,
    made: ReadonlySet<string>,
  ): { id: string; path: string; isOurs: boolean }[] {
    return readdirSync(join(this.path, folderEntries.results), { withFileTypes: true })
      .filter((entry) => entry.isFile() && entry.name.endsWith(".json"))
      .map(({ name }) => name.slice(0, -".json".length))
      .filter((id) => !ids.has(id.normalize()))
      .flatMap((id) => {
        const current = resultPath(this.path, id);
        return this.change(current, () => {
          const digest = sha256(readFileSync(current));
          const isOurs = digest === this.provenanceOf(id)?.sha256;
          if (
            !isOurs &&
            !made.has(id.normalize()) &&
            this.use.inputs.some((input) => isSameFile(current, input))
          )
            return [];
          const path = this.supersededPath(id, digest);
          mkdirSync(join(this.path, folderEntries.superseded), { recursive: true });
          this.noteCopy(path, moveFile(current, path));
          return { id, path, isOurs };
        });
      });
  }

  /** The provenance is written first, so that a sample which anyone could have seen has its seed on record. */
  save(id: string, json: string, madeFrom: Omit<Provenance, "sha256">): void {
    const provenance: Provenance = { ...madeFrom, sha256: sha256(json) };
    const path = this.provenancePath(id);
    this.write(path, jsonText(provenance), {
      isOurs: () => isRecordOfOurs(path, ["request", "version", "inputs", "seed", "sha256"]),
    });
    // A result that came out the same as before needs no second copy.
    if (!this.restore(id, provenance)) this.write(resultPath(this.path, id), json);
  }

  writeIndex(jobs: readonly BatchJob[]): void {
    const path = join(this.path, folderEntries.index);
    this.write(path, jsonText({ format: batchFormat, jobs }), {
      isOurs: () => isRecordOfOurs(path, ["format", "jobs"]),
    });
  }

  private noteCopy(path: string, copy?: string): void {
    if (copy) this.use.onWarning?.(`${path} was not as the batch wrote it, so it is kept as ${copy}.`);
  }

  private provenancePath(id: string): string {
    return join(this.path, folderEntries.provenance, `${id}.json`);
  }

  private supersededPath(id: string, digest: string): string {
    return join(this.path, folderEntries.superseded, `${id}.${digest.slice(0, 12)}.json`);
  }

  private write(path: string, contents: string, leave?: Leave): void {
    this.lock.assertHeld();
    this.noteCopy(path, saveFile(path, contents, leave));
  }

  private change<Value>(path: string, action: () => Value): Value {
    this.lock.assertHeld();
    return guarded(path, action);
  }
}

function jsonText(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** Whether a file has the layout of the batch's own records, and no field but these. */
function isRecordOfOurs(path: string, fields: readonly string[]): boolean {
  const record = readJson<object>(path);
  if (!record || !Object.keys(record).every((field) => fields.includes(field))) return false;
  return jsonText(record) === readFileSync(path, "utf8");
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
