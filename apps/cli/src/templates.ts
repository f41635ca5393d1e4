import { existsSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { AreaframeError, type InputFile } from "@areaframe/base";
import { openFile, writeFileAtomically } from "@areaframe/runner";

/** Writes files that users may go on to edit. If one there already differs, nothing is written. */
export function writeTemplates(folder: string, files: readonly InputFile[]): void {
  for (const { name, bytes } of files) {
    const file = join(folder, name);
    if (!existsSync(file) || Buffer.compare(openFile(file).read(0, bytes.length + 1), bytes) === 0) continue;
    throw new AreaframeError("usage", `${file} exists, and would be lost. Choose another folder.`, { file });
  }
  for (const { name, bytes } of files) {
    const file = join(folder, name);
    try {
      mkdirSync(dirname(file), { recursive: true });
    } catch {
      throw new AreaframeError("usage", `Cannot make the folder ${dirname(file)}. Choose another.`, { file });
    }
    writeFileAtomically(file, bytes);
  }
}
