/** Bundles the workspaces into dist/, which is what the published package runs. */
import { rmSync } from "node:fs";
import { bundleCommand } from "./bundle-command.ts";
import { bundleLibrary } from "./bundle-library.ts";
import { bundleForNode } from "./bundle-node.ts";
import { bundleWorker } from "./bundle-worker.ts";
import { writeDeclarations } from "./declarations.ts";
import { writeLibraryEntries } from "./library-entries.ts";

rmSync("dist", { recursive: true, force: true });
writeLibraryEntries();

await bundleForNode();
await bundleCommand();
await bundleWorker();
await bundleLibrary();
writeDeclarations();
