import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { demoScene, type Scene, sceneOptions } from "@areaframe/demo";
import { saveTemplates } from "@areaframe/runner";

export interface DemoFiles {
  folder: string;
  /** The options of `acreage` that read the files. */
  options: Record<string, unknown>;
  truth: Scene["truth"];
}

/** Writes the demo's files into a folder, by default a new temporary one. */
export async function writeDemoFiles(out?: string): Promise<DemoFiles> {
  const { files, truth } = await demoScene();
  const folder = out ?? mkdtempSync(join(tmpdir(), "areaframe-demo-"));
  saveTemplates(folder, files);
  const names = new Set<unknown>(files.map(({ name }) => name));
  const options = Object.entries(sceneOptions).map(([option, value]) => [
    option,
    names.has(value) ? join(folder, String(value)) : value,
  ]);
  return { folder, options: Object.fromEntries(options), truth };
}
