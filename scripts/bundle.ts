/** Bundles the workspaces into dist/, which is what the published package runs. */
import { mkdirSync, rmSync } from "node:fs";
import { bundleCommand } from "./bundle-command.ts";
import { bundleLibrary } from "./bundle-library.ts";
import { bundleForNode } from "./bundle-node.ts";
import { bundleWorker } from "./bundle-worker.ts";
import { writeDeclarations } from "./declarations.ts";
import { writeLibraryEntries } from "./library-entries.ts";
import { writeNotices } from "./notices/write.ts";

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
writeLibraryEntries();

await Promise.all([bundleForNode(), bundleCommand(), bundleWorker(), bundleLibrary(), writeDeclarations()]);
writeNotices();
