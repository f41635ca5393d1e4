/** Saves a result of each job that has none in this format's fixtures. Run it with `npx tsx` after adding a job. */
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { resultFormat } from "@areaframe/base";
import { jobs } from "@areaframe/jobs";
import { runJobOnNode } from "@areaframe/runner";

const folder = `test/fixtures/result-format-${resultFormat}`;
mkdirSync(folder, { recursive: true });
for (const job of jobs) {
  const path = `${folder}/${job.name.replace(" ", "-")}.json`;
  if (existsSync(path)) continue;
  const result = await runJobOnNode(job, job.examples[0].options, { runParts: undefined });
  writeFileSync(path, `${JSON.stringify(result)}\n`);
}
