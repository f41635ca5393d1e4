import type { InputRecord, Source, SourceReference } from "@areaframe/base";
import { digestOf, sha256, versionOf } from "./digest.ts";
import type { Host } from "./host.ts";

/** The files that a job opens, sidecars too, for its result to record. */
export class OpenedFiles {
  private readonly host: Host;
  private readonly files = new Map<string, { option: string; wildcard?: string; source: Source }>();
  private readonly digests = new Map<unknown, Promise<string>>();

  constructor(host: Host) {
    this.host = host;
  }

  /** Notes a file, and returns it such that whatever is found beside it is noted too. */
  note(option: string, source: Source, wildcard?: string): Source {
    const { reference } = source;
    const key = `${option}\n${"address" in reference ? reference.address : source.name}`;
    if (!this.files.has(key)) this.files.set(key, { option, wildcard, source });
    return {
      ...source,
      sibling: (fileName) => {
        const found = source.sibling(fileName);
        return found && this.note(option, found);
      },
    };
  }

  /** The files that `work` is the first to open, as plain data for `note`, with its value. */
  async during<Value>(work: () => Promise<Value>): Promise<[Value, [option: string, SourceReference][]]> {
    const before = this.files.size;
    const value = await work();
    return [
      value,
      [...this.files.values()].slice(before).map(({ option, source }) => [option, source.reference]),
    ];
  }

  /** A file's `digestOf`, which is computed once. */
  digest(source: Source): Promise<string> {
    const { reference } = source;
    const key =
      "address" in reference ? reference.address : "bytes" in reference ? reference.bytes : reference.path;
    if (!this.digests.has(key)) this.digests.set(key, digestOf(source, this.host));
    return this.digests.get(key) as Promise<string>;
  }

  async records(): Promise<InputRecord[]> {
    const records: InputRecord[] = [];
    for (const { option, wildcard, source } of this.files.values()) {
      const { name, size } = source;
      records.push({ option, name, ...(wildcard && { wildcard }), size, ...(await this.marksOf(source)) });
    }
    return records;
  }

  /** No remote file is fetched for its digest, but one that came whole has it too. */
  private async marksOf(source: Source): Promise<Pick<InputRecord, "sha256" | "etag" | "lastModified">> {
    const { reference } = source;
    if (!("address" in reference)) return { sha256: await this.digest(source) };
    return { ...versionOf(reference), ...(reference.bytes && { sha256: await sha256(reference.bytes) }) };
  }
}
