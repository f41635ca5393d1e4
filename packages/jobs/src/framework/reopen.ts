import { AreaframeError, memorySource, type Source, type SourceReference } from "@areaframe/base";
import type { Host } from "./host.ts";

/** Opens on this thread a source that another one opened first. */
export function reopen(reference: SourceReference, host: Host): Source {
  if ("bytes" in reference) return memorySource(reference);
  const source = host.open?.(reference.path);
  if (source?.size === reference.size) return { ...source, name: reference.name };
  const message = `${reference.name} changed while it was being read. Run the job again.`;
  throw new AreaframeError("input", message, { file: reference.name });
}
