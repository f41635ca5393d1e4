/** Writes dist/worker/, which wrangler deploys as it is, and the assets that `areaframe serve` shares with it. */
import { isUtf8 } from "node:buffer";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import type { Assets } from "../apps/api/src/assets.ts";
import { examplePaths } from "../apps/api/src/page/examples.ts";
import { build } from "./recorded-build.ts";

async function bundleForBrowser(entry: string): Promise<string> {
  const entryPoints = [`apps/api/src/page/browser/${entry}`];
  const [code] = await build({
    entryPoints,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return code;
}

function exampleFiles(): Assets["files"] {
  const entries = examplePaths().map((path) => {
    const bytes = readFileSync(path);
    return [path, isUtf8(bytes) ? { text: bytes.toString() } : { base64: bytes.toString("base64") }];
  });
  return Object.fromEntries(entries);
}

export async function bundleWorker(): Promise<void> {
  const [script, style] = await Promise.all(["main.ts", "style.css"].map(bundleForBrowser));
  writeFileSync("dist/api-assets.json", JSON.stringify({ script, style, files: exampleFiles() }));
  const contents = `import assets from "./dist/api-assets.json";
    import { createWorker } from "./apps/api/src/worker.ts";
    export default createWorker(assets);`;
  await build({
    stdin: { contents, resolveDir: "." },
    outfile: "dist/worker/worker.js",
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2023",
    // With no Node compatibility, so that an import of one of Node's modules fails the build.
    platform: "browser",
    conditions: ["workerd", "worker"],
    // workerd refuses to compile bytes, so each kernel stays a module of its own.
    loader: { ".wasm": "copy" },
    assetNames: "[name]",
  });
  copyFileSync("apps/api/wrangler.json", "dist/worker/wrangler.json");
}
