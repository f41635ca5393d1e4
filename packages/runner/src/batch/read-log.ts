import { resolve } from "node:path";
import { AreaframeError, type Source } from "@areaframe/base";
import type { Network } from "@areaframe/base/remote";
import { openFile, stampOf } from "../files.ts";
import { nodeNetwork } from "../network.ts";
import { expandPath, isWildcard, matchesOf } from "../wildcards.ts";
import { sha256 } from "./plain-data.ts";
import { type RemoteName, remoteRead } from "./remote-inputs.ts";

/** A file that a job asked for: the one at `path`, or the one called `sidecar` beside it. */
export interface FileName extends Partial<RemoteName> {
  path: string;
  sidecar?: string;
  /** Set where `path` is a wildcard. What the job depends on is then the list of its matches. */
  isWildcard?: true;
}

export interface Read extends FileName {
  /** The file's `stampOf` just before it was read, a wildcard's `listingOf`, or a remote file's `remoteStamp`; `null` if there was no such file. */
  stamp: string | null;
}

/** A digest of the names that a wildcard matches. */
export async function listingOf(wildcard: string, folder: string): Promise<string> {
  return sha256(JSON.stringify(await matchesOf(wildcard, folder)));
}

/** Opens files for a job, and notes each one that it asks for, even a sidecar that is not there. */
export class ReadLog {
  readonly reads: Read[] = [];
  private readonly folder: string;
  /** A file that is opened again by its full path keeps the name it was given, so that a project can move. */
  private readonly names = new Map<string, string>();

  constructor(folder: string) {
    this.folder = folder;
  }

  readonly open = (path: string): Source => {
    const fullPath = resolve(this.folder, path);
    const stamp = stampOf(fullPath);
    this.reads.push({ path: path === fullPath ? (this.names.get(path) ?? path) : path, stamp });
    const source = openFile(path, this.folder);
    if (stamp !== null) return this.watched(source);
    const message = `${path} is not an ordinary file, and a batch must be able to read it again. Save it as a file.`;
    throw new AreaframeError("input", message, { file: path });
  };

  readonly network: Network = {
    ...nodeNetwork,
    onOpen: (address, found) => this.reads.push(remoteRead(address, found)),
  };

  readonly expand = async (path: string): Promise<string[]> => {
    if (isWildcard(path, this.folder))
      this.reads.push({ path, isWildcard: true, stamp: await listingOf(path, this.folder) });
    return expandPath(path, this.folder);
  };

  private watched(source: Source): Source {
    const fullPath = resolve(this.folder, source.name);
    const path = this.names.get(fullPath) ?? source.name;
    this.names.set(fullPath, path);
    return {
      ...source,
      sibling: (sidecar) => {
        const found = source.sibling(sidecar);
        this.reads.push({ path, sidecar, stamp: found ? stampOf(resolve(this.folder, found.name)) : null });
        return found && this.watched(found);
      },
    };
  }
}
