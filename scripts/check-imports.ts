/**
 * Fails if an import points against the layers in docs/architecture.md, or portable code needs Node.
 * Biome's noImportCycles finds circles, but not through a type written `import("./file.ts").Name`, so that fails here.
 */
import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { posix } from "node:path";

/** A workspace may import those in later layers only. */
const layers = [
  ["cli", "library"],
  ["api"],
  ["runner", "demo", "report"],
  ["jobs"],
  ["core", "tables", "geo"],
  ["kernel"],
  ["base"],
];
const nodeFolders = [
  "apps/cli/src/",
  "apps/api/src/node/",
  "apps/library/src/node.ts",
  "packages/runner/src/",
];
const specifiers = /(?:\bfrom|\bimport)\s*\(?\s*"([^"\n]+)"/g;
const inlineTypes = /typeof import\("\.[^"\n]+"\)|import\("\.[^"\n]+"\)\.(?!then\b|catch\b)\w+/g;

function layerOf(workspace: string): number {
  return layers.findIndex((layer) => layer.includes(workspace));
}

function needsNode(path: string): boolean {
  return nodeFolders.some((folder) => path.startsWith(folder));
}

function faultOf(file: string, specifier: string): string | undefined {
  const [group, workspace] = file.split("/");
  const relative = specifier.startsWith(".") ? posix.join(posix.dirname(file), specifier) : undefined;
  const isNode =
    isBuiltin(specifier) || /^@areaframe\/(runner|.*\/node)$/.test(specifier) || needsNode(relative ?? "");
  if (isNode && !needsNode(file)) return "this file must run without Node";
  if (relative && relative !== "package.json" && !relative.startsWith(`${group}/${workspace}/`)) {
    return "import another workspace by its name";
  }
  const target = /^@areaframe\/([^/]+)/.exec(specifier)?.[1];
  if (!target) return undefined;
  if (layerOf(target) <= layerOf(workspace)) return `${workspace} may not import ${target}`;
  if (group === "apps" && ["core", "kernel"].includes(target)) return "an app computes no statistic";
  return undefined;
}

const files = ["apps", "packages"]
  .flatMap((group) => readdirSync(group).map((workspace) => `${group}/${workspace}/src`))
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" }).map(
      (name) => `${folder}/${name.replaceAll("\\", "/")}`,
    ),
  )
  .filter((file) => /\.tsx?$/.test(file) && !/\.test\.|\/testing\//.test(file));

const faults = files.flatMap((file) => {
  const text = readFileSync(file, "utf8");
  const misdirected = [...text.matchAll(specifiers)].flatMap(([, specifier]) => {
    const fault = faultOf(file, specifier);
    return fault ? [`${file} imports ${specifier}: ${fault}`] : [];
  });
  const hidden = [...text.matchAll(inlineTypes)].map(([type]) => `${file} has ${type}: use "import type"`);
  return [...misdirected, ...hidden];
});
console.log(faults.length ? faults.join("\n") : `Imports point one way in ${files.length} files.`);
process.exitCode = faults.length ? 1 : 0;
