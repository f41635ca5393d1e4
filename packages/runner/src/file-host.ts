import type { Host } from "@areaframe/jobs/framework/host";
import { openFile } from "./files.ts";
import { nodeNetwork } from "./network.ts";
import { expandPath } from "./wildcards.ts";

/** What a job's host needs to read the files here and at addresses; relative paths start at `folder`. */
export function fileHost(folder?: string): Pick<Host, "open" | "expand" | "digest" | "network"> {
  return {
    open: (path) => openFile(path, folder),
    network: nodeNetwork,
    expand: (path) => expandPath(path, folder),
    digest: async (reference) => (await import("./file-digest.ts")).digestOpened(reference),
  };
}
