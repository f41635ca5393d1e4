/** `areaframe` for runtimes other than Node, where it shares the command's chunks. */
import { build } from "esbuild";
import { libraryEntries } from "./library-entries.ts";

export async function bundleLibrary(): Promise<void> {
  for (const runtime of ["browser", "workerd"]) {
    await build({
      entryPoints: [libraryEntries.index],
      outdir: `dist/${runtime}`,
      bundle: true,
      splitting: true,
      minify: true,
      format: "esm",
      platform: "browser",
      conditions: [runtime, "module"],
      target: "es2022",
      loader: { ".wasm": "copy" },
      logLevel: "warning",
    });
  }
}
