/** The ES modules that Node runs, in shared chunks: the library, the pool's threads and the dashboard. */
import { type BuildOptions, build } from "esbuild";
import manifest from "../package.json" with { type: "json" };
import { nodeEntries } from "./node-entries.ts";

export const forNode = {
  bundle: true,
  platform: "node",
  target: "node20.19",
  mainFields: ["module", "main"],
  minifySyntax: true,
  minifyWhitespace: true,
  // zod is a dependency for its types alone: bundled, it loads several times faster.
  external: Object.keys(manifest.dependencies).filter((name) => name !== "zod"),
  alias: { "react-devtools-core": "./scripts/empty-module.ts" },
  define: { "process.env.NODE_ENV": '"production"' },
  logLevel: "warning",
} satisfies BuildOptions;

export async function bundleForNode(): Promise<void> {
  await build({
    ...forNode,
    entryPoints: nodeEntries,
    outdir: "dist",
    // Chunks lie beside the entries, so that any of them finds a worker at "./name.js".
    chunkNames: "chunk-[name]-[hash]",
    splitting: true,
    format: "esm",
    banner: {
      js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);',
    },
  });
}
