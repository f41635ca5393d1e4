/** The files of dist/ that Node starts or imports by name, and their sources. */
export const nodeEntries: Record<string, string> = {
  cli: "apps/cli/src/main.ts",
  index: "apps/library/src/index.ts",
  node: "apps/library/src/node.ts",
  "job-thread": "packages/runner/src/pool/job-thread.ts",
  "part-thread": "packages/runner/src/part-thread.ts",
};
