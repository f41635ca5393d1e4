import { libraryEntries } from "./library-entries.ts";

/** The files of dist/ that Node starts or imports by name, and their sources. */
export const nodeEntries: Record<string, string> = {
  cli: "apps/cli/src/main.ts",
  ...libraryEntries,
  "job-thread": "packages/runner/src/pool/job-thread.ts",
};
