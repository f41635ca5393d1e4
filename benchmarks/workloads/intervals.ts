/** How often each design's 95% intervals hold the truth. Nothing here is timed, so every machine gives the same. */
import { readdirSync } from "node:fs";
import type { Workload } from "../harness.ts";

const designs = ["small-area", "area-level", "stratified", "map-accuracy", "two-phase", "pps", "adaptive"];

export const run: Workload = async function* () {
  const folder = new URL("../intervals/", import.meta.url);
  for (const file of readdirSync(folder).filter((name) => designs.includes(name.replace(/\.ts$/, "")))) {
    const study = (await import(new URL(file, folder).href)) as { run: Workload };
    for await (const finding of study.run())
      yield { ...finding, name: `${file.replace(/\.ts$/, "")}: ${finding.name}` };
  }
};
