import { AreaframeError, memorySource, type Source, type SourceReference } from "@areaframe/base";
import { Web } from "@areaframe/base/remote";
import type { Host } from "./host.ts";

/** Returns the function that opens on this thread a source that another one opened first. */
export function reopener(
  host: Host,
  web = host.network && new Web(host.network),
): (reference: SourceReference) => Source {
  return (reference) => {
    if ("bytes" in reference && reference.bytes)
      return { ...memorySource({ name: reference.name, bytes: reference.bytes }), reference };
    const source =
      "address" in reference ? web?.reopen(reference) : "path" in reference && host.open?.(reference.path);
    if (source && "size" in reference && source.size === reference.size)
      return { ...source, name: reference.name };
    const message = `${reference.name} changed while it was being read. Run the job again.`;
    throw new AreaframeError("input", message, { file: reference.name });
  };
}
