/** The command and the threads that help a job, as scripts, which start sooner than modules. */
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build, type Plugin } from "esbuild";
import { forNode } from "./bundle-node.ts";
import { nodeEntries } from "./node-entries.ts";

const nothing = { path: resolve("scripts/empty-module.ts") };

/** Ink awaits as it loads, which a script cannot do. bin/areaframe.js starts the dashboard from the modules. */
const withoutDashboard: Plugin = {
  name: "without-dashboard",
  setup(bundler): void {
    bundler.onResolve({ filter: /\/dashboard\/start\.tsx$/ }, ({ path }) => ({ path, external: true }));
  },
};

/** commander loads node:child_process for subcommands that are programs of their own, and we have none. */
const withoutSubprocesses: Plugin = {
  name: "without-subprocesses",
  setup(bundler): void {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      /node_modules.commander/.test(importer) ? nothing : undefined,
    );
  },
};

/** Large libraries and tables that few runs need. Of each, we import the default or some names, but not both. */
const setApart =
  /^(sql\.js\/dist\/.*|us-atlas\/.*|linkedom\/worker|@observablehq\/plot|proj4|#crs-tables\/.*|clipper-lib|d3-geo|d3-geo-projection|hucre\/xlsx)$/;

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

/** The script's value is a function, which bin/code-cache.js calls. */
async function writeCommand(plugins: Plugin[]): Promise<void> {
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
    plugins,
  });
  writeFileSync("dist/command.cjs", inAscii(outputFiles[0].text));
}

export async function bundleCommand(): Promise<void> {
  const plugins = [withoutDashboard, withoutSubprocesses, librariesApart()];
  await Promise.all([
    build({
      ...forNode,
      entryPoints: ["packages/runner/src/part-thread.ts"],
      outfile: "dist/part-thread.cjs",
      format: "cjs",
      plugins,
    }),
    writeCommand(plugins),
  ]);
}
