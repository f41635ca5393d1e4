/** What runs on a pool's threads when a batch goes through a queue. */

import { doInTurn, type Step } from "@areaframe/base";
import { loadTask } from "@areaframe/jobs/framework/load-task";
import { reopener } from "@areaframe/jobs/framework/reopen";
import { preparePart } from "@areaframe/jobs/framework/task";
import {
  type Attempt,
  attempt,
  type CacheServices,
  type Finished,
  type JobRequest,
  runLoggedJob,
} from "../batch/batch-job.ts";
import { runPartsUntil } from "../batch/borrow-threads.ts";
import { ReadLog } from "../batch/read-log.ts";
import type { Caller } from "../pool/messages.ts";
import { type GroupWork, pack, unpack, type WholeValue, type WholeWork } from "./protocol.ts";

/** Work is split if it would fill at least this many groups. */
const fewestGroups = 4;

/** The task that this thread prepared last, kept for its next group. */
let prepared: { shared: string; log: ReadLog; runPart?: Step<unknown, unknown> } | undefined;

/** On a worker: runs a job whole, or hands it back with its pace as soon as it proves large. */
export async function runWholeJob(
  { groupSeconds, ...request }: WholeWork,
  caller: Caller<CacheServices>,
): Promise<Attempt<WholeValue>> {
  // A kernel may hold one task's data at a time.
  prepared = undefined;
  let secondsPerPart: number | undefined;
  const ended = await runLoggedJob(request, caller, async (work, context) => {
    const stopped = await runPartsUntil(
      work,
      context,
      // The first moments are too slow to judge by, and a job past halfway is not worth starting again.
      ({ secondsSpent, secondsLeft }) =>
        secondsSpent >= groupSeconds / 2 &&
        secondsLeft >= Math.max(secondsSpent, groupSeconds * fewestGroups),
    );
    if (!stopped) return;
    secondsPerPart = stopped.pace.secondsPerPart;
    throw new Error("The job is to be split.");
  });
  return secondsPerPart === undefined ? ended : { value: { secondsPerPart }, reads: ended.reads };
}

/** On a worker: runs some parts, and returns their outputs one by one, so that they merge as local ones do. */
export function runGroup(
  { folder, task, shared, parts }: GroupWork,
  caller: Caller<{ shared(): Promise<Uint8Array> }>,
): Promise<Attempt<string>> {
  if (prepared?.shared !== shared || !prepared.runPart) prepared = { shared, log: new ReadLog(folder) };
  const state = prepared;
  return attempt(state.log, async () => {
    state.runPart ??= await preparePart(await loadTask(task), unpack(await caller.ask("shared")), {
      reopen: reopener(state.log),
    });
    const outputs: Buffer[] = [];
    // Each output is copied at once, as the next part may use its memory again.
    await doInTurn(state.runPart, unpack<unknown[]>(Buffer.from(parts, "base64")), (output) =>
      outputs.push(pack(output)),
    );
    return pack(outputs).toString("base64");
  });
}

export interface SplitServices {
  /** Sends the groups to the queue, and returns the id of each one's order. */
  send(task: string, shared: Uint8Array, groups: string[]): Promise<string[]>;
  outputsOf(order: string): Promise<string>;
}

/** Beside the batch: runs a large job, with its parts done by the workers and merged here, in order. */
export function runSplitJob(
  { partsPerGroup, ...request }: JobRequest & { partsPerGroup: number },
  caller: Caller<CacheServices & SplitServices>,
): Promise<Attempt<Finished>> {
  return runLoggedJob(request, caller, async ({ task, shared, parts, collect }) => {
    const groups = Array.from({ length: Math.ceil(parts.length / partsPerGroup) }, (_, group) =>
      pack(parts.slice(group * partsPerGroup, (group + 1) * partsPerGroup)).toString("base64"),
    );
    let index = 0;
    for (const order of await caller.ask("send", task.name, pack(shared), groups)) {
      const outputs = unpack<Uint8Array[]>(Buffer.from(await caller.ask("outputsOf", order), "base64"));
      for (const output of outputs) collect(unpack(output), index++);
    }
    if (index !== parts.length) throw new Error(`The queue returned ${index} of ${parts.length} parts.`);
  });
}
