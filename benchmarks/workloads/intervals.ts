/** How often each design's 95% intervals hold the truth. Nothing here is timed, so every machine gives the same. */
import { readdirSync } from "node:fs";
import type { Workload } from "../harness.ts";

export const run: Workload = async function* () {
  const folder = new URL("../intervals/", import.meta.url);
  for (const file of readdirSync(folder)) {
    const design = file.replace(/\.ts$/, "");
    const study = (await import(new URL(file, folder).href)) as { run: Workload };
    for await (const finding of study.run()) {
      yield finding.name.startsWith(design) ? finding : { ...finding, name: `${design}, ${finding.name}` };
    }
  }
};
