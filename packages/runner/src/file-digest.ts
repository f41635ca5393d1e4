import { createHash } from "node:crypto";
import { createReadStream, statSync } from "node:fs";
import { AreaframeError } from "@areaframe/base";
import type { Host } from "@areaframe/jobs/framework/host";
import { fileError, stampOf } from "./files.ts";

/** By full path, so that the jobs of a batch digest their map once on each thread. */
const known = new Map<string, { stamp: string; sha256: Promise<string> }>();
const mostKnown = 20_000;

async function digestFile(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(chunk);
  return hash.digest("hex");
}

/** The SHA-256 of the ordinary file at a full path, or else null. It is computed again only if the file changes. */
export async function digestAt(path: string): Promise<string | null> {
  const stamp = stampOf(path);
  if (!stamp) return null;
  const earlier = known.get(path);
  if (earlier?.stamp === stamp) return earlier.sha256;
  const sha256 = digestFile(path).catch((cause) => {
    known.delete(path);
    throw fileError("read", path, cause);
  });
  if (known.size >= mostKnown) known.clear();
  known.set(path, { stamp, sha256 });
  return sha256;
}

/** For `Host.digest`. The file must still be as the job opened it. */
export const digestOpened: NonNullable<Host["digest"]> = async ({ name, path, size, modified }) => {
  const sha256 = await digestAt(path);
  const now = statSync(path, { throwIfNoEntry: false });
  if (sha256 && now?.size === size && now.mtimeMs === modified) return sha256;
  throw new AreaframeError("input", `${name} changed while it was being read. Run the job again.`, {
    file: name,
  });
};
