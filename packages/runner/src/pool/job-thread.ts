/** The script of every thread of a `ThreadPool`. */
import type { MessagePort } from "node:worker_threads";
import { packError } from "@areaframe/base";
import { runBatchJob } from "../batch/batch-job.ts";
import { makeLayer } from "../batch/make-layer.ts";
import { runGroup, runSplitJob, runWholeJob } from "../queue/routines.ts";
import { callerOn, type Settled } from "./messages.ts";
import { runPooledJob } from "./pooled-job.ts";

export const routines = { runPooledJob, runBatchJob, runWholeJob, runGroup, runSplitJob, makeLayer };

export interface Call {
  routine: keyof typeof routines;
  request: unknown;
  port: MessagePort;
}

export default async function runRoutine({ routine, request, port }: Call): Promise<Settled> {
  try {
    return { value: await routines[routine](request as never, callerOn(port) as never) };
  } catch (error) {
    return { error: packError(error) };
  }
}
