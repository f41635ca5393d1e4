/** The sources of `areaframe` and `areaframe/node`. They are generated, since a module must spell out its exports. */
import { mkdirSync, writeFileSync } from "node:fs";
import * as named from "@areaframe/jobs/framework/job-list";

const folder = "apps/library/build";

export const libraryEntries = { index: `${folder}/index.ts`, node: `${folder}/node.ts` };

/** Each entry exports what is common to both, and a function for each job under the job's own name. */
export function writeLibraryEntries(): void {
  mkdirSync(folder, { recursive: true });
  for (const [name, path] of Object.entries(libraryEntries)) {
    const lines = [
      "// Written by scripts/library-entries.ts from the list of jobs.",
      `import { functions } from "../src/${name}.ts";`,
      'export * from "../src/common.ts";',
      `export { saveGeoTiff } from "../src/${name}.ts";`,
      `export const { ${Object.keys(named).join(", ")} } = functions;`,
    ];
    writeFileSync(path, `${lines.join("\n")}\n`);
  }
}
