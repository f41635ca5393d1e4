import { dirname, parse } from "node:path";
import { AreaframeError, countOf } from "@areaframe/base";
import { type BatchFolder, type BatchJob, readBatchFolder, runBatch } from "@areaframe/runner";
import { type ReactElement, useEffect, useState } from "react";
import { useLossWarning, useSession } from "../session.ts";
import { expandHome } from "../setup/paths.ts";
import { colors, type Line } from "../ui/line.ts";
import { Prompt } from "../ui/prompt.tsx";
import { Screen } from "../ui/screen.tsx";
import { BatchList } from "./batch-list.tsx";
import { Failure } from "./failure.tsx";
import { longRun, ProgressMeter, useSeconds } from "./progress-lines.ts";

/** Asks where a batch's results are to go. Nothing runs or is written before that is answered. */
export function BatchStart({ file }: { file: string }): ReactElement {
  const { open } = useSession();
  const start = (out: string): void => {
    if (!out) throw new AreaframeError("usage", "Name a folder for the results.");
    open(<BatchRun file={file} out={expandHome(out)} />);
  };
  return (
    <Prompt
      title={`batch ${file}`}
      description="Enter runs the jobs, and writes their results to this folder. Those that are already there and up to date are kept."
      label="Folder"
      initial={`${parse(file).name}-results`}
      onAccept={start}
    />
  );
}

function failureLine({ line, id, error }: BatchJob): Line {
  return [
    { text: `line ${line}${id === null ? "" : ` (${id})`}: `, color: colors.fault },
    error?.message ?? "",
  ];
}

function BatchRun({ file, out }: { file: string; out: string }): ReactElement {
  const { width, height, record } = useSession();
  const [{ meter, stopping, warnings, latest }] = useState(() => ({
    meter: new ProgressMeter(),
    stopping: new AbortController(),
    warnings: [] as string[],
    latest: { skipped: 0, failures: [] as BatchJob[] },
  }));
  const [outcome, setOutcome] = useState<{ initial: BatchFolder; warned: string[] } | { error: unknown }>();
  const seconds = useSeconds(!outcome);
  useLossWarning(
    !outcome && seconds >= longRun ? "The batch is still running. Its finished jobs are kept." : undefined,
  );

  useEffect(() => {
    const run = async (): Promise<void> => {
      const { warned } = await runBatch(file, {
        out,
        signal: stopping.signal,
        onWarning: (message) => warnings.push(message),
        onProgress({ total, done, skipped, failed, failures }) {
          Object.assign(latest, { skipped, failures });
          meter.update({ label: "Running", done: done + failed, total: total - skipped, unit: "jobs" });
        },
      });
      record(`The results of ${file} are in ${out}`);
      setOutcome({ initial: await readBatchFolder(out), warned });
    };
    run().catch((error) => setOutcome({ error }));
    return () => stopping.abort();
  }, [file, out, meter, stopping, warnings, latest, record]);

  if (outcome && "error" in outcome) return <Failure name={`batch ${file}`} error={outcome.error} />;
  if (outcome) return <BatchList {...outcome} folder={out} inputFolder={dirname(file)} warnings={warnings} />;
  const progress = meter.lines(width, seconds);
  const { skipped, failures } = latest;
  const lines = [
    ...progress,
    [],
    [`${countOf(failures.length, "failure")}, ${countOf(skipped, "job")} already up to date`],
    ...failures.slice(progress.length + 2 - height).map(failureLine),
  ];
  return (
    <Screen
      title={`batch ${file}`}
      lines={lines}
      keys={[{ on: ["escape"], hint: ["esc", "stop, and keep what is done"], run: () => stopping.abort() }]}
    />
  );
}
