/** Compiles each folder of assembly/ to build/NAME.wasm, with a loader for workerd and one for the rest. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const flags = ["-O3", "--enable", "simd", "--runtime", "stub", "--use", "abort=", "--noAssert"];

rmSync("build", { recursive: true, force: true });
mkdirSync("build");
for (const name of readdirSync("assembly").filter((folder) => existsSync(`assembly/${folder}/index.ts`))) {
  const { error, stderr } = await asc.main([
    `assembly/${name}/index.ts`,
    "-o",
    `build/${name}.wasm`,
    ...flags,
  ]);
  if (error) throw new Error(`assembly/${name}: ${stderr.toString()}`);
  const base64 = readFileSync(`build/${name}.wasm`).toString("base64");
  writeFileSync(
    `build/${name}.js`,
    `let compiled;
const base64 = "${base64}";
const decode = () =>
  globalThis.Buffer?.from(base64, "base64") ?? Uint8Array.from(atob(base64), (c) => c.charCodeAt(0));
export default () => (compiled ??= new WebAssembly.Module(decode()));
`,
  );
  // workerd refuses to compile bytes at run time: there the module comes compiled.
  writeFileSync(
    `build/${name}.workerd.js`,
    `import compiled from "./${name}.wasm";\nexport default () => compiled;\n`,
  );
}
