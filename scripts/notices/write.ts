/** Writes the notices of everything that others made and the bundles hold. */
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { bundledFiles } from "../recorded-build.ts";

interface Manifest {
  name: string;
  version: string;
  license?: string;
  dependencies?: Record<string, string>;
}

const read = (path: string): string => readFileSync(path, "utf8").replaceAll("\r\n", "\n").trimEnd();
const manifestOf = (folder: string): Manifest => JSON.parse(read(join(folder, "package.json")));

/** The folder of the package that Node would find by this name from another folder. */
function findPackage(name: string, from: string): string {
  const folder = join(from, "node_modules", name);
  if (existsSync(folder)) return folder;
  if (from === ".") throw new Error(`${name} is not installed, so its licence cannot be read.`);
  return findPackage(name, dirname(from));
}

/** With the packages that they depend on, since some are published with those compiled in. */
function bundledPackages(): string[] {
  const owners = [...bundledFiles].flatMap(
    (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  const folders = new Set(owners.map((folder) => join(folder)));
  for (const folder of folders)
    for (const name of Object.keys(manifestOf(folder).dependencies ?? {}))
      folders.add(findPackage(name, folder));
  return [...folders];
}

function noticeOf(folder: string): string {
  const { name, version, license } = manifestOf(folder);
  const files = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => join(folder, entry.name))
    .sort();
  const supplied = `scripts/notices/supplied/${name.replace("@", "").replace("/", "-")}.txt`;
  if (existsSync(supplied)) files.push(supplied);
  if (!files.length)
    throw new Error(
      `${name} is bundled, but has no licence file. Put its copyright and licence in ${supplied}.`,
    );
  return [`--- ${name} ${version}${license ? ` (${license})` : ""} ---`, ...files.map(read)].join("\n\n");
}

const noticesOf = (folders: string[]): string[] => [...new Set(folders.map(noticeOf))].sort();

export function writeNotices(): void {
  const sources: string[] = JSON.parse(read("packages/geo/build/sources.json"));
  const parts = [
    "areaframe includes the data and code below, which others made. Each notice applies to that part alone.",
    "=== Coordinate data ===",
    read("scripts/notices/coordinate-data.txt"),
    "The tables are made from these packages:",
    ...noticesOf(sources.map((name) => findPackage(name, "packages/geo"))),
    "=== Code and other data ===",
    "These packages are bundled, or are dependencies that a bundled package may have compiled in.\n" +
      "AssemblyScript's standard library is compiled into the WebAssembly kernels.\n" +
      "sql.js holds SQLite, and us-atlas the US Census Bureau's boundaries. Both of those are in the public domain.",
    ...noticesOf([...bundledPackages(), findPackage("assemblyscript", "packages/kernel")]),
  ];
  // The Worker's folder is deployed alone.
  for (const folder of ["dist", "dist/worker"])
    writeFileSync(`${folder}/THIRD-PARTY-NOTICES.txt`, `${parts.join("\n\n")}\n`);
}
