/** The command and the threads that help a job, as scripts, which start sooner than modules. */
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Plugin } from "esbuild";
import { librariesApart } from "./libraries-apart.ts";
import { nodeEntries } from "./node-entries.ts";
import { forNode } from "./node-options.ts";
import { build } from "./recorded-build.ts";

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

/** esbuild leaves other characters in regular expressions, and one of them doubles the memory of the whole text. */
function inAscii(code: string): string {
  return code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** The script's value is a function, which bin/code-cache.js calls. */
async function writeCommand(plugins: Plugin[]): Promise<void> {
  const [code] = await build({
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
  writeFileSync("dist/command.cjs", inAscii(code));
}

export async function bundleCommand(): Promise<void> {
  const plugins = [withoutDashboard, withoutSubprocesses, librariesApart];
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
