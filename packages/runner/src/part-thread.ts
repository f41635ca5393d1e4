/** A helper thread of `runPartsOnThreads`. */
import { once } from "node:events";
import { workerData } from "node:worker_threads";
import { doInTurn, packError } from "@areaframe/base";
import { loadTask } from "@areaframe/jobs/framework/load-task";
import { reopener } from "@areaframe/jobs/framework/reopen";
import { preparePart } from "@areaframe/jobs/framework/task";
import { openFile } from "./files.ts";
import { nodeNetwork } from "./network.ts";
import type { PartMessage, PartOrder, PartThreadData } from "./thread-runner.ts";

const { task: name, port } = workerData as PartThreadData;

async function runParts(): Promise<void> {
  const task = await loadTask(name);
  const [{ shared, parts, next, lanes }] = (await once(port, "message")) as [PartOrder];
  const reopen = reopener({ open: openFile, network: { ...nodeNetwork, lanes } });
  await doInTurn(
    await preparePart(task, shared, { reopen }),
    parts,
    (output, index) => port.postMessage({ index, output } satisfies PartMessage),
    () => Atomics.add(next, 0, 1),
  );
}

runParts().catch((error) => port.postMessage({ error: packError(error) } satisfies PartMessage));
