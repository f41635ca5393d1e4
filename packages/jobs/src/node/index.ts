export { openFile, writeFileAtomically } from "./files.ts";
export { JobPool, type PoolJobSettings } from "./pool/job-pool.ts";
export { type NodeHostSettings, runJobOnNode } from "./run-on-node.ts";
