/** How a batch knows a file at an address again: by its ETag, and with no secret in its folder. */
import {
  addressesLike,
  isAddress,
  type RemoteReference,
  shownAddress,
  unsignedAddress,
} from "@areaframe/base";
import { Web } from "@areaframe/base/remote";
import { versionOf } from "@areaframe/jobs/framework/digest";
import { nodeNetwork } from "../network.ts";
import { sha256 } from "./plain-data.ts";

export interface RemoteName {
  /** A digest of the unsigned address, which tells apart those that are shown alike. */
  address: string;
  /** Set where the server gives neither an ETag nor a date, so that no later run can tell that the file is the same. */
  isUnversioned: true;
}

function keyOf(address: string): string {
  return sha256(unsignedAddress(address).replace(/#.*/s, ""));
}

/** A digest of a remote file's size and version. Saved folders hold it, so how it is made may never change. */
function remoteStamp(found: RemoteReference | undefined): string | null {
  return found ? sha256(JSON.stringify([found.size, versionOf(found)])) : null;
}

export function remoteRead(
  address: string,
  found: RemoteReference | undefined,
): Partial<RemoteName> & { path: string; stamp: string | null } {
  return {
    path: shownAddress(new URL(address).href).replace(/#.*/s, ""),
    address: keyOf(address),
    ...(found && !found.etag && !found.lastModified && { isUnversioned: true }),
    stamp: remoteStamp(found),
  };
}

/** Asks servers for the versions of their files, one byte of each. */
export class RemoteStamps {
  private readonly given: string[];
  private readonly signal?: AbortSignal;
  private web: Web;

  constructor(paths: Iterable<string>, signal?: AbortSignal) {
    // An address may follow a name, as in before=https://….
    this.given = [...new Set(paths)].map((path) => path.replace(/^[^=/]*=/, "")).filter(isAddress);
    this.signal = signal;
    this.web = new Web(nodeNetwork, { signal });
  }

  /** Whether a file has this stamp. An answer serves the whole run, but one that differs is asked for anew. */
  async isStill(name: { path: string; address?: string }, stamp: string | null): Promise<boolean> {
    const address = addressesLike(name.path, this.given).find((own) => keyOf(own) === name.address);
    if (!address) return false;
    const { web } = this;
    if ((await stampAt(web, address, stamp === null)) === stamp) return true;
    if (web === this.web) this.web = new Web(nodeNetwork, { signal: this.signal });
    return (await stampAt(this.web, address, stamp === null)) === stamp;
  }
}

/** Undefined if the server cannot tell. */
async function stampAt(web: Web, address: string, mayBeAbsent: boolean): Promise<string | null | undefined> {
  await web.prefetch(address, "version");
  try {
    const source = mayBeAbsent ? web.find(address, "version") : web.open(address, "version");
    return remoteStamp(source?.reference as RemoteReference | undefined);
  } catch {
    return undefined;
  }
}
