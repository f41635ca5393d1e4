/** Writes dist/types: the declarations that the library's entries reach, with workspaces named by relative path. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, posix, relative } from "node:path";
import { fileURLToPath } from "node:url";
import manifest from "../package.json" with { type: "json" };
import { libraryEntries } from "./library-entries.ts";

const specifiers = /(^(?:import|export) .* from |\bimport\()"([^"\n]+)"/gm;

function sourceOf(specifier: string, importer: string): string | undefined {
  if (specifier.startsWith(".")) return posix.join(posix.dirname(importer), specifier);
  if (specifier.startsWith("@areaframe/")) {
    return relative(".", fileURLToPath(import.meta.resolve(specifier))).replaceAll("\\", "/");
  }
  if (specifier.split("/")[0] in manifest.dependencies) return undefined;
  throw new Error(`The types of ${importer} need ${specifier}, which users do not get with the package.`);
}

export async function writeDeclarations(): Promise<void> {
  const emitted = mkdtempSync(join(tmpdir(), "areaframe-types-"));
  const compiler = spawn(`npx tsc -p tsconfig.types.json --outDir "${emitted}"`, {
    shell: true,
    stdio: "inherit",
  });
  const [status] = await once(compiler, "exit");
  if (status !== 0) throw new Error("tsc could not write the declarations.");
  const reached = new Set(Object.values(libraryEntries));
  for (const file of reached) {
    const name = file.replace(/\.ts$/, ".d.ts");
    const text = readFileSync(join(emitted, name), "utf8").replace(specifiers, (whole, lead, specifier) => {
      const source = sourceOf(specifier, file);
      if (!source) return whole;
      reached.add(source);
      return `${lead}"./${posix.relative(posix.dirname(file), source).replace(/\.ts$/, ".js")}"`;
    });
    mkdirSync(dirname(join("dist/types", name)), { recursive: true });
    writeFileSync(join("dist/types", name), text);
  }
  rmSync(emitted, { recursive: true });
}
