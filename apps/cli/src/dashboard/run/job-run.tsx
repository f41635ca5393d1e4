import type { Result } from "@areaframe/base";
import { commandLine, type Job } from "@areaframe/jobs";
import { type ReactElement, useEffect, useState } from "react";
import { ResultScreen } from "../result/result-screen.tsx";
import { useLossWarning, useSession } from "../session.ts";
import type { Options } from "../setup/paths.ts";
import { Screen } from "../ui/screen.tsx";
import { Failure } from "./failure.tsx";
import { longRun, ProgressMeter, useSeconds } from "./progress-lines.ts";

export interface Prepared {
  options: Options;
  /** Adds to the result before it is shown. */
  finish?(result: Result): Result;
}

interface JobRunProps {
  job: Job;
  /** What to call the result, after the job. */
  name?: string;
  prepare(): Promise<Prepared>;
  onFailure?(error: unknown): void;
}

/** Runs a job on another thread and shows its progress, and then its result. Closing the screen cancels it. */
export function JobRun({ job, name, prepare, onFailure }: JobRunProps): ReactElement {
  const { pool, record, width, close, notify } = useSession();
  const [meter] = useState(() => new ProgressMeter());
  const [outcome, setOutcome] = useState<{ result: Result; options: Options } | { error: unknown }>();
  const seconds = useSeconds(!outcome);
  useLossWarning(!outcome && seconds >= longRun ? `${job.name} is still running.` : undefined);

  useEffect(() => {
    const cancelling = new AbortController();
    const { signal } = cancelling;
    const run = async (): Promise<void> => {
      const { options, finish } = await prepare();
      const settings = { folder: ".", helperThreads: true, onProgress: meter.update, signal };
      const { result } = await pool.run(job.name, options, settings);
      // With its seed, the command draws the same sample again.
      const seed = job.kind === "draw" ? result.details.seed : options.seed;
      record(commandLine(job, { ...options, seed }));
      setOutcome({ result: finish?.(result) ?? result, options });
    };
    run().catch((error) => {
      if (signal.aborted) return;
      setOutcome({ error });
      onFailure?.(error);
    });
    return () => cancelling.abort();
  }, [job, prepare, onFailure, pool, record, meter]);

  if (!outcome) {
    const cancel = (): void => {
      close();
      notify({ text: "Cancelled." });
    };
    const keys = [{ on: ["escape"], hint: ["esc", "cancel"] as [string, string], run: cancel }];
    return <Screen title={job.name} lines={meter.lines(width, seconds)} keys={keys} />;
  }
  if ("error" in outcome) return <Failure name={job.name} error={outcome.error} />;
  return <ResultScreen {...outcome} name={name} seconds={seconds} />;
}
