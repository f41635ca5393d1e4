export { openFile, writeFileAtomically } from "./files.ts";
export { type NodeHostSettings, runJobOnNode } from "./run-on-node.ts";
