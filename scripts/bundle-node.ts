/** The ES modules that Node runs, in shared chunks: the library, the pool's threads and the dashboard. */
import { librariesApart } from "./libraries-apart.ts";
import { nodeEntries } from "./node-entries.ts";
import { forNode } from "./node-options.ts";
import { build } from "./recorded-build.ts";

export async function bundleForNode(): Promise<void> {
  await build({
    ...forNode,
    entryPoints: nodeEntries,
    outdir: "dist",
    // Chunks lie beside the entries, so that any of them finds a worker at "./name.js".
    chunkNames: "chunk-[name]-[hash]",
    splitting: true,
    format: "esm",
    plugins: [librariesApart],
    banner: {
      js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);',
    },
  });
}
