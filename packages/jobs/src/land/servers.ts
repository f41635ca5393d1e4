import type { Source, Warn } from "@areaframe/base";
import type { JobContext } from "../framework/context.ts";

/** Says what the servers of a map's files, once those have been opened, left unknown. */
export function warnOfServers({ web }: JobContext, sources: readonly Source[], warn: Warn): void {
  const hidden = sources.find((source) => web?.hasHiddenSidecars(source));
  if (hidden) {
    const message = `The files beside ${hidden.name} could not be looked for: a signature, or the addresses allowed here, may cover that file alone. If it has any, such as an .aux.xml or a .msk, their nodata, mask, names and coordinate system were not used.`;
    warn("sidecars-refused", message);
  }
  const bare = sources.find(
    ({ reference: own }) => "address" in own && !own.bytes && !own.etag && !own.lastModified,
  );
  if (bare) {
    const message = `The server of ${bare.name} gives neither an ETag nor a date, so only a change in the file's size would show that it was replaced, during this job or after it. If it may be, download it.`;
    warn("no-etag", message);
  }
}
