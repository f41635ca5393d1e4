/** Large libraries and tables lie in files of their own, which the command and the modules share, and read when needed. */
import { createRequire } from "node:module";
import type { Plugin } from "esbuild";
import { forNode } from "./node-options.ts";
import { build } from "./recorded-build.ts";

/** Of each, we import the default or some names, but not both. */
const setApart =
  /^(sql\.js\/dist\/.*|us-atlas\/.*|linkedom\/worker|@observablehq\/plot|proj4|lerc|#crs-tables\/.*|clipper-lib|d3-geo|d3-geo-projection|hucre\/xlsx)$/;

const require = createRequire(import.meta.url);
const builds = new Map<string, Promise<unknown>>();

/** Bundles a library once, however many ask, and returns its path from within dist/. */
async function writeLibrary(name: string, resolveDir: string): Promise<string> {
  const file = `library-${name.replace(/^\W/, "").replace(/\W+/g, "-")}.cjs`;
  const contents = `import * as all from "${name}"; module.exports = Reflect.get(all, "default") ?? all;`;
  const options = { stdin: { contents, resolveDir }, outfile: `dist/${file}`, minifyIdentifiers: true };
  if (!builds.has(file)) builds.set(file, build({ ...forNode, ...options, format: "cjs" }));
  await builds.get(file);
  return `./${file}`;
}

export const librariesApart: Plugin = {
  name: "libraries-apart",
  setup(bundler): void {
    const namespace = "library";
    const isScript = bundler.initialOptions.format === "cjs";
    bundler.onResolve({ filter: setApart }, async ({ path, resolveDir }) => ({
      path: await writeLibrary(path, resolveDir),
      ...(isScript ? { external: true } : { namespace }),
    }));
    // Node cannot tell the names that such a file exports, so a module imports it through one that lists them.
    bundler.onLoad({ filter: /./, namespace }, ({ path }) => {
      const names = Object.keys(require(`../dist/${path}`)).filter((name) => name !== "default");
      return { contents: `import all from "${path}"; export default all; export const { ${names} } = all;` };
    });
    bundler.onResolve({ filter: /./, namespace }, ({ path }) => ({ path, external: true }));
  },
};
