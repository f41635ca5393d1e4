import { createHash } from "node:crypto";
import { mkdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { fileError, isSameFile, openFile, stampOf } from "../files.ts";
import { Draft, removeFile, saveFile } from "../saving.ts";
import type { FolderLock } from "./folder-lock.ts";
import { folderEntries, readJson } from "./read-folder.ts";

interface Entry {
  /** The digest of the file as it was written. */
  sha256: string;
  /** For a layer: the job, and the digest of the result that it shows. */
  id?: string;
  result?: string;
}

/** No job's id starts with a dot. */
const recordName = join(folderEntries.provenance, ".derived");
const derivedName = /^(?:combined(?:-\d+)?\.csv|layers\/[^/\\]+\.(?:geojson|kml|tif|tif\.aux\.xml))$/;
const bytesAtOnce = 2 ** 22;

export async function digestOfPieces(pieces: Iterable<string | Uint8Array>): Promise<string> {
  const hash = createHash("sha256");
  for (const piece of pieces) {
    hash.update(piece);
    // Lets the folder's lock be renewed.
    await setImmediate();
  }
  return hash.digest("hex");
}

function* piecesOf(path: string): Iterable<Uint8Array> {
  const source = openFile(path);
  for (let at = 0; at < source.size; at += bytesAtOnce) yield source.read(at, bytesAtOnce);
}

/**
 * The files that a batch makes from its results: the combined table and the layers. Users open and edit these,
 * so each one's digest is recorded, and one that a line of the batch reads is never touched.
 */
export class DerivedFiles {
  readonly entries: Map<string, Entry>;
  private readonly folder: string;
  private readonly lock: FolderLock;
  private readonly inputs: readonly string[];
  private readonly onCopy: (path: string, copy?: string) => void;
  /** The permissions of the files that were removed, for those that take their place. */
  private readonly modes = new Map<string, number>();

  constructor(
    folder: string,
    lock: FolderLock,
    inputs: readonly string[],
    onCopy: (path: string, copy?: string) => void,
  ) {
    this.folder = folder;
    this.lock = lock;
    this.inputs = inputs;
    this.onCopy = onCopy;
    const recorded = Object.entries(readJson<Record<string, Entry>>(join(folder, recordName)) ?? {});
    this.entries = new Map(
      recorded.filter(([name, entry]) => derivedName.test(name) && entry) as [string, Entry][],
    );
  }

  exists(name: string): boolean {
    return stampOf(join(this.folder, name)) !== null;
  }

  isInput(name: string): boolean {
    return this.exists(name) && this.inputs.some((input) => isSameFile(join(this.folder, name), input));
  }

  async remove(name: string): Promise<void> {
    if (!this.exists(name) || this.isInput(name)) return;
    const path = join(this.folder, name);
    const isOurs = await this.isAsWritten(name);
    this.modes.set(name, statSync(path).mode | 0o200);
    this.lock.assertHeld();
    this.onCopy(path, removeFile(path, { isOurs: () => isOurs }));
  }

  /** Writes a file in pieces, as it may be larger than memory. */
  async write(
    name: string,
    pieces: Iterable<string | Uint8Array>,
    origin: Omit<Entry, "sha256"> = {},
  ): Promise<void> {
    const path = join(this.folder, name);
    this.lock.assertHeld();
    try {
      mkdirSync(dirname(path), { recursive: true });
    } catch (cause) {
      throw fileError("write", path, cause);
    }
    const draft = new Draft(path, this.modes.get(name));
    function* copied(): Iterable<string | Uint8Array> {
      for (const piece of pieces) {
        draft.write(piece);
        yield piece;
      }
    }
    try {
      const sha256 = await digestOfPieces(copied());
      const isOurs = await this.isAsWritten(name);
      this.lock.assertHeld();
      this.entries.set(name, { sha256, ...origin });
      const record = `${JSON.stringify(Object.fromEntries(this.entries), null, 2)}\n`;
      saveFile(join(this.folder, recordName), record, { isOurs: () => true });
      this.onCopy(path, draft.commit({ isOurs: () => isOurs }));
    } finally {
      draft.dispose();
    }
  }

  private async isAsWritten(name: string): Promise<boolean> {
    const recorded = this.entries.get(name)?.sha256;
    return (
      recorded !== undefined &&
      this.exists(name) &&
      recorded === (await digestOfPieces(piecesOf(join(this.folder, name))))
    );
  }
}
