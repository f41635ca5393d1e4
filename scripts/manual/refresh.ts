/** Rewrites what the manual takes from the product: the list of warnings, printed output and, with --pictures, the pictures. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pagesOf, runPage } from "./blocks.ts";
import { codesInSource, refreshedWarnings, undescribed } from "./warnings-page.ts";

const root = process.cwd();
const warnings = refreshedWarnings(readFileSync("docs/reference/warnings.md", "utf8"), codesInSource(root));
writeFileSync("docs/reference/warnings.md", warnings);
const lacking = undescribed(warnings);
if (lacking.length) {
  console.error(`Describe these in docs/reference/warnings.md: ${lacking.join(", ")}`);
  process.exitCode = 1;
}

const scratch = mkdtempSync(join(tmpdir(), "areaframe-manual-"));
try {
  const folders = new Map<string, string>();
  for (const name of pagesOf(root)) {
    const page = readFileSync(name, "utf8");
    if (!/^```text output/m.test(page)) continue;
    const folder = mkdtempSync(join(scratch, "page-"));
    folders.set(name, folder);
    writeFileSync(name, runPage(page, root, folder));
  }
  if (process.argv.includes("--pictures")) {
    const { takePictures } = await import("./pictures.ts");
    await takePictures(root, folders);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
