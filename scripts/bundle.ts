/** Bundles the workspaces into dist/, which is what the published package runs. */
import { rmSync } from "node:fs";
import { build } from "esbuild";
import manifest from "../package.json" with { type: "json" };
import { bundleLibrary } from "./bundle-library.ts";
import { bundleWorker } from "./bundle-worker.ts";
import { writeDeclarations } from "./declarations.ts";
import { writeLibraryEntries } from "./library-entries.ts";
import { nodeEntries } from "./node-entries.ts";

rmSync("dist", { recursive: true, force: true });
writeLibraryEntries();

await build({
  entryPoints: nodeEntries,
  outdir: "dist",
  // Chunks lie beside the entries, so that any of them finds a worker at "./name.js".
  chunkNames: "chunk-[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  mainFields: ["module", "main"],
  minifySyntax: true,
  minifyWhitespace: true,
  // zod is a dependency for its types alone: bundled, it loads several times faster.
  external: Object.keys(manifest.dependencies).filter((name) => name !== "zod"),
  alias: { "react-devtools-core": "./scripts/empty-module.ts" },
  define: { "process.env.NODE_ENV": '"production"' },
  banner: {
    js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);',
  },
  logLevel: "warning",
});

await bundleWorker();
await bundleLibrary();
writeDeclarations();
