import { dirname, join, resolve } from "node:path";
import { AreaframeError } from "@areaframe/base";
import { digestAt } from "../file-digest.ts";
import { openFile, stampOf } from "../files.ts";
import { type FileName, listingOf, type Read } from "./read-log.ts";
import { RemoteStamps } from "./remote-inputs.ts";

/** A file that a result depends on. `sha256` is `null` if it depends on there being no such file. */
export interface Input extends FileName {
  sha256: string | null;
}

export function nameOfInput({ path, sidecar }: FileName): string {
  return sidecar === undefined ? path : join(dirname(path), sidecar);
}

/** Digests the contents of input files, each one once for as long as it stays unchanged. */
export class InputDigests {
  private readonly remote: RemoteStamps;

  /** `paths` are those that a batch's lines name. Only they hold the passwords and signatures of its addresses. */
  constructor(paths: Iterable<string> = [], signal?: AbortSignal) {
    this.remote = new RemoteStamps(paths, signal);
  }

  /** The contents of what a job read. It throws if a file has changed since then. */
  async ofReads(reads: readonly Read[], folder: string): Promise<Input[]> {
    const inputs: Input[] = [];
    for (const { stamp, ...name } of new Map(reads.map((read) => [JSON.stringify(read), read])).values()) {
      if (name.isWildcard || name.address) {
        inputs.push({ ...name, sha256: stamp });
        continue;
      }
      const fullPath = locate(name, folder);
      inputs.push({ ...name, sha256: await this.digest(fullPath) });
      if ((fullPath && stampOf(fullPath)) === stamp) continue;
      const file = nameOfInput(name);
      const message = `${file} changed while it was being read. Run the batch again.`;
      throw new AreaframeError("input", message, { file });
    }
    return inputs;
  }

  /** The first of these inputs whose contents are different here and now, or cannot be read. */
  async findChanged(inputs: readonly Input[], folder: string): Promise<Input | undefined> {
    for (const input of inputs.filter(({ address }) => !address)) {
      const now = input.isWildcard ? listingOf(input.path, folder) : this.digest(locate(input, folder));
      if ((await now.catch(() => undefined)) !== input.sha256) return input;
    }
    const remote = inputs.filter(({ address }) => address);
    const areSame = await Promise.all(remote.map((input) => this.remote.isStill(input, input.sha256)));
    return remote[areSame.indexOf(false)];
  }

  private async digest(fullPath: string | null): Promise<string | null> {
    return fullPath && digestAt(fullPath);
  }
}

function locate({ path, sidecar }: FileName, folder: string): string | null {
  if (sidecar === undefined) return resolve(folder, path);
  const found = stampOf(resolve(folder, path)) && openFile(path, folder).sibling(sidecar);
  return found ? resolve(folder, found.name) : null;
}
