import type { BuildOptions } from "esbuild";
import manifest from "../package.json" with { type: "json" };

/** What every bundle for Node has in common. */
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
} satisfies BuildOptions;
