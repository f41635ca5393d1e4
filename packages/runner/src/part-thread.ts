/** A helper thread of `runPartsOnThreads`. */
import { once } from "node:events";
import { workerData } from "node:worker_threads";
import { packError } from "@areaframe/base";
import { loadTask } from "@areaframe/jobs/framework/load-task";
import { reopen } from "@areaframe/jobs/framework/reopen";
import { openFile } from "./files.ts";
import type { PartMessage, PartOrder, PartThreadData } from "./thread-runner.ts";

const { task: name, port } = workerData as PartThreadData;

async function runParts(): Promise<void> {
  const task = await loadTask(name);
  const [{ shared, parts, next }] = (await once(port, "message")) as [PartOrder];
  const runPart = await task.prepare(shared, {
    reopen: (reference) => reopen(reference, { open: openFile }),
  });
  for (let index = Atomics.add(next, 0, 1); index < parts.length; index = Atomics.add(next, 0, 1)) {
    port.postMessage({ index, output: runPart(parts[index]) } satisfies PartMessage);
  }
}

runParts().catch((error) => port.postMessage({ error: packError(error) } satisfies PartMessage));
