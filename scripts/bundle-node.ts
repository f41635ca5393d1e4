/** The bundles that Node runs: ES modules in shared chunks, and the command again as one script that starts sooner. */
import { writeFileSync } from "node:fs";
import { type BuildOptions, build, type Plugin } from "esbuild";
import manifest from "../package.json" with { type: "json" };
import { nodeEntries } from "./node-entries.ts";

const forNode = {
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

/** Ink awaits as it loads, which a script cannot do. bin/areaframe.js starts the dashboard from the modules. */
const withoutDashboard: Plugin = {
  name: "without-dashboard",
  setup(bundler): void {
    bundler.onResolve({ filter: /\/dashboard\/start\.tsx$/ }, ({ path }) => ({ path, external: true }));
  },
};

/** Large libraries and tables that few runs need. Of each, we import the default or some names, but not both. */
const setApart =
  /^(sql\.js\/dist\/.*|us-atlas\/.*|linkedom\/worker|@observablehq\/plot|proj4|#crs-tables\/.*|clipper2-ts|hucre\/xlsx)$/;

/** Gives each of those a file of its own, so that other runs need not read it. */
function librariesApart(): Plugin {
  const builds = new Map<string, Promise<unknown>>();
  return {
    name: "libraries-apart",
    setup(bundler): void {
      bundler.onResolve({ filter: setApart }, async ({ path, resolveDir }) => {
        const file = `library-${path.replace(/^\W/, "").replace(/\W+/g, "-")}.cjs`;
        const contents = `import * as all from "${path}"; module.exports = Reflect.get(all, "default") ?? all;`;
        const options = { stdin: { contents, resolveDir }, outfile: `dist/${file}` };
        if (!builds.has(file)) builds.set(file, build({ ...forNode, ...options, format: "cjs" }));
        await builds.get(file);
        return { path: `./${file}`, external: true };
      });
    },
  };
}

/** esbuild leaves other characters in regular expressions, and one of them doubles the memory of the whole text. */
function inAscii(code: string): string {
  return code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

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
  // The script's value is a function, which bin/code-cache.js calls.
  const { outputFiles } = await build({
    ...forNode,
    entryPoints: [nodeEntries.cli],
    write: false,
    format: "cjs",
    // Code from V8's cache cannot call import().
    supported: { "dynamic-import": false },
    define: { ...forNode.define, "import.meta.url": "__bundleUrl" },
    banner: { js: '(function(require,__bundleUrl){"use strict";' },
    footer: { js: "})" },
    plugins: [withoutDashboard, librariesApart()],
  });
  writeFileSync("dist/command.cjs", inAscii(outputFiles[0].text));
}
