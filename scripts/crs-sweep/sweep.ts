/**
 * Holds every projected system that the installed PROJ knows against ours: as a code, as WKT 1 and 2, and as the .prj
 * that GDAL writes. It needs Python with GDAL the first time, and keeps PROJ's side in benchmarks/.data.
 * Run `npx tsx scripts/crs-sweep/sweep.ts`; with `--all` it lists each refusal and warning too.
 */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { compare, type Recorded } from "../../packages/geo/src/crs/testing/compare.ts";

const folder = "benchmarks/.data";
const cache = `${folder}/proj-systems.jsonl`;
if (!existsSync(cache)) {
  const recorded = execFileSync(process.env.PYTHON ?? "python3", ["scripts/crs-sweep/record.py"], {
    maxBuffer: 2 ** 28,
  });
  mkdirSync(folder, { recursive: true });
  writeFileSync(cache, recorded);
}

const counts: Record<string, Record<string, number>> = {};
for (const line of readFileSync(cache, "utf8").trim().split("\n")) {
  const system: Recorded = JSON.parse(line);
  for (const [form, text] of Object.entries({ code: system.code, ...system.texts })) {
    const { outcome, metres, detail } = await compare(system, text);
    counts[form] ??= { agrees: 0, warns: 0, refused: 0, unchecked: 0, wrong: 0 };
    counts[form][outcome]++;
    if (outcome === "wrong") process.exitCode = 1;
    if (outcome === "wrong" || (outcome !== "agrees" && process.argv.includes("--all")))
      console.log([outcome, system.code, form, metres?.toFixed(1), system.name, detail].join("\t"));
  }
}
console.table(counts);
