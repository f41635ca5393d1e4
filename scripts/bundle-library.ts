/** `areaframe` for runtimes other than Node. A chunk is named by its contents, so the two share all that they can. */
import { libraryEntries } from "./library-entries.ts";
import { build } from "./recorded-build.ts";

export async function bundleLibrary(): Promise<void> {
  for (const runtime of ["browser", "workerd"]) {
    await build({
      entryPoints: { [runtime]: libraryEntries.index },
      outdir: "dist/web",
      bundle: true,
      splitting: true,
      minify: true,
      format: "esm",
      platform: "browser",
      conditions: [runtime, "module"],
      target: "es2022",
      loader: { ".wasm": "copy" },
    });
  }
}
