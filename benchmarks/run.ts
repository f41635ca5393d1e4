/** `npm run bench [-- NAME…]`: runs every file of workloads/, or those whose names start so. */
import { readdirSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { MissingPeer, type Workload } from "./harness.ts";

const folder = new URL("workloads/", import.meta.url);
const wanted = process.argv.slice(2);
const files = readdirSync(folder).filter(
  (file) => !wanted.length || wanted.some((name) => file.startsWith(name)),
);
if (!files.length) throw new Error(`No such workload. Choose from ${readdirSync(folder).join(", ")}.`);

const memory = Math.round(totalmem() / 2 ** 30);
console.log(
  `${cpus().length} × ${cpus()[0].model}, ${memory} GiB, ${process.platform}, Node ${process.version}`,
);

for (const file of files) {
  console.log(`\n${file.replace(/\.ts$/, "")}`);
  const { run } = (await import(new URL(file, folder).href)) as { run: Workload };
  try {
    for await (const { name, figure, target, met } of run()) {
      console.log(`  ${name}: ${figure}${target ? ` [target ${target}: ${met ? "met" : "MISSED"}]` : ""}`);
    }
  } catch (error) {
    console.log(`  ${error instanceof MissingPeer ? "not run" : "FAILED"}: ${(error as Error).message}`);
    if (!(error instanceof MissingPeer)) process.exitCode = 1;
  }
}
